import { orElse } from '../support/errors.js'
import { closeSync, openSync, readSync } from '../support/real-fs.js'

const LONGEST_LINE = 256

/** The words of the `#!` line that starts this text. There are none if it has no such line. */
export function shebangIn(text: string): string[] {
  return /^#!(.*)/.exec(text)?.[1]?.match(/\S+/g) ?? []
}

export function shebangOf(file: string): string[] {
  return shebangIn(firstBytesOf(file))
}

export function firstBytesOf(file: string): string {
  const start = Buffer.alloc(LONGEST_LINE)
  const fd = openSync(file, 'r')
  try {
    return start.toString('utf8', 0, readSync(fd, start))
  } finally {
    closeSync(fd)
  }
}

/** For Windows, which has no `/usr/bin`: the interpreter by its name alone. */
export function withoutDirectory([interpreter = '', ...rest]: readonly string[]): string[] {
  const name = interpreter.slice(interpreter.lastIndexOf('/') + 1)
  return name === 'env' ? rest.slice(rest[0] === '-S' ? 1 : 0) : [name, ...rest]
}

/** How Windows, which reads no `#!` line, can start this file. */
export function wordsOnWindows(file: string): string[] {
  return [...withoutDirectory(orElse([], () => shebangOf(file))), file].filter(Boolean)
}
