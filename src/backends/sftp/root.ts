import { AbsolutePath } from '../../path/absolute-path.js'

/** Where a filesystem's root was last found on the server. It outlives a connection. */
export class Root {
  /** Until the server has been asked, the directory as it was given. */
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
