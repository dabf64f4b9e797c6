import type { FileSystem } from '../fs/file-system.js'
import { FsPath } from '../fs/fs-path.js'
import type { AbsolutePath } from '../path/absolute-path.js'

/** A path under check, with the words that name it in a failure: `"dist" in "mem" fs`. */
export class Target extends FsPath {
  readonly label: string

  constructor(fs: FileSystem, path: AbsolutePath, label: string) {
    super(fs, path)
    this.label = label
  }
}
