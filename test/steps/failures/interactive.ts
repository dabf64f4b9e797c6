import { doc, onDisk, type CaseTable } from '../../harness/cases.js'

const start = (program: string, how: string) => `When I run \`sh $TEST_DIR/${program}.sh\` ${how}`
const GREET = start('greet', 'interactively')
const GREET_TTY = start('greet', 'in a terminal')
const SERVE = [start('serve', 'in background'), 'And I wait for output to contain "ready"']
const TWO = ['When I run `echo one`', 'And I run `echo two`']

export default {
  options: `preset: 'cli', commandTimeout: 1500`,
  support: `import { setDefaultTimeout } from '@cucumber/cucumber'\nsetDefaultTimeout(3000)
    When('I record a run without its output', () => files.record({ status: 0, stdout: null, stderr: null }))`,
  files: {
    'greet.sh': 'printf "Name? "; read name; sleep 0.1; echo "Hello, $name"; echo bye >&2; exit 3',
    'serve.sh': `trap 'echo reloaded' HUP; trap 'echo stopping; exit 0' TERM; echo ready; while :; do sleep 0.02; done`,
    'ticks.sh': 'while read line; do echo built; done',
    'late.sh': 'sleep 0.2; echo oops',
    'keys.js': `process.stdin.setRawMode?.(true); console.log('keys?')
      process.stdin.on('data', (data) => (data[0] === 113 ? process.exit() : console.log(data.toString('hex'))))`,
  },
  cases: {
    'a prompt is answered on a pipe': onDisk([
      GREET,
      'And I answer "Name?" with "Ada"',
      'Then it should fail with "Hello, Ada"',
    ]),
    'a prompt is answered in a terminal': onDisk([
      GREET_TTY,
      'And I type "Ada"',
      `Then the screen should contain:\n${doc('Name? Ada', 'Hello, Ada')}`,
      'And the exit status should be 3',
    ]),
    'what the terminal echoes is not output': onDisk(
      [
        'When I run `sh -c "read x; echo done"` in a terminal',
        'And I type "secret"',
        'Then the output should contain "secret"',
      ],
      ['does not contain', 'screen:\n    | secret'],
    ),
    'a positive check waits for its text': onDisk([
      GREET,
      'And I type "Ada"',
      'Then the stdout should contain "Hello"',
    ]),
    'a negative check waits for the end': onDisk(
      [start('late', 'interactively'), 'Then the output should not contain "oops"'],
      'It does, here',
    ),
    'so does a check for no output': onDisk(
      [start('late', 'in a terminal'), 'Then the output should not contain anything'],
      '| oops',
    ),
    'an exact check waits for the end': onDisk(
      [
        'When I run `sh -c "echo a; sleep 0.2; echo b"` interactively',
        'Then the output should contain exactly "a"',
      ],
      'differs from',
    ),
    'a status that never comes': onDisk(
      [GREET, 'Then the exit status should not be 0'],
      ['did not end within 1.5 seconds', 'is still running', '| Name?'],
    ),
    'within sets the limit of a status check': onDisk(
      ['When I run `sleep 1` in background', 'Then within 0.1 seconds the exit status should be 0'],
      'After 0.1 seconds: The command has not ended',
    ),
    'a wait reads only what is new': onDisk(
      [
        start('ticks', 'interactively'),
        'And I type "a"',
        'And I wait for output to contain "built"',
        'And I wait for output to contain "built"',
      ],
      ['After 1.5 seconds', 'only in what an earlier wait has read'],
    ),
    'each wait takes one match': onDisk([
      'When I run `sh -c "echo built; echo built"` in background',
      'And I wait for output to contain "built"',
      `And I wait for stdout to contain:\n${doc('built')}`,
    ]),
    'a wait passes over what the other stream had before': onDisk(
      [
        'When I run `sh -c "echo error >&2; sleep 0.3; echo ready"` in background',
        'And I wait for output to contain "ready"',
        'And I wait for output to contain "error"',
      ],
      'only in what an earlier wait has read',
    ),
    'a wait fails when the program ends': onDisk(
      [GREET, 'And I type "x"', 'And I wait for stderr to contain "Hello"'],
      ['The command ended', 'exited with status 3'],
      'After',
    ),
    'no typing to a command that has ended': onDisk(
      ['When I run `true`', 'And I type "x"'],
      ['has ended, so it takes no input', 'interactively'],
    ),
    'no typing after stdin is closed': onDisk(
      [...SERVE, 'And I close the stdin stream', 'And I type "x"'],
      'is closed',
    ),
    'input from a doc string': onDisk([
      `When I run \`wc -l\` with input:\n${doc('a', 'b')}`,
      'Then it should pass with "2"',
    ]),
    'input from a file': onDisk([
      'Given there is a file "big" of 1 MiB',
      'When I run `wc -c` interactively',
      'And I pipe in the file "big"',
      'Then it should pass with "1048576"',
    ]),
    'a terminal has no pipe': onDisk(
      [GREET_TTY, 'And I pipe in the file "$TEST_DIR/late.sh"'],
      'has no pipe',
    ),
    'the end of input in a terminal': onDisk([
      'When I run `cat` in a terminal',
      'And I type "a"',
      'And I close the stdin stream',
      'Then it should pass with "a"',
    ]),
    'keys in a terminal': onDisk([
      'When I run `node $TEST_DIR/keys.js` in a terminal',
      ...['Down', 'Enter', 'escape', 'Ctrl+A', 'Backspace', 'Shift+Tab', 'q'].map(
        (key) => `And I press the "${key}" key`,
      ),
      `Then it should pass with exactly:\n${doc('keys?', '1b5b42', '0d', '1b', '01', '7f', '1b5b5a')}`,
    ]),
    'an unknown key': onDisk([GREET, 'And I press the "Dwon" key'], 'Down'),
    'Ctrl+C in a terminal': onDisk([
      'When I run `sleep 9` in a terminal',
      'And I press the "Ctrl+C" key',
      'Then the command should be killed by "INT"',
    ]),
    'Ctrl+C on a pipe': onDisk([
      'When I run `sleep 9` interactively',
      'And I press the "Ctrl+C" key',
      'Then the command should be killed by "SIGINT"',
    ]),
    'a signal in a terminal is not status 0': onDisk(
      ['When I run `sh -c "kill -KILL $$"` in a terminal', 'Then it should pass'],
      'was killed by SIGKILL',
    ),
    'a missing program in a terminal': onDisk(
      ['When I run `no-such-program` in a terminal'],
      'was not found',
    ),
    'a missing interpreter in a terminal': onDisk(
      [
        'Given there is a file "x" with content "#!/no/such"',
        'And file "x" permission is 0755',
        'When I run `./x` in a terminal',
      ],
      'interpreter on its #! line',
    ),
    'the terminal is 80 by 24': onDisk([
      'When I run `stty size` in a terminal',
      'Then it should pass with "24 80"',
    ]),
    ...Object.fromEntries(
      Array.from({ length: 10 }, (_, round) => [
        `the end of a quick program's output arrives, round ${round}`,
        onDisk([
          'When I run `seq 1 5000` in a terminal',
          String.raw`Then it should pass with "\n4999\n5000"`,
        ]),
      ]),
    ),
    'a terminal has one stream': onDisk(
      [GREET_TTY, 'And I type "x"', 'Then the stderr should not contain "bye"'],
      'Cannot tell: a terminal mixes',
    ),
    'nor is its text known to be stdout': onDisk(
      [GREET_TTY, 'And I type "x"', 'Then the stdout should contain "bye"'],
      'Cannot tell',
    ),
    'what was erased is not on the screen': onDisk(
      [
        String.raw`When I run ${'`'}printf 'old\r\033[Knew'${'`'} in a terminal`,
        'Then the output should contain "old"',
        'And the screen should contain "old"',
      ],
      ['The screen does not contain', 'screen:\n    | new'],
    ),
    'a wrapped line is one line': onDisk([
      `When I run \`echo ${'x'.repeat(78)} wrapped\` in a terminal`,
      'Then the screen should contain "x wrapped"',
    ]),
    'a blank screen is no evidence': onDisk(
      [start('late', 'in a terminal'), `Then the screen should not contain:\n${doc('oops')}`],
      'should not contain',
    ),
    'a pipe has no screen': onDisk([GREET, 'Then the screen should not contain "x"'], 'has no screen'),
    'a server is signalled and stopped, past a later command': onDisk([
      ...SERVE,
      'And I run `false`',
      'And I send the signal "HUP" to the command started last',
      'And I wait for output to contain "reloaded"',
      'Then the command should be running',
      'When I stop the command',
      'Then it should pass with "stopping"',
      'And the command should not be running',
    ]),
    'one of two servers is stopped by name': onDisk([
      'When I run `sleep 8` in background',
      'And I run `sleep 9` in background',
      'And I terminate the command "sleep 8"',
      'Then the command should be killed by "TERM"',
      'And the command "sleep 9" should be running',
    ]),
    'a signal that was handled': onDisk(
      [...SERVE, 'And I terminate the command', 'Then the command should be killed by "TERM"'],
      ['should be killed by SIGTERM', 'exited with status 0'],
    ),
    'a command that is dying is not running': onDisk(
      ['When I run `sh -c "sleep 0.05; exit 1"` in background', 'Then the command should be running'],
      'exited with status 1',
    ),
    'a command that runs on': onDisk([...SERVE, 'Then the command should not be running'], 'did not end'),
    'an unknown signal': onDisk([...SERVE, 'And I send the signal "HOP" to the command'], 'HUP'),
    'a server in the background is read as far as it has come': onDisk([
      ...SERVE,
      'Then the output should not contain "stopping"',
    ]),
    'one command alone': onDisk(
      [...TWO, 'Then the output from "echo one" should contain "two"'],
      'does not contain',
      'echo two',
    ),
    'one command, exactly': onDisk(
      [...TWO, `Then the stdout from "echo two" should not contain exactly:\n${doc('two')}`],
      'should not contain exactly',
    ),
    'one command, by regexp': onDisk(
      [...TWO, 'Then output from "echo two" should match /one/'],
      'does not match',
    ),
    'one command is not silent': onDisk(
      [...TWO, 'Then the stdout from "echo one" should not contain anything'],
      '| one',
    ),
    'the latest run counts': onDisk([
      'When I run `ls`',
      'And there is a file "a"',
      'And I run `ls`',
      'Then the output from "ls" should contain exactly "a"',
    ]),
    'a command that never ran': onDisk(
      [...TWO, 'Then the output from "echo" should not contain "x"'],
      'only "echo one" and "echo two"',
    ),
    'a check of files waits for the work to end': onDisk(
      [
        'When I run `sh -c "read x; sleep 0.2; touch made"` interactively',
        'And I type "n"',
        'Then there should be no file "made"',
      ],
      'should not exist',
    ),
    'and cannot tell while it goes on': onDisk(
      [start('ticks', 'interactively'), 'And I type "a"', 'Then there should be no file "made"'],
      'may yet write files',
    ),
    'unless a wait has seen it done': onDisk([
      start('ticks', 'interactively'),
      'And I type "a"',
      'And I wait for output to contain "built"',
      'Then there should be no file "made"',
    ]),
    'being stopped is not failing': onDisk(
      ['When I run `cat` interactively', 'And I stop the command', 'Then it should fail'],
      ['a step stopped it', 'killed by "TERM"'],
    ),
    'a password that the terminal shows': onDisk(
      [
        'When I run `sh -c "read x"` in a terminal',
        'And I type "hunter2"',
        'Then the output should not contain "hunter2"',
      ],
      'The screen shows it',
    ),
    'half a line is not a whole one': onDisk(
      [
        'When I run `sh -c "printf 1; sleep 0.2; echo 0"` interactively',
        'Then the output should match /^1$/',
      ],
      'does not match',
    ),
    'a server that dies at once': onDisk(
      [
        'When I run `sh -c "sleep 0.05; echo oops >&2"` in background',
        'Then the stderr should not contain anything',
      ],
      '| oops',
    ),
    'a wait passes over a command that was stopped': onDisk([
      start('serve', 'in background'),
      'And I run `sleep 8` in background',
      'And I stop the command',
      'And I wait for output to contain "ready"',
    ]),
    'a stream that was not captured': onDisk(
      ['When I record a run without its output', 'Then the output should not contain "x"'],
      'Cannot tell',
    ),
    'variables are set and unset': onDisk([
      'Given I set the environment variables to:\n| variable | value |\n| A | 1 |\n| B | 2 |',
      'And I set the environment variables to:\n| C | 3 |',
      'And I unset the environment variable "B"',
      `When I run \`sh -c 'echo "$A-$B-$C-$variable"'\``,
      'Then the output should contain exactly "1--3-"',
    ]),
    'the option sets the time limit': onDisk(
      [`When I run the following script:\n${doc('sleep 9')}`],
      ['stopped after 1.5 seconds', 'commandTimeout'],
    ),
  },
} satisfies CaseTable
