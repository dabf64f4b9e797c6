import { quote, shorten } from '../text/show.js'

export interface Attributes {
  /** Left out where the archive does not record it, as is the time. */
  readonly mode?: number | undefined
  readonly mtimeMs?: number | undefined
}

export type Body<Content = Uint8Array> =
  | { readonly kind: 'directory' }
  | { readonly kind: 'file'; readonly content: Content }
  | { readonly kind: 'symlink'; readonly target: string }
  | { readonly kind: 'hard link'; readonly target: string }

/** One member of an archive. Its name has `/` between the parts, and may be anything at all. */
export type Entry<Content = Uint8Array> = Body<Content> & Attributes & { readonly name: string }

/**
 * Respells two names that only look absolute. Some writers call the top directory `/`. And on POSIX, `a:b.txt` is
 * an ordinary name, not a file on the drive `a`.
 */
export function respelled(name: string, { isPosix } = { isPosix: true }): string {
  if (name === '/') return './'
  return isPosix && /^[a-z]:(?![\\/])/i.test(name) ? `./${name}` : name
}

/** Why an archive is refused. Whoever catches it says which archive. */
export class Refusal extends Error {}

export const quoteName = (name: string): string => quote(shorten(name, 200))

export const cutOff = (): Refusal => new Refusal('it is cut off')

export const corrupt = (evidence: string): Refusal => new Refusal(`it is corrupt (${evidence})`)

export function badEntry(name: string, problem: string): Refusal {
  return new Refusal(`the entry ${quoteName(name)} ${problem}`)
}

/** `length` bytes from `start` on, all of which must be there. */
export function slice(bytes: Buffer, start: number, length: number): Buffer {
  if (start + length > bytes.length) throw cutOff()
  return bytes.subarray(start, start + length)
}
