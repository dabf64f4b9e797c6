import { Mismatch } from '../report/mismatch.js'
import { InputError } from '../support/errors.js'
import { indent } from '../text/show.js'
import type { Expand } from '../text/template.js'

export type Warn = (text: string) => void

/** What a negative check finds when the user's words are read in another way that they could have been meant. */
export interface Finding {
  /** Completes "Read …", as in "as a glob". */
  readonly reading: string
  readonly found: string
  /** What to write for that reading. */
  readonly meant: string
  /** What to write for the reading that the check took. */
  readonly literal: string
  /** People really do mean the reading that the check took, so this one only earns a warning. */
  readonly isDoubt?: boolean
}

/** Fails a negative check if another reading found something. `passed` starts the message. */
export function judge(passed: string, findings: readonly Finding[], warn: Warn): void {
  const explain = ({ reading, found, meant, literal }: Finding): string =>
    `${passed}, taken as written. Read ${reading}, it finds:\n\n${indent(found, 2)}\n\n` +
    `If you mean that, write: ${meant}\nIf you mean it as written, write: ${literal}`
  const decisive = findings.find(({ isDoubt }) => !isDoubt)
  if (decisive) throw new Mismatch(explain(decisive))
  if (findings[0]) warn(explain(findings[0]))
}

/** A shell's other ways to start a path, written as variables. */
export function asReferences(path: string): string {
  return path.replace(/^~(?=[\\/])/, '${HOME}').replace(/^(?:\$\(pwd\)|`pwd`)/, '${PWD}')
}

/** Reads `${NAME}` as the variable `$NAME`. */
export function withoutBraces(
  written: string,
  expand: Expand,
): Pick<Finding, 'reading' | 'meant' | 'isDoubt'> {
  return {
    reading: 'with ${…} as a variable',
    meant: written.replace(/\$\{(\w+)\}(?!\w)/g, (all, name: string) =>
      expand(`$${name}`) === `$${name}` ? all : `$${name}`,
    ),
    // People look for a "${name}" that a template should have filled in, but hardly for one of these two.
    isDoubt: !/\$\{(?:CWD|TEST_DIR)\}/.test(written),
  }
}

/** Gives undefined for bad input: a reading that cannot be parsed is not the one that the user meant. */
export function unlessInvalid<Value>(read: () => Value): Value | undefined {
  try {
    return read()
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
}
