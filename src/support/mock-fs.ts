import { createRequire } from 'node:module'

interface MockFs {
  getMockRoot(): object
  bypass<Result>(work: () => Result): Result
}

export const MOCK_FS_IS_ACTIVE =
  'mock-fs is active, so the steps cannot reach the disk. Call mock.restore() before this step. ' +
  'Or drop mock-fs: use a temp directory, or "mem" fs with files.nodeFs().'

const { cache } = createRequire(import.meta.url)

let lastSeen: { readonly cwd: unknown; readonly mock: MockFs | undefined } | undefined

/** The host's mock-fs, while it stands in for the disk. */
function activeMock(): MockFs | undefined {
  // mock-fs replaces process.cwd each time it starts, so there is no need to search otherwise.
  const cwd: unknown = Reflect.get(process, 'cwd')
  if (!lastSeen || lastSeen.cwd !== cwd) {
    const file = Object.keys(cache).find((name) => /[\\/]mock-fs[\\/]lib[\\/]index\.js$/.test(name))
    lastSeen = { cwd, mock: file === undefined ? undefined : (cache[file]?.exports as MockFs) }
  }
  const { mock } = lastSeen
  return mock && Object.keys(mock.getMockRoot()).length > 0 ? mock : undefined
}

export function isMockFsActive(): boolean {
  return activeMock() !== undefined
}

/** For our own housekeeping, which is about the real disk. */
export function pastMockFs<Result>(work: () => Result): Result {
  const mock = activeMock()
  return mock ? mock.bypass(work) : work()
}
