import { quote, shorten } from '../text/show.js'

export interface Attributes {
  /** The mode and the time are left out if the archive does not record them. */
  readonly mode?: number | undefined
  readonly mtimeMs?: number | undefined
}

export type Body<Content = Uint8Array> =
  | { readonly kind: 'directory' }
  | { readonly kind: 'file'; readonly content: Content }
  | { readonly kind: 'symlink'; readonly target: string }
  | { readonly kind: 'hard link'; readonly target: string }

/** One member of an archive. Its name has `/` between the parts, and has not been checked yet. */
export type Entry<Content = Uint8Array> = Body<Content> & Attributes & { readonly name: string }

/**
 * Respells two names that only look absolute. Some writers call the top directory `/`. And on POSIX, `a:b.txt` is
 * an ordinary name, not a file on the drive `a`.
 */
export function respelled(name: string, { isPosix } = { isPosix: true }): string {
  if (name === '/') return './'
  return isPosix && /^[a-z]:(?![\\/])/i.test(name) ? `./${name}` : name
}

/** The reason why an archive is refused. The caller adds the archive's name to the message. */
export class Refusal extends Error {}

export const quoteName = (name: string): string => quote(shorten(name, 200))

export const cutOff = (): Refusal => new Refusal('it is cut off')

export const corrupt = (evidence: string): Refusal => new Refusal(`it is corrupt (${evidence})`)

export function badEntry(name: string, problem: string): Refusal {
  return new Refusal(`the entry ${quoteName(name)} ${problem}`)
}

/** Unlike `subarray`, this throws if the archive ends before `length` bytes. */
export function slice(bytes: Buffer, start: number, length: number): Buffer {
  if (start + length > bytes.length) throw cutOff()
  return bytes.subarray(start, start + length)
}
