import type { CaseTable } from '../../harness/cases.js'

const packed = `Given there is a file "in/a" with content "12345"
      And I archive "in" to "a.zip"`
const large = `Given there is a file "in/a" of 101 bytes
      And I archive "in" to "a.tgz"`

export default {
  options: 'archiveLimits: { bytes: 100 }',
  cases: {
    'a missing archive names its neighbours': {
      steps: `
      ${packed}
      When I extract "a.zp" to "out"`,
      fails: ['does not exist', 'Did you mean "a.zip"?'],
    },
    'a bad archive fails the mount itself': {
      steps: `
      Given there is a file "a.zip" with content "Not Found"
      And archive "a.zip" is mounted as "a" fs`,
      fails: 'Cannot read the archive "$CWD/a.zip": it is not a zip, tar or tar.gz archive.',
    },
    'a mounted archive is read-only': {
      steps: `
      ${packed}
      And archive "a.zip" is mounted as "a" filesystem
      And there is a file "b" in "a" fs`,
      fails: 'EROFS',
    },
    'a mount needs a new name': {
      steps: `
      ${packed}
      And archive "a.zip" is mounted as "mem" fs`,
      fails: 'already that of a filesystem',
    },
    'archiveLimits binds extracting': {
      steps: `
      ${large}
      When I extract "a.tgz" to "out"`,
      fails: 'Cannot extract "$CWD/a.tgz": it unpacks to more than 100 bytes. To allow that, raise "bytes"',
    },
    'archiveLimits binds mounting': {
      steps: `
      ${large}
      When archive "a.tgz" is mounted as "a" fs`,
      fails: 'more than 100 bytes',
    },
    'the name must give a format': {
      steps: `
      When I archive "." to "a.rar"`,
      fails: 'End it in .zip, .tar, .tar.gz or .tgz.',
    },
    'a file is not a directory to archive': {
      steps: `
      ${packed}
      When I archive "in/a" to "b.zip"`,
      fails: 'is a file, expected a directory',
    },
  },
} satisfies CaseTable
