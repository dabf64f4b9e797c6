import { fileURLToPath } from 'node:url'
import { InputError, messageOf } from '../support/errors.js'
import {
  assertPathText,
  isAnchored,
  isNormal,
  isPlainName,
  normalize,
  platformFlavor,
  rulesOf,
  windowsRootOf,
  type PathFlavor,
} from './flavor.js'
import { PathValue, type RelativeInput } from './path-value.js'
import { RelativePath } from './relative-path.js'

/** An immutable, normalised path that starts at a root. */
export class AbsolutePath extends PathValue<AbsolutePath> {
  /** Takes an absolute path or a `file:` URL. */
  static parse(source: string | URL, flavor: PathFlavor = platformFlavor): AbsolutePath {
    const { sep } = rulesOf(flavor)
    const written = source instanceof URL ? source.href : source
    assertPathText(written)
    const text = /^file:/i.test(written) ? fromUrl(written, flavor) : written
    if (!(flavor === 'win32' ? windowsRootOf(text) !== '' : text.startsWith(sep))) {
      const hint = flavor === 'win32' ? 'a drive, as C:\\, or a share, as \\\\host\\share' : '"/"'
      throw new InputError(`"${text}" is not an absolute path: it must start with ${hint}.`)
    }
    return new AbsolutePath(normalize(text, flavor), flavor)
  }

  /** @internal For text that a filesystem gave, which may stand for bytes that are not UTF-8. */
  static fromNormalized(text: string, flavor: PathFlavor): AbsolutePath {
    return new AbsolutePath(text, flavor)
  }

  get kind(): 'absolute' {
    return 'absolute'
  }

  get parts(): string[] {
    return [this.root.toString(), ...this.names]
  }

  /** `/`, a drive or a share. */
  get root(): AbsolutePath {
    return this.flavor === 'posix'
      ? POSIX_ROOT
      : this.derive(rulesOf(this.flavor).parse(this.toString()).root)
  }

  /** The parts after the root. */
  get names(): string[] {
    const rest = this.toString().slice(this.flavor === 'posix' ? 1 : this.root.toString().length)
    return rest === '' ? [] : rest.split(rulesOf(this.flavor).sep)
  }

  override get parent(): AbsolutePath {
    return this.derive(rulesOf(this.flavor).dirname(this.toString()))
  }

  /** The entry of this directory that has exactly this name, as a listing gave it. */
  child(name: string): AbsolutePath {
    if (!isPlainName(name, this.flavor)) throw new InputError(`${JSON.stringify(name)} is not a single name.`)
    return this.derive(withSeparator(this.toString(), this.flavor) + name)
  }

  /** @internal `child`, name after name. */
  descendant(names: readonly string[]): AbsolutePath {
    return names.reduce<AbsolutePath>((parent, name) => parent.child(name), this)
  }

  /** Where the text leads when this is the working directory. It may be absolute. */
  resolve(text: string): AbsolutePath {
    assertPathText(text)
    if (this.flavor === 'posix' && isNormal(text))
      return this.derive(text.startsWith('/') ? text : withSeparator(this.toString(), 'posix') + text)
    return this.derive(normalize(this.#anchored(text), this.flavor))
  }

  /** The way from `base` to here. */
  relativeTo(base: AbsolutePath): RelativePath {
    assertAbsolute(base, 'relativeTo')
    if (!this.root.equals(base.root)) {
      throw new InputError(`No relative path leads from "${base.toString()}" to "${this.toString()}".`)
    }
    const [from, to] = [base.names, this.names]
    const fold = (name = ''): string => (this.flavor === 'win32' ? name.toLowerCase() : name)
    let shared = 0
    while (shared < from.length && fold(from[shared]) === fold(to[shared])) shared++
    const names = [...from.slice(shared).map(() => '..'), ...to.slice(shared)]
    return RelativePath.fromNormalized(names.join(rulesOf(this.flavor).sep) || '.', this.flavor)
  }

  /** Whether `other` is this path or lies beneath it, by whole names: `/a` does not contain `/ab`. */
  contains(other: AbsolutePath): boolean {
    assertAbsolute(other, 'contains')
    if (this.flavor !== other.flavor) return false
    const [outer, inner] = [this.comparable, other.comparable]
    return inner === outer || inner.startsWith(withSeparator(outer, this.flavor))
  }

  /** As `join`, but an error if the result is not beneath this path. */
  joinInside(...paths: RelativeInput[]): AbsolutePath {
    const joined = this.join(...paths)
    const way = RelativePath.fromNormalized('.', this.flavor).join(...paths)
    if (way.parts[0] === '..') throw new InputError(`"${way.toString()}" leads outside "${this.toString()}".`)
    return joined
  }

  protected derive(normalized: string): AbsolutePath {
    return new AbsolutePath(normalized, this.flavor)
  }

  #anchored(text: string): string {
    if (!isAnchored(text, this.flavor)) return `${this.toString()}/${text}`
    if (this.flavor === 'posix' || windowsRootOf(text) !== '') return text
    if (!/^[a-z]:/i.test(text)) return this.root.toString() + text
    // "D:a" starts here if this is on drive D, and otherwise at that drive's root.
    const drive = text.slice(0, 2)
    return `${this.comparable.startsWith(drive.toLowerCase()) ? this.toString() : drive}/${text.slice(2)}`
  }
}

/** For callers without a compiler, who would otherwise get a wrong answer. */
function assertAbsolute(path: AbsolutePath | undefined, method: string): void {
  if (path?.kind === 'absolute') return
  throw new InputError(
    `${method} takes an AbsolutePath, and "${String(path)}" is not one. See AbsolutePath.parse.`,
  )
}

function withSeparator(text: string, flavor: PathFlavor): string {
  if (flavor === 'posix') return text.length === 1 ? text : `${text}/`
  return text.endsWith('\\') ? text : `${text}\\`
}

function fromUrl(url: string, flavor: PathFlavor): string {
  try {
    const text = fileURLToPath(url, { windows: flavor === 'win32' })
    assertPathText(text)
    return text
  } catch (error) {
    throw new InputError(`"${url}" is not a usable file: URL. ${messageOf(error)}`)
  }
}

/** @internal */
export const POSIX_ROOT = AbsolutePath.parse('/', 'posix')

/** The root of `path`, or the usual root of `flavor` if the path has the other one. */
export function rootNear(path: AbsolutePath, flavor: PathFlavor): AbsolutePath {
  if (flavor === 'posix') return POSIX_ROOT
  return path.flavor === 'win32' ? path.root : AbsolutePath.parse('C:\\', 'win32')
}
