import { AbsolutePath } from '../../path/absolute-path.js'

/** Where a filesystem's root was last found on the server. It is kept across reconnections. */
export class Root {
  /** The directory from the address, until the server has resolved it. */
  remote: string

  constructor(directory: string) {
    this.remote = directory
  }

  wholePath(path: AbsolutePath): AbsolutePath {
    const root = AbsolutePath.fromNormalized(this.remote, 'posix')
    return root.descendant(path.names)
  }

  isBeneath(remote: string): boolean {
    return this.remote !== remote && (remote === '/' || this.remote.startsWith(`${remote}/`))
  }
}
