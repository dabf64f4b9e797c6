import { followPath, type View } from '../fs/follow-path.js'
import { runSync } from '../fs/task.js'
import { AbsolutePath } from '../path/absolute-path.js'
import { isAnchored } from '../path/flavor.js'
import { badEntry, quoteName, type Attributes, type Entry } from './entry.js'
import { assertWithin, type Limits } from './limits.js'

export interface Directory {
  readonly kind: 'directory'
  readonly parent: Directory | undefined
  /** From the top of the archive, with a `/` after each name. */
  readonly prefix: string
  readonly children: Map<string, Member>
  /** Empty if the directory is only implied by what it holds. */
  attributes: Attributes
}

/** Hard links to one another are the same object under several names. */
export type Leaf = Extract<Entry, { kind: 'file' | 'symlink' }>
export type Member = Directory | Leaf

interface Visited {
  readonly parent: Visited | undefined
  readonly stats: Member
}

const MAX_PATH_LENGTH = 4096
const OUTSIDE = 'would land outside the target'

/** The entries as a tree of plain names, in which nothing lies beneath a link. The last of a name wins. */
export function arrange(entries: readonly Entry[], limits: Limits): Directory {
  const top: Directory = {
    kind: 'directory',
    parent: undefined,
    prefix: '',
    children: new Map(),
    attributes: {},
  }
  let total = 0

  function add<Added extends Member>(directory: Directory, name: string, member: Added): Added {
    assertWithin(limits, 'entries', ++total)
    directory.children.set(name, member)
    return member
  }

  /** The directory that these names lead to, which is made if need be. */
  function descend(names: readonly string[], entry: Entry): Directory {
    let lastLink = ''
    const escape = (): never => {
      throw badEntry(entry.name, `${OUTSIDE}, through the archive's symlink ${quoteName(lastLink)}`)
    }
    const view: View<Visited> = {
      root: () => ({ parent: undefined, stats: top }),
      child: (parent, name) => ({ parent, stats: wayOn(parent.stats as Directory, name, entry) }),
      target({ stats }) {
        const { name, target } = stats as Leaf & { kind: 'symlink' }
        lastLink = name
        return isAnchored(target, 'win32') ? escape() : target
      },
      aboveRoot: escape,
    }
    const end = runSync(followPath(view, AbsolutePath.fromNormalized(`/${names.join('/')}`, 'posix'), true))
    if (typeof end === 'string') throw badEntry(entry.name, 'lies beneath a symlink loop')
    return end.stats as Directory
  }

  /** The directory or symlink of this name. A missing directory is made. */
  function wayOn(parent: Directory, name: string, entry: Entry): Member {
    const prefix = `${parent.prefix}${name}/`
    if (prefix.length > MAX_PATH_LENGTH) throw badEntry(entry.name, 'has too long a name')
    const member =
      parent.children.get(name) ??
      add(parent, name, { ...top, parent, prefix, children: new Map(), attributes: {} })
    if (member.kind !== 'file') return member
    throw badEntry(entry.name, `needs a directory where ${quoteName(member.name)} is a file`)
  }

  function original(link: Entry & { kind: 'hard link' }): Leaf {
    const says = `is a hard link to ${quoteName(link.target)}, which`
    if (howItEscapes(link.target)) throw badEntry(link.name, `${says} is outside the target`)
    const names = split(link.target)
    const member = descend(names.slice(0, -1), link).children.get(names.at(-1) ?? '')
    if (member && member.kind !== 'directory') return member
    throw badEntry(link.name, `${says} is not a file that comes before it in the archive`)
  }

  for (const entry of entries) {
    assertUsable(entry)
    const names = split(entry.name)
    if (entry.kind === 'directory') {
      descend(names, entry).attributes = entry
      continue
    }
    const name = names.pop()
    const directory = descend(names, entry)
    if (name === undefined || directory.children.get(name)?.kind === 'directory') {
      throw badEntry(entry.name, `is a ${entry.kind} with the name of a directory`)
    }
    add(directory, name, entry.kind === 'hard link' ? original(entry) : entry)
  }
  return top
}

function assertUsable(entry: Entry): void {
  const escape = howItEscapes(entry.name)
  if (escape) throw badEntry(entry.name, `${OUTSIDE}: ${escape}`)
  if (entry.name.includes('\0')) throw badEntry(entry.name, 'has a NUL character in its name')
  if (entry.kind !== 'symlink') return
  if (entry.target === '' || entry.target.length > MAX_PATH_LENGTH || entry.target.includes('\0')) {
    throw badEntry(entry.name, 'is a symlink without a usable target')
  }
}

/** By the rules of Windows, which take in those of POSIX, so that an archive is refused on all or on none. */
export function howItEscapes(name: string): string | undefined {
  if (isAnchored(name, 'win32')) return 'its name is absolute'
  return name.split(/[\\/]/).includes('..') ? 'its name has ".." in it' : undefined
}

function split(path: string): string[] {
  return path.split('/').filter((name) => name !== '' && name !== '.')
}
