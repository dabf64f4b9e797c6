import type { EntryKind } from '../fs/file-system.js'
import { InputError } from '../support/errors.js'
import { parseDigest } from '../text/digest.js'
import { parseMode } from '../text/mode.js'
import { quote, visible } from '../text/show.js'
import { parseSize } from '../text/size.js'
import { unknownName } from '../text/spelling.js'
import type { Expand } from '../text/template.js'

export interface Tags {
  perm?: number
  /** Exactly these flags. */
  mode?: readonly string[]
  /** At least these flags. */
  type?: readonly string[]
  link?: string
  size?: number
  sha256?: string
}

export const KIND_FLAGS: Record<EntryKind, readonly string[]> = {
  file: [],
  directory: ['Dir'],
  symlink: ['Symlink'],
  pipe: ['NamedPipe'],
  socket: ['Socket'],
  'block-device': ['Device'],
  'character-device': ['Device', 'CharDevice'],
}

export const MODE_FLAGS = new Map([
  ['Setuid', 0o4000],
  ['Setgid', 0o2000],
  ['Sticky', 0o1000],
])

// The last four are Go's. They are accepted, and no POSIX file has them.
const FLAGS = [
  ...new Set(Object.values(KIND_FLAGS).flat()),
  ...MODE_FLAGS.keys(),
  'Append',
  'Exclusive',
  'Temporary',
  'Irregular',
]
const TAG_NAMES = ['perm', 'mode', 'type', 'link', 'size', 'sha256']

/** What starts the tags after a name. */
export const TAGS_OPENING = / +'(?= *\w+:)/

export function flagsIn(tags: Tags | undefined): readonly string[] {
  return [...(tags?.mode ?? []), ...(tags?.type ?? [])]
}

export function flagsOf(kind: EntryKind, mode: number): string[] {
  return [...KIND_FLAGS[kind], ...[...MODE_FLAGS].filter(([, bit]) => mode & bit).map(([flag]) => flag)]
}

/** Parts `run.sh 'perm:"0755"'` into the name and its tags. */
export function splitTags(text: string, expand: Expand): [name: string, tags?: Tags] {
  const opening = text.endsWith("'") ? TAGS_OPENING.exec(text) : null
  if (!opening) return [text]
  const written = text.slice(opening.index + opening[0].length, -1)
  const tags: Tags = {}
  const rest = written.replace(
    / *(\w+):"((?:[^"\\]|\\.)*)"(?:' +')? */gsy,
    (_, name: string, value: string) => {
      if (Object.hasOwn(tags, name)) throw new InputError(`The tag ${name} is given twice.`)
      readTag(tags, name, expand(value.replace(/\\(["\\])/g, '$1')))
      return ''
    },
  )
  if (rest !== '')
    throw new InputError(`Cannot read the tags '${visible(written)}'. Write them as 'perm:"0755"'.`)
  return [text.slice(0, opening.index), tags]
}

function readTag(tags: Tags, name: string, value: string): void {
  if (name === 'perm') tags.perm = parseMode(value)
  else if (name === 'mode' || name === 'type') tags[name] = readFlags(value)
  else if (name === 'size') tags.size = parseSize(value)
  else if (name === 'sha256') tags.sha256 = parseDigest(value, 'sha256')
  else if (name !== 'link') throw new InputError(unknownName('tag', name, TAG_NAMES))
  else if (value === '' || value.includes('\0')) throw new InputError(`${quote(value)} is not a link target.`)
  else tags.link = value
}

function readFlags(value: string): string[] {
  const flags = value === '' ? [] : value.split('|').map((flag) => flag.trim())
  const unknown = flags.find((flag) => !FLAGS.includes(flag))
  if (unknown === undefined) return flags
  const hint = /^\d/.test(unknown) ? ` For permissions write perm:"${unknown}".` : ''
  throw new InputError(unknownName('flag', unknown, FLAGS) + hint)
}
