import { doc, type CaseTable } from '../../harness/cases.js'

const file = (name: string, ...lines: string[]) =>
  `Given there is a file "${name}" with content:\n      ${doc(...lines)}`

export default {
  support: `
    Given('the bytes of {string} are {word}', (name, hex) => files.path(name).writeBytes(Buffer.from(hex, 'hex')))
    Given('{string} links to {string}', (name, target) => files.path(name).symlinkTo(target))`,
  cases: {
    'a missing file names its neighbours and a close spelling': {
      steps: `
      Given there is a file "dist/index.html"
      And there is a directory "dist/assets"
      Then there should be a file "dist/index.htm"`,
      fails: [
        /^AssertionError: "dist\/index.htm" in "(os|mem)" fs does not exist\./,
        'The nearest directory, "$CWD/dist", holds assets/ and index.html.\nDid you mean "index.html"?',
        /\n {4}at features.test\.feature:\d+$/,
      ],
      without: /node_modules|dist.chunks|cucumber-fs-/,
    },
    'a directory is not a file': {
      steps: `
      Given there is a directory "a"
      Then there should be a file "a"`,
      fails: 'is a directory, expected a file',
    },
    'a file is not a directory': {
      steps: `
      Given there is a file "a"
      Then there should be a directory "a"`,
      fails: 'is a file, expected a directory',
    },
    'a file with a slash after it': {
      steps: `
      Given there is a file "a"
      Then there should be a file "a/"`,
      fails: 'ends in a separator',
    },
    'a dangling link is called that': {
      steps: `
      Given "a" links to "gone"
      Then there should be a file "a"`,
      fails: 'is a dangling symlink: its target "gone" does not exist',
    },
    'a link loop is an error': {
      steps: `
      Given "a" links to "a"
      Then there should be a file "a"`,
      fails: /"a" in "\w+" fs: ELOOP/,
    },
    'another letter case': {
      steps: `
      Given there is a file "README.md"
      Then there should be a file "readme.md"`,
      fails: 'letter case',
    },
    'the named filesystem is the one that is checked': {
      steps: `
      Given there is a file "a"
      Then there should be a file "a" in "mem" file system`,
      only: 'os',
      fails: '"a" in "mem" fs does not exist',
    },
    'content is a unified diff with what is invisible shown': {
      steps: `
      ${file('a', '1', '2', '3', '4', '\tfive ', '6', '7', '8', '9')}
      Then there should be a file "a" with content:
      ${doc('1', '2', '3', '4', 'five', '6', '7', '8', '9')}`,
      fails:
        'differs from the expected content:\n\n  --- expected\n  +++ actual\n  @@ -2,7 +2,7 @@\n   2\n   3\n   4\n  -five\n  +\\tfive·\n   6\n   7\n   8\n\n    at',
    },
    'only a final newline differs': {
      steps: `
      ${file('a', 'hi', '')}
      Then there should be a file "a" with content:
      ${doc('hi')}`,
      fails: [
        '\\ No newline at end of file',
        'The only difference: the file ends with a newline.',
        'blank line',
      ],
    },
    'only CRLF and a BOM differ': {
      steps: `
      Given the bytes of "a" are efbbbf610d0a62
      Then there should be a file "a" with content:
      ${doc('a', 'b')}`,
      fails: [
        '+a\\r',
        'The only difference: the file starts with a byte order mark (BOM) and the file has CRLF line ends',
      ],
    },
    'only UTF-16 differs': {
      steps: `
      Given the bytes of "a" are fffe68006900
      Then there should be a file "a" with content:
      ${doc('hi')}`,
      fails: 'The only difference: the file is UTF-16LE.',
    },
    'binary content gives the first offset': {
      steps: `
      Given the bytes of "a" are 686900ff
      Then there should be a file "a" with content:
      ${doc('hi!')}`,
      fails: 'The first difference is at offset 2: 0x00, expected 0x21.',
    },
    'control characters never reach the terminal': {
      steps: `
      Given the bytes of "a" are 1b5b33316d
      Then there should be a file "a" with content:
      ${doc('red')}`,
      fails: '+\\x1B[31m',
      without: '\u001b',
    },
    'a placeholder in exact content is text': {
      steps: `
      ${file('a', 'abc')}
      Then there should be a file "a" with content:
      ${doc('<regexp:.*/>')}`,
      fails: '-<regexp:.*/>',
    },
    'a match covers the whole file': {
      steps: `
      ${file('a', 'not ok')}
      Then there should be a file "a" with content matches:
      ${doc('ok')}`,
      fails: ['does not match the expected content', '"containing"'],
    },
    'a choice stays inside its placeholder': {
      steps: `
      ${file('a', 'status: a')}
      Then there should be a file "a" with content matches:
      ${doc('status: <regexp:a|b/> done')}`,
      fails: '+status: a',
    },
    'lines that match a placeholder are context': {
      steps: `
      ${file('a', 'id 42', 'two')}
      Then there should be a file "a" with content matches:
      ${doc('id <regexp:\\d+/>', 'three')}`,
      fails: '   id 42\n  -three',
    },
    'only one final newline is optional': {
      steps: `
      ${file('a', 'ok', '', '')}
      Then there should be a file "a" with content matches:
      ${doc('<regexp:ok/>')}`,
      fails: 'does not match',
    },
    'a placeholder that would backtrack for ever': {
      steps: `
      ${file('a', `${'a'.repeat(200)}!`)}
      Then there should be a file "a" with content matches:
      ${doc('<regexp:(a+)+/>')}`,
      fails: 'does not match',
    },
    'a broken placeholder gives its line': {
      steps: `
      Then there should be a file "a" with content matches:
      ${doc('fine', '<regexp:a)(b/>')}`,
      fails: 'Line 2 of the doc string: The placeholder <regexp:a)(b/> is not valid RE2',
    },
    'an unclosed placeholder': {
      steps: `
      Then there should be a file "a" with content matches:
      ${doc('<regexp:\\d+>')}`,
      fails: 'Line 1 of the doc string: The placeholder <regexp:\\d+> is never closed',
    },
    'another permission': {
      steps: `
      Given there is a file "a"
      Then file "a" permission should be 755`,
      fails: 'permission is 0644, expected 0755',
    },
    'a special bit that is expected': {
      steps: `
      Given there is a directory "a"
      Then directory "a" permission should be 1755`,
      fails: 'permission is 0755, expected 1755',
    },
    'a special bit that is not mentioned': {
      steps: `
      Given there is a directory "a"
      And directory "a" permission is 0o2750
      Then directory "a" permission should be 750`,
    },
    'a mode that is not octal': { steps: 'Given file "a" permission is 0999', fails: '"0999" is not a mode' },
    'an unknown filesystem': {
      steps: 'Given there is a file "a" in "meme" fs',
      fails: 'Unknown filesystem "meme". Did you mean "mem"? Known: "os" and "mem".',
    },
    'a file where a directory is wanted': {
      steps: `
      Given there is a file "a"
      And there is a file "a/b/c"`,
      fails: /"a\/b\/c" in "\w+" fs: ENOTDIR: a file is where a directory is wanted, mkdir '\$CWD.a'/,
    },
    'a file as the working directory': {
      steps: `
      Given there is a file "a"
      When I change working directory to "a"`,
      fails: 'is a file, expected a directory',
    },
    'an empty path': { steps: 'Given there is no directory ""', fails: 'A path cannot be empty' },
    'a missing doc string': { steps: 'Given there is a file "a" with content:', fails: 'needs a doc string' },
    'a doc string too many': {
      steps: `\n      Then there should be a file "a"\n      ${doc('x')}`,
      fails: 'takes no doc string',
    },
    'set-up under Then offers the check': {
      steps: 'Then there is a file "a"',
      fails: ['checks nothing', 'Then there should be a file "a"', '"Given"'],
    },
    'set-up under an And after Then': {
      steps: `
      Given there is a file "a"
      Then there should be a file "a"
      And file "a" permission is 0600`,
      fails: 'Then file "a" permission should be 0600',
    },
    'set-up under a star after Then': {
      steps: `
      Then there should be a directory "."
      * there is no file "a"`,
      fails: 'Then there should be no file "a"',
    },
  },
} satisfies CaseTable
