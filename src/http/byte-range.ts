export interface ByteRange {
  readonly start: number
  /** Exclusive. */
  readonly end: number
}

/** The one range that a `Range` header asks for. Several, or a header that makes no sense, mean the whole file. */
export function byteRange(header: string | undefined, size: number): ByteRange | 'unsatisfiable' | undefined {
  const [, first, last] = /^bytes=\s*(\d*)-(\d*)$/i.exec(header ?? '') ?? []
  if (!first && !last) return undefined
  if (first && last && Number(last) < Number(first)) return undefined
  // The last bytes of an empty file are all of it, which no Content-Range can say.
  if (!first && size === 0 && Number(last) > 0) return undefined
  const start = first ? Number(first) : Math.max(size - Number(last), 0)
  const end = first && last ? Math.min(Number(last) + 1, size) : size
  return start < end ? { start, end } : 'unsatisfiable'
}
