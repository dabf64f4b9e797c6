import { FsPath, type FileSystem } from '../../src/index.js'

/** Makes files; a text that starts with `-> ` makes a symlink. */
export async function fill(directory: FsPath, entries: Record<string, string>): Promise<FsPath> {
  for (const [name, text] of Object.entries(entries)) {
    const path = directory.join(name)
    await (text.startsWith('-> ') ? path.symlinkTo(text.slice(3)) : path.writeText(text))
  }
  return directory
}

/** The files and links beneath a directory, as `fill` takes them. */
export async function contents(directory: FsPath): Promise<Record<string, string>> {
  const entries: Record<string, string> = {}
  for await (const path of directory.walk({ kinds: ['file', 'symlink'] })) {
    const text = (await path.isSymlink()) ? `-> ${await path.readLink()}` : await path.readText()
    entries[path.relativeTo(directory).parts.join('/')] = text
  }
  return entries
}

export const rootOf = (fs: FileSystem) => new FsPath(fs, '/')
