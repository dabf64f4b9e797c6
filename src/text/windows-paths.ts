import { spellForRegexp } from './template.js'

/** What follows a directory in a path, up to a character that no name on Windows has. */
// oxlint-disable-next-line no-control-regex -- Control characters are among those.
const REST_OF_PATH = /^[\\/][^<>:"|?*\x00-\x1f]*/
/** JSON doubles each backslash. */
const SEPARATOR = String.raw`(?:\\\\?|/)`

/**
 * Rewrites each path in the text that starts with one of these directories as `$DIR/a/b` expands: the directory
 * as given, and `/` from there on.
 */
export function withSlashesAfter(directories: readonly string[], text: string): string {
  const sources = directories.map((directory) => directory.split(/[\\/]/).map(spellForRegexp).join(SEPARATOR))
  const starts = [...text.matchAll(new RegExp(sources.map((source) => `(${source})`).join('|'), 'g'))]
  const paths = starts.map((start, at) => {
    const rest = text.slice(start.index + start[0].length, starts[at + 1]?.index)
    const directory = directories.find((_, group) => start[group + 1] !== undefined)!
    return directory + rest.replace(REST_OF_PATH, (names) => names.replace(/\\\\?/g, '/'))
  })
  return text.slice(0, starts[0]?.index) + paths.join('')
}
