import { inspect } from 'node:util'
import { osFs } from '../backends/os-fs.js'
import type { Kind } from '../check/presence.js'
import { Target } from '../check/target.js'
import { FsPath } from '../fs-path/fs-path.js'
import { AbsolutePath } from '../path/absolute-path.js'
import { rulesOf, platformFlavor } from '../path/flavor.js'
import { installed } from '../scenario/interceptor.js'
import { InputError } from '../support/errors.js'
import { notice } from '../support/notice.js'
import { quote } from '../text/show.js'

/** A string means what it would to `node:fs`: a path on the disk, unless that is intercepted. */
export function targetOf(subject: unknown, kind?: Kind): Target {
  if (subject instanceof FsPath) {
    const { fs, path } = subject
    return new Target(fs, path, `${quote(path.toString())} in ${quote(fs.name)} fs`)
  }
  if (typeof subject !== 'string') {
    throw new InputError(`${shown(subject)} is not a path. Give an FsPath, or a string for the disk.`)
  }
  if (kind === 'file' && (subject.endsWith('/') || subject.endsWith(rulesOf(platformFlavor).sep))) {
    throw new InputError(
      `${quote(subject)} ends in a separator, so it names a directory where a file is wanted.`,
    )
  }
  const { fs, cwd } = installed.interceptor?.standIn() ?? {
    fs: osFs(),
    cwd: AbsolutePath.parse(process.cwd()),
  }
  return new Target(fs, cwd.resolve(subject), quote(subject), { text: subject, cwd, warn: notice })
}

export function shown(value: unknown): string {
  return inspect(value, { depth: 0, breakLength: Infinity, maxArrayLength: 5, maxStringLength: 40 })
}
