import { doc, type Case, type CaseTable } from '../../harness/cases.js'

const script = (...lines: string[]) => `When I run the following script:\n      ${doc(...lines)}`
const onDisk = (steps: string[], fails?: Case['fails'], without?: Case['without']): Case => ({
  only: 'os',
  steps: steps.join('\n'),
  fails,
  without,
})

const NOISY = 'When I run `sh -c "echo out; echo err >&2; exit 3"`'
const TRANSCRIPT = `
  \`sh -c "echo out; echo err >&2; exit 3"\` exited with status 3.
    stdout:
      | out
    stderr:
      | err`
const afterNoise = (step: string, said: string): Case => onDisk([NOISY, `Then ${step}`], [said, TRANSCRIPT])

const flood = (megabytes: number) => `yes 123456789 | head -c ${megabytes}000000`
const TOO_MUCH = script('echo first', flood(140), 'echo buried', flood(10), 'echo last')
const FLOODED = /[^]{5000}/

export default {
  options: `vocabularies: ['native', 'aruba', 'commands'], variables: { ODD: 'a "b"; $(touch hit) \\'c', UNSET: () => undefined }`,
  support: `
    import { setDefaultTimeout } from '@cucumber/cucumber'
    setDefaultTimeout(3000)
    Then('the process has no {word}', (name) => assert.equal(process.env[name], undefined))`,
  cases: {
    'another status': afterNoise('the exit status should be 0', 'The exit status should be 0.'),
    'that status': afterNoise('the exit status should not be 3', 'should not be 3.'),
    'no pass': afterNoise('it should pass', 'should be 0.'),
    'the right text with the wrong status': afterNoise('it should pass with "out"', 'should be 0.'),
    'the right status with the wrong text': afterNoise('it should fail with "other"', 'does not contain'),
    'only a part': afterNoise(`it should fail with exactly:\n      ${doc('out')}`, 'differs from'),
    'a placeholder in output': afterNoise(
      'the stdout should contain "o<regexp:.*/>"',
      'write: should match /regexp/',
    ),
    'the wrong stream': afterNoise('the stdout should contain "err"', 'The stdout does not contain'),
    'unwanted text': afterNoise(
      `stderr should not contain:\n      ${doc('rr')}`,
      'It does, here:\n\n  | err',
    ),
    'exactly that': afterNoise('the stdout should not contain exactly "out"', 'should not contain exactly'),
    'no match': afterNoise('the output should match /^ut/', 'does not match /^ut/'),
    'a match': afterNoise('the output should not match /^e.r$/', 'should not match /^e.r$/'),
    'some output': afterNoise('the stderr should not contain anything', 'should not contain anything'),
    'a final newline is sought too': afterNoise(
      String.raw`the output should contain "ou\n"`,
      'does not contain, at the end of a line',
    ),
    'a stream starts a line and ends one': onDisk(
      [
        script('printf done; printf "error: boom" >&2'),
        'Then the output should match /^done$/',
        String.raw`And the output should contain "done\n"`,
        String.raw`And the output should contain "boom\n"`,
        'And the output should contain exactly "doneerror: boom"',
        'And the output should not match /^error/',
      ],
      'It does, here:\n\n  | error: boom',
    ),
    'and so does a command': onDisk(
      ['When I run `printf 1`', 'And I run `printf 2`', 'Then the stdout should not match /^2/'],
      'It does, here:\n\n  | 2',
    ),
    'but no newline is found between them': onDisk(
      ['When I run `printf 1`', 'And I run `printf 2`', String.raw`Then the output should contain "1\n2"`],
      'does not contain',
    ),
    'UTF-16 with a mark': onDisk(
      [
        script(String.raw`printf '\377\376e\0r\0r\0\351\0'`),
        'Then the output should not contain "café"',
        'And the output should not contain "erré"',
      ],
      'It does, here:\n\n  | erré',
    ),
    'UTF-16 without a mark': onDisk(
      [
        script(String.raw`printf 'e\0r\0r\0'`),
        'Then the output should not contain "warning"',
        'And the output should not contain "err"',
      ],
      ['Cannot tell', 'iconv'],
    ),
    'ASCII after UTF-16': onDisk(
      [script(String.raw`printf '\377\376a\0'; echo error`), 'Then the output should not contain "error"'],
      'Cannot tell',
    ),
    'a stray byte matters only beyond ASCII': onDisk(
      [
        script(String.raw`printf 'caf\351 ok'`),
        'Then the output should contain "ok"',
        'And the output should not match /error/',
        'And the output should not contain "café"',
      ],
      'Cannot tell',
    ),
    'no failure': onDisk(['When I run `true`', 'Then it should fail'], 'should not be 0'),
    'no success': onDisk([NOISY.replace('I run', 'I successfully run')], TRANSCRIPT),
    'a signal': onDisk(
      [script('kill -TERM $$'), 'Then the exit status should be 0'],
      'was killed by SIGTERM',
    ),
    'it reads only the last command': onDisk(
      [NOISY, 'And I run `true`', 'Then it should pass with "out"'],
      'does not contain',
    ),
    'one silent command does not excuse another': onDisk(
      [NOISY, 'And I run `true`', 'Then the output should not contain anything'],
      [TRANSCRIPT, '`true` exited with status 0.'],
    ),
    'an operator without a shell': onDisk(
      ['When I run `echo a > b`', 'Then the output should not contain anything'],
      'so ">" was plain text',
    ),
    ...Object.fromEntries(
      [
        'the exit status should not be 1',
        'it should fail',
        'the output should not contain "x"',
        'the stderr should not contain anything',
      ].map((step) => [`${step}, before any command`, onDisk([`Then ${step}`], 'No command has run')]),
    ),

    'an unknown program': onDisk(
      ['When I run `no-such-tool -v`'],
      'The program "no-such-tool" was not found',
    ),
    'a PATH that counts on a shell': onDisk(
      ['Given I set the environment variable "PATH" to "$CWD/bin:$PATH"', 'When I run `ls`'],
      'PATH holds "$PATH" as written',
    ),
    'an unknown path': onDisk(['When I run `bin/tool`'], 'there is no file "$CWD/bin/tool"'),
    'a program in the working directory': onDisk(
      ['Given an empty file "tool"', 'When I run `tool`'],
      './tool',
    ),
    'a file that is not executable': onDisk(
      ['Given an empty file "tool"', 'When I run `./tool`'],
      'not executable',
    ),
    'a missing interpreter': onDisk(
      [`Given an executable "tool" with:\n      ${doc('#!/no/such/shell')}`, 'When I run `./tool`'],
      'the interpreter on its #! line was not found',
    ),
    'a working directory that is gone': onDisk(
      ['Given a directory "d"', 'And I cd to "d"', 'And I run `rmdir ../d`', 'When I run `true`'],
      'is gone',
    ),
    'an open quote': onDisk(["When I run `echo it's`"], "a ' that is never closed"),
    'no command': onDisk(['When I run ` `'], 'The command is empty'),
    'no time': onDisk(['When I run `true` for up to 0 seconds'], 'Give it more time'),
    'a bad name': onDisk(['Given I set the environment variable "A=B" to "c"'], 'cannot name'),
    'a command in memory': { only: 'mem', steps: 'When I run `true`', fails: 'A process sees only the disk' },
    'a script in memory': { only: 'mem', steps: script('true'), fails: 'default filesystem is "mem"' },
    'a script that uses a variable without a value': onDisk([script('echo ${UNSET}')], '$UNSET is undefined'),

    'too slow': onDisk(
      ['When I run `sh -c "echo so far; sleep 600"` for up to 1 second'],
      ['did not finish in time', 'was stopped after 1 second', '| so far'],
    ),
    "slower than Cucumber's timeout": onDisk(['When I successfully run `sleep 3.2`']),
    'endless output': onDisk(['When I run `yes` for up to 1 second'], 'did not finish in time', FLOODED),
    '100 MB are all read': onDisk([
      script(flood(50), 'echo buried', flood(50)),
      'Then it should pass with "buried"',
      'And the output should not contain "absent"',
    ]),
    '100 MB on one line do not flood the report': onDisk(
      [script('head -c 100000000 /dev/zero | tr "\\0" x'), 'Then the output should contain exactly "x"'],
      'It has 100,000,000 characters, expected 1.',
      FLOODED,
    ),
    'what was dropped is no evidence': onDisk(
      [
        TOO_MUCH,
        'Then the output should contain "first"',
        'And the output should contain "last"',
        'And the stderr should not contain "buried"',
        'And the output should not contain "buried"',
      ],
      ['Cannot tell', '| first', '| last'],
      FLOODED,
    ),
    'escape codes do not reach the terminal': onDisk(
      [script(String.raw`printf 'a\bb\0'`), 'Then it should fail'],
      String.raw`| a\x08b\x00`,
    ),

    'a value is never syntax': onDisk([
      'When I run `printf [%s] $ODD "$ODD" \\$ODD $$ODD`',
      'Then the output should contain exactly "[$ODD][$ODD][$$ODD][$$ODD]"',
      script('printf %s "$ODD"', "printf %s '$ODD $$CWD $$' > text"),
      'Then it should pass with "$ODD"',
      'And the file "text" should match /^[$]ODD [$][$]CWD [$][$]$/',
      'And the file "hit" should not exist',
    ]),
    'a program is called what the step calls it': onDisk([
      'When I run `cat gone`',
      'Then the stderr should match /^cat: gone/',
    ]),
    'the streams can be opened by name': onDisk([
      script('echo a > /dev/stdout', 'echo b > /dev/stderr', 'echo c > /dev/stdout'),
      String.raw`Then the output should contain exactly "a\nc\nb"`,
    ]),
    'a setting is for commands alone': onDisk([
      'Given I set the environment variable "ONLY_HERE" to "1"',
      'When I successfully run `printenv ONLY_HERE`',
      'Then the process has no ONLY_HERE',
    ]),
    'and does not reach the next scenario': onDisk([
      'When I run `printenv ONLY_HERE`',
      'Then it should fail',
    ]),
    "a PATH of the scenario's own, and tools from further up": onDisk([
      `Given an executable "bin/tool" with:\n      ${doc('#!/bin/sh', 'command -v esbuild')}`,
      'And I set the environment variable "PATH" to "$CWD/bin"',
      'When I run `tool`',
      'Then it should pass with "node_modules/.bin/esbuild"',
    ]),
  },
} satisfies CaseTable
