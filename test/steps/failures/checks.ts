import { doc, steps, type CaseTable } from '../../harness/cases.js'
import { isRoot } from '../../harness/scratch.js'

const A = 'Given there is a file "a" with content "one two"'
const bytes = (hex: string) => `Given the bytes of "a" are ${hex}`
const files = (...lines: string[]) => steps('Given there are these files:', doc(...lines))
const locked = steps(files('- d/secret.log'), 'And directory "d" permission is 0000')

export default {
  support: `
    import { execFileSync } from 'node:child_process'
    Given('the bytes of {string} are {word}', (name, hex) => files.path(name).writeBytes(Buffer.from(hex, 'hex')))
    Given('a named pipe {string}', (name) => void execFileSync('mkfifo', [name]))
    Given('a file whose name is Latin-1', () => fs.writeFileSync(Buffer.from('caf\\xe9', 'latin1'), ''))
    Given('{string} is written in {int} ms', (name, ms) => void setTimeout(() => files.path(name).writeText('late'), ms))`,
  cases: {
    'something is there': {
      steps: steps(A, 'Then there should be no directory "a"'),
      fails: 'should not exist, but it is a file',
    },
    'a dangling link is something': {
      steps: steps('Given there is a symlink "a" to "gone"', 'Then there should be no file "a"'),
      fails: 'it is a dangling symlink to "gone"',
    },
    'a path through a loop cannot be inspected': {
      steps: steps('Given there is a symlink "a" to "a"', 'Then there should be no file "a/b"'),
      fails: 'ELOOP',
    },
    'a path in a locked directory cannot be inspected': {
      steps: steps(locked, 'Then there should be no file "d/other"'),
      skip: isRoot,
      fails: 'EACCES',
    },
    'a locked directory is not an empty one': {
      steps: steps(locked, 'Then there should be only these files:', doc('- d/')),
      skip: isRoot,
      fails: '~ d    cannot be read: EACCES',
    },
    'a locked directory may hold a match': {
      steps: steps(locked, 'Then there should be no files matching "*.log"'),
      skip: isRoot,
      fails: 'EACCES',
    },
    'a locked directory cannot be remembered': {
      steps: steps(locked, 'And I remember the files'),
      skip: isRoot,
      fails: 'EACCES',
    },
    'a named pipe is not read': {
      steps: steps('Given a named pipe "a"', 'Then there should be a file "a" not containing "x"'),
      only: 'os',
      fails: 'is a named pipe, expected a file',
    },
    'a named pipe is not written': {
      steps: steps('Given a named pipe "a"', A),
      only: 'os',
      fails: 'it is a named pipe, not a file',
    },
    'a named pipe is not copied': {
      steps: steps('Given a named pipe "a"', 'When I copy "a" to "b"'),
      only: 'os',
      fails: 'it is a named pipe',
    },
    'a named pipe in a tree needs its tag': {
      steps: steps(
        'Given a named pipe "a"',
        'And a named pipe "b"',
        'Then there should be only these files:',
        doc('- a', `- b 'mode:"NamedPipe"'`),
      ),
      only: 'os',
      fails: ['in 1 place', '~ a    is a named pipe, expected a file'],
    },
    'a device is not an empty file': {
      steps: 'Then there should be an empty file "/dev/null"',
      only: 'os',
      fails: 'is a character device',
    },
    'a name that is not UTF-8 is shown by its bytes': {
      steps: steps(
        'Given a file whose name is Latin-1',
        'Then there should be only these files:',
        doc('- "caf\\uFFFD"'),
      ),
      only: 'os',
      skip: process.platform !== 'linux',
      fails: /\+ caf\\xE9 +unexpected \(its name is not UTF-8\)/,
    },
    'a file that is not empty': {
      steps: steps(A, 'Then there should be an empty file "a"'),
      fails: 'it holds 7 bytes',
    },
    'a directory that is not empty': {
      steps: steps(A, 'Then there should be an empty directory "."'),
      fails: 'it holds a',
    },
    'a file is not a symlink': {
      steps: steps(A, 'Then there should be a symlink "a" to "b"'),
      fails: 'is a file, expected a symlink',
    },
    'another target': {
      steps: steps('Given there is a symlink "a" to "./b"', 'Then there should be a symlink "a" to "b"'),
      fails: 'is a symlink to "./b", expected "b"',
    },
    'other content in a line': {
      steps: steps(A, 'Then there should be a file "a" with content "one"'),
      fails: '+one two',
    },
    'text that is not there': {
      steps: steps(A, 'Then there should be a file "a" containing "three"'),
      fails: 'does not contain:\n\n  1 | three\n\nIt holds:\n\n  1 | one two',
    },
    'text that is there': {
      steps: steps(A, 'Then there should be a file "a" not containing:', doc('t<regexp:w+/>o')),
      fails: ['should not contain', 'It does, on line 1'],
    },
    'a missing file fails not containing': {
      steps: 'Then there should be a file "a" not containing "x"',
      fails: 'does not exist',
    },
    'the empty text proves nothing': {
      steps: steps(A, 'Then there should be a file "a" containing ""'),
      fails: 'proves nothing',
    },
    'UTF-16 with CRLF is read as text': {
      steps: steps(
        bytes('feff0061000d000a00e9'),
        'Then there should be a file "a" containing:',
        doc('a', 'é'),
      ),
    },
    'UTF-16 cannot hide text': {
      steps: steps(bytes('fffe68006900'), 'Then there should be a file "a" not containing "hi"'),
      fails: 'It does',
    },
    'unmarked UTF-16 cannot hide text': {
      steps: steps(bytes('68006900'), 'Then there should be a file "a" not containing "hi"'),
      fails: 'the byte at offset 1 is NUL',
    },
    'a legacy code page is named': {
      steps: steps(bytes('0a636166e9'), 'Then there should be a file "a" not containing "café"'),
      fails: /byte 0xE9 at offset 4 \(line 2\).*code page/,
    },
    'another size': {
      steps: steps(A, 'Then file "a" size should be 1 KiB'),
      fails: 'has 7 bytes, expected 1,024 bytes',
    },
    'too small': {
      steps: steps(A, 'Then file "a" size should be at least 8 bytes'),
      fails: 'expected at least 8 bytes',
    },
    'too large': {
      steps: steps(A, 'Then file "a" size should be at most 6 B'),
      fails: 'expected at most 6 bytes',
    },
    'an ambiguous unit': { steps: 'Given there is a file "a" of 10 MB', fails: '"10 MB" is not a size' },
    'another hash': {
      steps: steps(A, `Then file "a" md5 should be "${'0'.repeat(32)}"`),
      fails: /another md5[^]*actual {4}aae2c33a/,
    },
    'a hash cut short': {
      steps: steps(A, 'Then file "a" sha1 should be "abc"'),
      fails: '40 hexadecimal digits',
    },
    'not newer': {
      steps: steps(
        files('- a', '- b'),
        'And file "a" was modified at "2024-05-01T12:00+02:00"',
        'Then file "a" should be newer than "b"',
      ),
      fails: 'it was modified at 2024-05-01T10:00:00.000Z',
    },
    'the same age is not older': {
      steps: steps(
        files('- a', '- b'),
        'And file "a" was modified at "2024-05-01"',
        'And file "b" was modified at "2024-05-01 00:00:00"',
        'Then file "a" should be older than "b"',
      ),
      fails: 'both were modified at 2024-05-01T00:00:00.000Z',
    },
    'a day that does not exist': {
      steps: steps(A, 'And file "a" was modified at "2024-02-30"'),
      fails: 'is not a time',
    },
    'a time under Then': {
      steps: steps(A, 'Then file "a" was modified 3 days ago'),
      fails: 'Then file "a" should be older than',
    },
    'a size under Then': {
      steps: 'Then there is a file "a" in "mem" fs of 1 B',
      fails: 'Then file "a" size in "mem" fs should be 1 B',
    },
    'matches at any depth, dotfiles too': {
      steps: steps(
        files('- .a.log', '- .cache/b.log', '- dir.log/'),
        'Then there should be no files matching "*.log"',
      ),
      fails: 'has 2 files matching "*.log", expected none:\n\n  .a.log\n  .cache/b.log',
    },
    'too few matches': {
      steps: steps(files('- a.js', '- b/a.js'), 'Then there should be 2 files matching "/a.js"'),
      fails: 'has 1 file',
    },
    'a glob from a variable': {
      steps: steps(files('- a.js'), 'Then there should be no files matching "$CWD/*.js"'),
      fails: 'has 1 file',
    },
    'a glob of a directory': {
      steps: steps(files('- a/tmp/b'), 'Then there should be no files matching "tmp/"'),
      fails: 'a/tmp/b',
    },
    'a glob with brackets, and a name with a newline': {
      steps: steps(files('- "a\\nb/x (1)+.txt"'), 'Then there should be no files matching "x (?)+.txt"'),
      fails: 'a\\nb/x (1)+.txt',
    },
    'a glob that can match nothing': {
      steps: 'Then there should be no files matching "../*"',
      fails: 'can match nothing',
    },
    'what is not ignored still counts': {
      steps: steps(
        files('- a.log', '- logs/b.log', '- keep.log', '- c.tmp', '- d'),
        'Then there should be only these files ignoring "*.{log,tmp}, !keep.log":',
        doc(),
      ),
      fails: 'in 2 places:\n\n  + d           unexpected\n  + keep.log    unexpected',
    },
    'files that differ': {
      steps: steps(files('a: x', 'b: y'), 'Then file "a" should equal "b"'),
      fails: [/"a" in "\w+" fs differs from "b"/, '-y', '+x'],
      without: 'CUCUMBER_FS_UPDATE',
    },
    'an update is offered where it would last': {
      steps: steps(files('a: x'), 'Then file "a" should equal "$TEST_DIR/features/test.feature"'),
      fails: 'CUCUMBER_FS_UPDATE=1',
      only: 'os',
    },
    'directories that differ': {
      steps: steps(
        files(
          '- a:',
          '    - same: x',
          '    - text: x',
          '    - extra',
          '    - kind/',
          `    - link 'link:"x"'`,
        ),
        files(
          '- b:',
          '    - same: x',
          '    - text: y',
          '    - lost/f',
          '    - kind',
          `    - link 'link:"y"'`,
        ),
        'Then directory "a" should equal "b"',
      ),
      fails: `
        in 5 places:

          + extra    unexpected
          ~ kind     is a directory, expected a file
          ~ link     links to "x", expected "y"
          - lost/    missing, with f
          ~ text     content differs
              --- expected`,
    },
    'large files that differ': {
      steps: steps(
        'Given there is a file "a" of 3 MiB',
        'And I copy "a" to "b"',
        'And I append to file "a":',
        doc('x'),
        'Then file "a" should equal "b"',
      ),
      fails: 'The first difference is at offset 3145728: 0x78, expected the end.',
    },
    'a path and itself': {
      steps: steps(files('- a/', `- b 'link:"a"'`), 'Then directory "a" should equal "b"'),
      fails: 'are the same path',
    },
    'nothing remembered': { steps: 'Then no files should have changed', fails: 'Nothing was remembered' },
    'every kind of change': {
      steps: steps(
        files('- text: old', '- mode', '- gone', `- link 'link:"a"'`, '- kind'),
        'And file "text" was modified at "2024-05-01"',
        'And I remember the files',
        'And there is no file "gone"',
        'And there is no file "kind"',
        files('- text: new', `- mode 'perm:"0600"'`, `- link 'link:"b"'`, '- kind/', '- empty/'),
        'And file "text" was modified at "2024-05-01"',
        'Then no files should have changed',
      ),
      fails: `
        has changed in 6 places:

          + empty/    added
          - gone      removed
          ~ kind/     modified (was a file, is a directory)
          ~ link      modified (linked to "a", links to "b")
          ~ mode      modified (permission was 0644, is 0600)
          ~ text      modified (content)
              --- expected`,
    },
    'a stray write, a wrong row and an unmet one': {
      steps: steps(
        files('- a', '- b'),
        'And I remember the files',
        files('- a: x', '- out/new', '- out/stray'),
        'Then only these files should have changed:',
        '| added | a |',
        '| removed | b |',
        '| added | out/new |',
      ),
      fails: [
        'in 3 places',
        /~ a +modified \(content\), expected added/,
        /~ b +not changed, expected removed/,
        /\+ out\/stray +added/,
      ],
    },
    'every remembered directory is watched': {
      steps: steps(
        files('- a/', '- b/'),
        'And I remember the files in "a"',
        'And I remember the files in "b"',
        files('- a/x'),
        'Then no files should have changed',
      ),
      fails: /\$CWD.a.x +added/,
    },
    'a relative row is about the directory remembered last': {
      steps: steps(
        files('- src/', '- out/'),
        'And I remember the files in "src"',
        'And I remember the files in "out"',
        files('- src/app.js'),
        'Then only these files should have changed:',
        '| added | app.js |',
      ),
      fails: [/\$CWD.src.app.js +added/, /app.js +not changed/],
    },
    'an absolute row is about any remembered directory': {
      steps: steps(
        files('- src/', '- out/'),
        'And I remember the files in "src"',
        'And I remember the files in "out"',
        files('- src/a', '- out/b'),
        'Then only these files should have changed:',
        '| added | $CWD/src/a |',
        '| added | b |',
      ),
    },
    'a file that can no longer be read is one change among others': {
      steps: steps(
        A,
        'And I remember the files',
        'And file "a" permission is 0200',
        files('- b'),
        'Then no files should have changed',
      ),
      fails: [/a +modified \(permission was 0644, is 0200\)/, /b +added/],
    },
    'an anchored glob whose names the root has too': {
      steps: 'Then there should be no files matching "/usr/bin/*"',
    },
    'lists that leave something to check': {
      steps: steps(
        files('- .env', '- pkg-a/x', '- other/y'),
        'Then there should be only these files ignoring "[!.]*":',
        doc('- .env'),
        'And there should be only these files ignoring "*/, !pkg-*/":',
        doc('- .env', '- pkg-a/x'),
      ),
    },
    'a list where one glob is wanted': {
      steps: steps(files('- a.log'), 'Then there should be no files matching "*.log, *.tmp"'),
      fails: 'Write "{*.log,*.tmp}"',
    },
    'a glob with a trailing space': {
      steps: steps(files('- a.log'), 'Then there should be no files matching "*.log "'),
      fails: 'has 1 file matching',
    },
    'a glob that was meant to start at the root': {
      steps: steps(
        'Given there is a file "/srv/app/a.log"',
        'And the working directory is "/srv/app"',
        'Then there should be no files matching "/srv/app/*.log"',
      ),
      fails: 'not to the root',
      only: 'mem',
    },
    ...Object.fromEntries(
      Object.entries({
        '*': 'ignores everything',
        '*, !*.js': 'add "!*/"',
        's/, !s/x.js': 'add "!/s/"',
        '*, !*/, !*.js': 's/x.js',
        's/*, !s/x.js': 's/x.js',
        '$CWD/a/s': 'is relative to the directory',
      }).map(([globs, fails]) => [
        `ignoring "${globs}"`,
        {
          steps: steps(
            files('- a/s/x.js: "1"', '- b/s/x.js: "2"'),
            `Then directory "a" should equal "b" ignoring "${globs}"`,
          ),
          fails,
        },
      ]),
    ),
    'a header in the table of changes': {
      steps: steps(
        'Given I remember the files',
        'Then only these files should have changed:',
        '| change | path |',
      ),
      fails: 'The table has no header',
    },
    'within reports the last failure': {
      steps: steps(
        'Given "a" is written in 10 ms',
        'Then within 0.5 seconds there should be a file "a" with content:',
        doc('early'),
      ),
      fails: ['After 0.5 seconds: "a"', '+late'],
    },
    'within gives up on a file that never comes': {
      steps: 'Then within 0 seconds there should be a file "a"',
      fails: 'does not exist',
    },
    'within does not wait on bad input': {
      steps: 'Then within 3600 seconds file "a" permission should be 0999',
      fails: 'is not a mode',
    },
    "within outlasts Cucumber's timeout, and returns as soon as it can": {
      steps: steps('Given "a" is written in 5300 ms', 'Then within 3600 seconds there should be a file "a"'),
      only: 'os',
    },
  },
} satisfies CaseTable
