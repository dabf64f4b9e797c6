import { FsManager } from 'cucumber-fs'

// Each feature says where it works, so `aruba` does not get its usual temp directory.
export const files = new FsManager({
  vocabularies: ['native', 'aruba', 'interactive', 'snapshots', 'faults'],
  tempDir: false,
}).register()
