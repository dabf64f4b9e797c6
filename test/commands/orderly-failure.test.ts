import { describeCases, doc, type Case } from '../harness/cases.js'

const script = (...lines: string[]) => `When I run the following script:\n      ${doc(...lines)}`
const run = (line: string) => `When I run \`${line}\``
const program = (...lines: string[]) =>
  `Given an executable "tool" with:\n      ${doc(...lines)}\n${run('./tool')}`
const after = (command: string, fails?: Case['fails'], check = 'it should fail'): Case => ({
  only: 'os',
  skip: process.platform === 'win32',
  steps: `${command}\nThen ${check}`,
  fails,
})

const CRASH = `sh -c 'ulimit -c 0; echo usage; kill -SEGV $$'`
const bySignal = ['SEGV', 'BUS', 'ILL', 'FPE'].flatMap((name) => {
  const crash = `sh -c 'ulimit -c 0; kill -${name} $$'`
  return [
    [`SIG${name}`, after(run(crash), `it crashed with SIG${name}`)],
    [
      `SIG${name} in a script`,
      after(script(`{ ${crash}; } 2>/dev/null`, 'exit $?'), `a crash with SIG${name}`),
    ],
  ] as const
})

describeCases('it should fail', {
  options: `vocabularies: ['native', 'aruba', 'commands']`,
  env: { LC_ALL: 'C' },
  cases: {
    ...Object.fromEntries(bySignal),
    'a crash with the text': after(run(CRASH), 'crashed', 'it should fail with "usage"'),
    'a crash with a doc string': after(run(CRASH), 'crashed', `it should fail with:\n      ${doc('usage')}`),
    'a crash is not "not 0"': after(run(CRASH), 'crashed', 'the exit status should not be 0'),
    'a crash behind a wrapper': after(program('#!/bin/sh', CRASH, 'exit $?'), 'a crash with SIGSEGV'),
    'a crash before the last line': after(script(CRASH, 'false'), 'its shell reported a crash'),
    'a misspelt program': after(script('mytoool --bad'), ['could not find', 'the exit status should be 127']),
    'one whose complaint is hidden': after(script('mytoool 2>/dev/null'), 'could not find'),
    'one whose complaint has the text': after(
      script('mytoool'),
      'could not find',
      'it should fail with "not found"',
    ),
    'one in a pipeline': after(script('mytoool | grep x'), 'could not find'),
    'one under sh -c': after(run('sh -c mytoool'), 'could not find'),
    'one in a script file': after(program('#!/bin/sh', 'mytoool'), 'could not find'),
    // env reports "Permission denied" in place of "not found" if it may not search some directory on PATH.
    'a missing interpreter': after(program('#!/usr/bin/env nodde'), 'a program that it could not'),
    'a program without its mode': after(script('echo true > tool', './tool'), 'could not run'),
    'a syntax error': after(script('if true; then'), 'syntax error'),

    'a plain failure': after(script('echo "config: not found" >&2', 'exit 1')),
    'a missing input': after(script('cat < missing')),
    'a signal that is no crash': after(script('kill -TERM $$')),
    'a program that chooses 139': after(run('node -e process.exitCode=139')),
    'a program that chooses 127': after(program('#!/bin/sh', 'echo "jq: not found" >&2', 'exit 127')),
    'a script that chooses 127': after(script('exit 127')),
    'a script that looks for a program first': after(script('command -v mytoool || exit 2')),
    'a missing program that is meant': after(script('mytoool'), undefined, 'the exit status should be 127'),
    'a crash that is meant': after(script(CRASH, 'exit $?'), undefined, 'the exit status should be 139'),
  },
})
