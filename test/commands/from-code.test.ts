import { describeCases, type Case } from '../harness/cases.js'

const bodies: string[] = []

/** A scenario whose first step is this code. */
function code(body: string, then: string[] = [], fails?: Case['fails'], only: Case['only'] = 'os'): Case {
  return { only, fails, steps: [`When code ${bodies.push(body) - 1} runs`, ...then].join('\n') }
}

const cases = {
  'run gives the result, whatever the status': code(
    String.raw`
    const line = 'sh -c "echo out; echo err >&2; exit 3"'
    const result = { command: line, status: 3, signal: null, stdout: 'out\n', stderr: 'err\n', output: 'out\nerr\n' }
    assert.deepEqual(await files.run(line), result)
    assert.deepEqual(files.commands, [result])`,
    ['Then it should fail with "err"'],
  ),
  'a signal is no status': code(`
    const { status, signal } = await files.run(['sh', '-c', 'kill -HUP $$'])
    assert.deepEqual([status, signal], [null, 'SIGHUP'])`),
  'a line is expanded, and a list is not': code(`
    assert.equal((await files.run('printf %s $CWD')).stdout, files.cwd)
    const { stdout, command } = await files.run(['printf', '[%s]', '$CWD', "a 'b", ''])
    assert.equal(stdout, "[$CWD][a 'b][]")
    assert.equal((await files.run(['sh', '-c', command])).stdout, stdout)`),
  'cwd and env are for one command': code(`
    fs.mkdirSync('sub')
    const show = ['sh', '-c', 'printf %s "$(pwd) $A \${HOME-none}"']
    assert.equal((await files.run(show, { cwd: 'sub', env: { A: '1', HOME: undefined } })).stdout, files.cwd + '/sub 1 none')
    assert.equal((await files.run(show)).stdout, files.cwd + '  ' + process.env.HOME)`),
  'input of any size, also by name, and to a program that does not read it': code(`
    for (const input of ['', 'é', 'x'.repeat(1e6)])
      assert.equal((await files.run('cat /dev/stdin', { input })).stdout, input)
    assert.equal((await files.run('true', { input: Buffer.alloc(1e6) })).status, 0)
    assert.equal((await files.run('cat', { input: 'next' })).stdout, 'next')`),
  'commands that overlap keep their output apart': code(`
    const words = Array.from({ length: 12 }, (_, index) => String(index))
    const results = await Promise.all(words.map((word) => files.run(['printf', word])))
    assert.deepEqual(results.map(({ output }) => output), words)`),
  'too slow': code(
    `await files.run('sleep 60', { timeout: 50 })`,
    [],
    ['pass a timeout', 'after 0.05 seconds'],
  ),
  'a forgotten await': code(`void files.run('no-such-tool')`, [], '"no-such-tool" was not found'),
  'an unknown option': code(`await files.run('true', { stdin: '' })`, [], /option "stdin"/),
  'no time': code(`await files.run('true', { timeout: 0 })`, [], 'milliseconds above 0, not 0'),
  'no command': code(`await files.run(['echo', 1])`, [], 'a string or a list of strings'),
  'no directory': code(`await files.run('true', { cwd: 'no' })`, [], '"$CWD/no" is not a directory'),

  'record works in memory': code(
    String.raw`files.record({ stdout: '\x1b[1mhi\x1b[0m', stderr: Buffer.from('oh'), status: 2 })`,
    ['Then the stdout should contain exactly "hi"', 'And it should fail with "oh"', 'And it should pass'],
    'The command exited with status 2.',
    'mem',
  ),
  'no status is no evidence': code(`files.record({ stdout: 'hi' })`, ['Then it should fail'], 'Cannot tell'),
  'a promise is no result': code(`files.record(Promise.resolve({ status: 0 }))`, [], 'nothing to record'),
  'a list is no output': code(`files.record({ stdout: ['a'] })`, [], 'must be a string or bytes'),

  'env is what commands get': code(
    `
    assert.deepEqual(files.commands, [])
    files.env.ADDED = 1
    delete files.env.HOME
    files.env.PATH = '/first:' + files.env.PATH
    assert.deepEqual(['ADDED' in files.env, 'HOME' in files.env, process.env.ADDED], [true, false, undefined])
    const seen = JSON.parse((await files.run(['node', '-p', 'JSON.stringify(process.env)'])).stdout)
    delete seen[Object.keys(seen).find((name) => name.startsWith('CUCUMBER_FS_COMMAND_'))]
    assert.deepEqual(seen, { ...files.env })
    assert.match(seen.PATH, /^.first:/)`,
    ['And I run `printenv ADDED`', 'Then it should pass with "1"'],
  ),
  'env follows the scenario': code(`assert.deepEqual([env.ADDED, env.PWD], [undefined, files.cwd])`),
}

describeCases('commands from code', {
  options: `vocabularies: ['commands']`,
  support: `
    const { env } = files
    const bodies = [${bodies.map((body) => `async () => {${body}}`).join(',\n')}]
    When('code {int} runs', { timeout: 60_000 }, (index) => bodies[index]())`,
  cases,
})
