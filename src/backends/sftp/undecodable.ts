import type { DirectoryEntry } from '../../fs/file-system.js'

/** What ssh2 puts in place of bytes that are not UTF-8. It neither shows those bytes nor can send them. */
const REPLACEMENT = '\uFFFD'

export function mayBeUndecodable(text: string): boolean {
  return text.includes(REPLACEMENT)
}

/** Names that have come to read alike are told apart by more replacements, which keeps their suffixes. */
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
