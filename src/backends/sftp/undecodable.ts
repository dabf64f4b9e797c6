import type { DirectoryEntry } from '../../fs/file-system.js'

/** What ssh2 puts in place of bytes that are not UTF-8. It neither shows those bytes nor can send them. */
const REPLACEMENT = '\uFFFD'

export function mayBeUndecodable(text: string): boolean {
  return text.includes(REPLACEMENT)
}

/** Two such names may decode alike. Repeating the replacement character tells them apart and keeps the extension. */
export function withDistinctNames(entries: DirectoryEntry[]): DirectoryEntry[] {
  const taken = new Set(entries.map(({ name }) => name))
  const seen = new Set<string>()
  return entries.map(({ name, kind }) => {
    if (mayBeUndecodable(name) && seen.has(name)) {
      while (taken.has(name)) name = name.replace(REPLACEMENT, REPLACEMENT.repeat(2))
      taken.add(name)
    }
    seen.add(name)
    return { name, kind }
  })
}
