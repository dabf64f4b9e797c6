import type {} from 'chai'
import { CLAIMS } from './chai/claims.js'
import { methodFor } from './chai/method.js'
import type { FsPath } from './fs-path/fs-path.js'

declare global {
  namespace Chai {
    interface Assertion {
      /** The path leads to a regular file. Await it. */
      file(message?: string): Promise<void>
      /** The path leads to a directory. Await it. */
      directory(message?: string): Promise<void>
      /** The file holds exactly these bytes, or this text in UTF-8. Await it. */
      content(expected: string | Uint8Array, message?: string): Promise<void>
      /** The path has this mode, as `0o755`. Await it. */
      permission(mode: number, message?: string): Promise<void>
      /** The directory holds this YAML tree and, unless `include` came before, nothing else. Await it. */
      tree(yaml: string, message?: string): Promise<void>
      /** The two directories hold the same files. A string is a path on the disk. Await it. */
      sameFilesAs(other: FsPath | string, message?: string): Promise<void>
    }

    interface Include {
      /** The directory holds this YAML tree, and may hold more. Await it. */
      tree(yaml: string, message?: string): Promise<void>
    }
  }
}

/** For `chai.use()`: assertions about an `FsPath`, or about a string that is a path on the disk. */
export default function chaiFiles(chai: Chai.ChaiStatic, utils: Chai.ChaiUtils): void {
  for (const [name, claim] of Object.entries(CLAIMS)) {
    chai.Assertion.addMethod(name, methodFor(claim, chai, utils))
  }
}
