import { doc, onDisk, steps, type Case, type CaseTable } from '../../harness/cases.js'

const against = (text: string, snapshot: string, fails?: Case['fails']): Case => ({
  steps: steps(
    'Given there is a file "f" with content:',
    doc(text),
    `Then file "f" should match snapshot "${snapshot}"`,
  ),
  fails,
})
const TREE = ['Given there are these files:', doc('- a.js: one', '- empty:', '- x.log')]

export default {
  options: `preset: 'cli', normalize: (text) => text.replace(/\\d+ms/g, '0ms')`,
  files: {
    'features/snapshots/path': 'in $CWD/a, <regexp:\\d+/> times',
    'features/snapshots/crlf': 'a\r\nb',
    'features/snapshots/took': 'took 5ms',
    'features/snapshots/time': 'at 2024-05-01T10:00:00Z by 3f2c9aa, all 3',
    'features/snapshots/bytes': new Uint8Array([0xff, 13, 10]),
    'features/snapshots/hello': 'hello\n',
    'features/snapshots/tree/a.js.snap': 'one',
    'features/snapshots/tree/empty/.empty-directory': '',
  },
  cases: {
    'variables and placeholders': against('in $CWD/a, 12 times', 'path'),
    'a placeholder that does not match': against('in $CWD/a, no times', 'path', [
      'differs from snapshot "path"',
      'CUCUMBER_FS_UPDATE=1',
    ]),
    'all of the text counts': against('hello', 'hello', 'differs from'),
    'CRLF is LF': {
      steps: steps(
        'Given there is a file "f" with content:',
        doc('a', 'b'),
        'Then file "f" should match snapshot "crlf"',
      ),
    },
    'normalize applies': against('took 71ms', 'took'),
    'bytes are bytes': {
      steps: steps(
        'Given there is a file "f" with base64 content:',
        doc('/wo='),
        'Then file "f" should match snapshot "bytes"',
      ),
      fails: 'differs from',
    },
    'a placeholder is offered': against(
      'at 2025-01-02T03:04:05Z by 0b1d2ee, all 3',
      'time',
      /make it:\n +at <regexp:.*\/> by <regexp:\[0-9a-f\]\{7\}\/>, all 3/,
    ),
    'but not for a real difference': {
      ...against('at 2025-01-02T03:04:05Z by 0b1d2ee, all 4', 'time', 'differs from'),
      without: '<regexp',
    },
    'a missing snapshot': against('x', 'none', [
      'There is no snapshot "none"',
      'run with CUCUMBER_FS_UPDATE=1',
    ]),
    'a name that leaves the directory': against('x', '../test.feature', 'does not lead to anything inside'),
    'an absolute name': against('x', '$TEST_DIR/x', 'does not lead to anything inside'),
    'a directory': {
      steps: steps(...TREE, 'Then directory "." should match snapshot "tree" ignoring "*.log"'),
    },
    'a file too many': {
      steps: steps(...TREE, 'Then directory "." should match snapshot "tree"'),
      fails: 'x.log',
    },
    'an empty directory too few': {
      steps: steps(
        ...TREE,
        'And there is no directory "empty"',
        'Then directory "." should match snapshot "tree" ignoring "*.log"',
      ),
      fails: 'empty',
    },
    output: onDisk(
      [
        'When I run `echo hello`',
        'Then the output should match snapshot "hello"',
        'And the stderr should match snapshot "hello"',
      ],
      'The stderr differs',
    ),
    'the output of one command': onDisk(
      [
        'When I run `echo hello`',
        'And I run `true`',
        'Then the stdout from "true" should match snapshot "hello"',
      ],
      'differs',
    ),
    'output waits for the end': onDisk(
      [
        'When I run `sh -c "echo hello; sleep 0.1; echo more"` interactively',
        'Then the output should match snapshot "hello"',
      ],
      '+more',
    ),
  },
} satisfies CaseTable
