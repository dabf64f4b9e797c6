import { doc, onDisk, type CaseTable } from '../../harness/cases.js'

const print = (format: string) => `When I run \`sh $TEST_DIR/print.sh ${format}\``
const AB = 'When I run `sh -c "echo a; echo b; exit 1"`'
const summary = (text: string, status: number) => `When I run \`sh -c "echo '${text}'; exit ${status}"\``

export default {
  options: `preset: 'aruba'`,
  files: {
    'print.sh': String.raw`case $1 in red) printf '\033[31mred\033[0m';; json) printf '%s\n' '"a\nb"';; esac`,
  },
  cases: {
    'escapes in a doc string': onDisk([
      AB,
      `Then the output should contain exactly:\n${doc(String.raw`a\nb\n`)}`,
    ]),
    'escapes in a command': onDisk([
      String.raw`When I run ${'`'}printf %s 'a\n\"b\"'${'`'}`,
      `Then the output should contain exactly:\n${doc('a', '"b"')}`,
    ]),
    'an escape finds itself': onDisk([
      print('json'),
      `Then the output should contain exactly:\n${doc(String.raw`"a\nb"\n`)}`,
    ]),
    'a real line end does not find an escape': onDisk(
      [print('json'), `Then the output should contain:\n${doc('a', 'b')}`],
      'does not contain',
    ),
    'escapes in a negative check': onDisk(
      [AB, `Then the output should not contain:\n${doc(String.raw`a\nb`)}`],
      'It does',
    ),
    'ESC is sought as written': onDisk(
      [
        print('red'),
        String.raw`Then the output should contain "\e[31mred"`,
        String.raw`And the output should contain "\e[32mred"`,
      ],
      'does not contain',
    ),
    'a file loses its colour': onDisk([
      `When I run the following commands:\n${doc('sh "$TEST_DIR/print.sh" red > f')}`,
      `Then the file "f" should contain exactly:\n${doc('red')}`,
    ]),
    'a dot spans lines': onDisk([AB, 'Then the output should not match /a.b/'], 'should not match'),
    'a regexp in a doc string': onDisk(
      [
        AB,
        `Then the output should match:\n${doc(String.raw`a.b\Z`)}`,
        `And the output should match:\n${doc('b.a')}`,
      ],
      'does not match',
    ),
    'that of one command': onDisk(
      [AB, 'And I run "echo c"', `Then the output from "echo c" should match:\n${doc('a')}`],
      'does not match',
    ),
    'home is the temp directory': onDisk(
      [
        `When I run \`sh -c 'echo x > "$HOME/f"'\``,
        'Then the file "f" should exist',
        'And the file "~/f" should not exist',
      ],
      'should not exist',
    ),
    'a mocked home': onDisk([
      'Given a directory "d"',
      'And I cd to "d"',
      'And a mocked home directory',
      `When I run \`sh -c 'touch ~/f'\``,
      'Then the file "f" should exist',
    ]),
    'a #! line': onDisk([
      `When I run the following script:\n${doc('#!/usr/bin/env node', 'console.log(6 * 7)')}`,
      'Then it should pass with "42"',
      'And a file matching %r<.> should not exist',
    ]),
    'an interpreter': onDisk([
      `When I run the following script with \`node\`:\n${doc('console.log(6 * 7)')}`,
      'Then it should pass with "42"',
    ]),
    'an empty doc string checks the status': onDisk(
      [AB, `Then it should fail with:\n${doc()}`, `And it should pass with:\n${doc()}`],
      'should be 0',
    ),
    'a missing program is still no orderly failure': onDisk(
      [`When I run the following commands in \`sh\`:\n${doc('no-such-program')}`, 'Then it should fail'],
      'orderly',
    ),
    'a missing file still fails': onDisk(['Then the file "x" should not contain "y"'], 'does not exist'),
    'a check waits for the background': onDisk(
      [
        'When I run `sh -c "sleep 0.1; echo late"` in background',
        'Then the output should not contain "late"',
      ],
      'It does',
    ),
    'stop lets it finish': onDisk([
      'When I run `sh -c "sleep 0.1; echo late"` in background',
      'And I stop the command started last',
      'Then it should pass with "late"',
    ]),
    'the stop signal': onDisk([
      'Given the default aruba stop signal is "USR1"',
      'And I wait 0.05 seconds for a command to start up',
      'When I run `sleep 9` in background',
      'And I terminate the command "sleep 9"',
      'Then the command should be killed by "USR1"',
    ]),
    'stop on a text': onDisk([
      'When I run `sh -c "echo up; exec sleep 9"` in background',
      `And I stop the command if output contains:\n${doc('up')}`,
      'Then the command should be killed by "TERM"',
    ]),
    'the exit timeout': onDisk(
      [
        'Given the aruba exit timeout is 0.1 seconds',
        'And the aruba io wait timeout is 1 second',
        'When I run `sleep 9`',
      ],
      'after 0.1 seconds',
    ),
    'variables grow at both ends': onDisk([
      'Given I set the environment variable "A" to "b"',
      'And I append "c" to the environment variable "A"',
      'And I prepend the values to the environment variables:\n| variable | value |\n| A | a |',
      'When I successfully run "printenv A"',
      'Then the output should contain exactly "abc"',
    ]),
    'executables in a directory': onDisk([
      `Given an executable named "d/tool" with:\n${doc('#!/bin/sh', 'echo found')}`,
      'And I look for executables in "d" within the current directory',
      'When I run `tool`',
      'Then it should pass with "found"',
    ]),
    'every missing line is named': onDisk(
      [AB, 'Then the output should contain all of these lines:\n| a |\n| x |\n| y |'],
      '2 of 3 lines',
    ),
    'no line may be there': onDisk(
      [
        AB,
        'Then the stdout from "sh -c \\"echo a; echo b; exit 1\\"" should not contain all of these lines:\n| a |\n| x |',
      ],
      '1 of 2 lines',
    ),
    'the size': onDisk(
      [AB, 'Then the output should be 4 bytes long', 'And the output should be 3 bytes long'],
      'has 4 bytes, expected 3',
    ),
    '"not" is about the text': onDisk(
      [AB, 'Then it should not fail with "c"', 'And it should not fail with "a"'],
      'should not contain',
    ),
    'and not about the status': onDisk(
      [AB, `Then it should not pass with exactly:\n${doc('c')}`],
      'should be 0',
    ),
    'failing with a regexp': onDisk(
      [
        AB,
        `Then it should fail with regex:\n${doc('a.b')}`,
        `And it should not fail matching:\n${doc('a.b')}`,
      ],
      'should not match',
    ),
    'features that pass': onDisk([summary('2 scenarios (2 passed)', 0), 'Then the features should all pass']),
    'no features at all': onDisk(
      [summary('0 scenarios', 0), 'Then the features should all pass'],
      'does not match',
    ),
    'ten failures are not none': onDisk(
      [summary('9 examples, 10 failures', 0), 'Then the specs should all pass'],
      'does not match',
    ),
    'the number of failures': onDisk(
      [
        summary('12 failures', 1),
        'Then the specs should not pass with 12 failures',
        'And the specs should not pass with 2 failures',
      ],
      'does not match',
    ),
    'tests that pass with other text': onDisk(
      [
        summary('0 failures, 0 errors', 0),
        `Then the tests should pass with regex:\n${doc('0 f.*s')}`,
        `And the tests should pass with:\n${doc('skips')}`,
      ],
      'does not contain',
    ),
    'a mode': onDisk(
      [
        'Given an empty file "f" with mode "0600"',
        'Then the mode of filesystem object "f" should match "0600"',
        'And the mode of filesystem object "f" should not match "0600"',
      ],
      '0600',
    ),
  },
} satisfies CaseTable
