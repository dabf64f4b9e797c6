// A bucket holds names that no path could: `..`, or an object and a prefix that share one. A listing shows
// them with a label. No object's name holds a line feed, so a labelled name can stand for nothing else.
export const AS_OBJECT = '\n(object)'
export const AS_PREFIX = '\n(prefix)'

const LABELS = /\n\((?:object|prefix)\)(?=\/|$)/g

/** A name or a relative path, as the bucket spells it. */
export function withoutLabels(path: string): string {
  return path.replace(LABELS, '')
}
