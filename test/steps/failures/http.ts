import type { CaseTable } from '../../harness/cases.js'

export default {
  cases: {
    'serving a directory that is missing': {
      steps: 'Given directory "site" is served over HTTP',
      fails: /"site" in "\w+" fs does not exist/,
    },
    'serving a file': {
      steps: `
        Given there is a file "site"
        And directory "site" is served over HTTP`,
      fails: 'is a file, expected a directory',
    },
  },
} satisfies CaseTable
