import assert from 'node:assert/strict'
import realFs from 'node:fs'
import { Readable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { pipeline } from 'node:stream/promises'
import { describe, it } from 'node:test'
import { promisify } from 'node:util'
import { expect } from 'chai'
import { unsupported } from '../../src/fs/fs-error.js'
import { basePath, FsManager, memoryFs, osFs, readOnly, type FileSystem } from '../../src/index.js'
import { assertPassed, Host } from '../harness/host.js'
import { isRoot } from '../harness/scratch.js'
import { nodeFsOver, plain, reference, remoteFs, SUBJECTS, type Subject } from './subjects.js'

process.umask(0o022)

async function expectAsNode(
  script: (subject: Subject) => Promise<unknown>,
  names = ['memory'],
): Promise<void> {
  const resultOn = async (subject: Subject) => plain(await script(subject), subject.root)
  for (const name of names)
    expect(await resultOn(SUBJECTS[name]()), name).to.deep.equal(await resultOn(reference()))
}

describe('nodeFs, beside node:fs', { skip: process.platform !== 'linux' }, () => {
  it('has every member', () => {
    const fs = nodeFsOver(memoryFs())
    expect(fs).to.include.keys(Object.keys(realFs).filter((name) => !/Disposable|Utf8Stream/.test(name)))
    expect(fs.promises).to.include.keys(
      Object.keys(realFs.promises).filter((name) => !/Disposable/.test(name)),
    )
  })

  it('words errors alike', () =>
    expectAsNode(
      async ({ fs: { promises }, root }) => {
        const failures = [
          promises.readFile(`${root}/./new`),
          promises.rename(`${root}/file`, `${root}/dir`),
          promises.readdir(`${root}/file`),
          promises.symlink('target', `${root}/file`),
          promises.rmdir(`${root}/dir`),
        ]
        return Promise.all(
          failures.map((call) => call.catch((error) => ({ ...error, message: error.message }))),
        )
      },
      ['memory', 'server'],
    ))

  it('takes relative paths', () =>
    expectAsNode(
      async ({ fs: given, root }) => {
        const start = process.cwd()
        if (given === realFs) process.chdir(root)
        const fs = given === realFs ? given : nodeFsOver(basePath(osFs(), root))
        try {
          const made = fs.mkdirSync('./a/b/', { recursive: true })
          const entries = fs.readdirSync('./dir', { recursive: true, withFileTypes: true })
          return [made, entries, fs.readdirSync('.'), fs.mkdtempSync('t').length, fs.existsSync('dir/..')]
        } finally {
          process.chdir(start)
        }
      },
      ['disk'],
    ))

  it('streams', () =>
    expectAsNode(
      async ({ fs: { createReadStream, createWriteStream, readFileSync, statSync }, root }) => {
        const chunks = Array.from({ length: 300 }, (_, index) => `${index},`.repeat(200))
        const output = createWriteStream(`${root}/big`, { mode: 0o440 })
        await pipeline(Readable.from(chunks), output)
        await pipeline(
          createReadStream(`${root}/big`, { start: 5, end: 70_000 }),
          createWriteStream(`${root}/file`, { flags: 'r+', start: 3 }),
        )
        const missing = await text(createReadStream(`${root}/new`)).catch(({ code }) => code)
        return [
          output.bytesWritten,
          statSync(`${root}/big`),
          readFileSync(`${root}/file`),
          missing,
          output instanceof realFs.WriteStream,
        ]
      },
      ['memory', 'disk', 'copyOnWrite'],
    ))

  it('has file handles', () =>
    expectAsNode(
      async ({ fs: { promises }, root }) => {
        const handle = await promises.open(`${root}/new`, 'w+')
        await handle.writeFile('..........')
        await Promise.all(['a', 'b', 'c', 'd'].map((letter, index) => handle.write(letter, index * 2)))
        await handle.truncate(9)
        const results = [await handle.read(Buffer.alloc(12), 1, 11, 0), await handle.stat()]
        await handle.close()
        await promises.writeFile(`${root}/chunks`, ['61', Buffer.from('b')], 'hex')
        await promises.appendFile(`${root}/chunks`, Readable.from(['c', 'd']) as never)
        return [results, handle.fd, await promises.readFile(`${root}/chunks`)]
      },
      ['memory', 'server'],
    ))

  it('streams from a handle', () =>
    expectAsNode(async ({ fs: { promises }, root }) => {
      const output = await promises.open(`${root}/new`, 'w')
      await pipeline(Readable.from(['one\r\n', 'two']), output.createWriteStream())
      await output.close()
      const input = await promises.open(`${root}/new`)
      const lines: string[] = []
      for await (const line of input.readLines()) lines.push(line)
      await input.close()
      return lines
    }))

  it('takes every form of read, a signal and an async filter', () =>
    expectAsNode(
      async ({ fs, root }) => {
        const fd = await promisify(fs.open)(`${root}/file`, 'r')
        const read = (...args) =>
          new Promise((resolve) =>
            Reflect.apply(fs.read, fs, [
              fd,
              ...args,
              (_, count, buffer) => resolve(buffer.subarray(0, count)),
            ]),
          )
        const pieces = [await read({ buffer: Buffer.alloc(2) }), await read(Buffer.alloc(3)), await read()]
        await promisify(fs.close)(fd)
        const aborted = await fs.promises
          .readFile(`${root}/file`, { signal: AbortSignal.abort() })
          .catch(({ name }) => name)
        await fs.promises.cp(`${root}/dir`, `${root}/copy`, {
          recursive: true,
          filter: async (from) => !from.endsWith('deep'),
        })
        return [pieces, aborted, await fs.promises.readdir(`${root}/copy`, { recursive: true })]
      },
      ['memory', 'server'],
    ))

  it('enforces modes for an ordinary user', { skip: isRoot }, () =>
    expectAsNode(async ({ fs: { promises }, root }) => {
      const path = `${root}/file`
      await promises.chmod(path, 0)
      const calls = [
        promises.access(path, 4),
        promises.open(path),
        promises.open(path, 'a'),
        promises.truncate(path),
      ]
      return Promise.all(calls.map((call) => call.catch(({ code }) => code)))
    }),
  )
})

describe('nodeFs', () => {
  it('refuses synchronous calls and streams on a server, existsSync among them', async () => {
    const fs = nodeFsOver(remoteFs())
    await fs.promises.writeFile('/a', 'text')
    for (const name of ['existsSync', 'readFileSync', 'statSync', 'createReadStream', 'createWriteStream']) {
      assert.throws(() => fs[name]('/a'), {
        code: 'ENOTSUP',
        message: new RegExp(`the server is not local.*fs.promises.*${name}`),
      })
    }
  })

  it('passes on what a backend cannot do, and a lost connection', async () => {
    const lost = Object.assign(new Error('the line is down'), { code: 'ECONNRESET' })
    const backend: FileSystem = {
      ...remoteFs(),
      symlink: (_, path) => Promise.reject(unsupported({ name: 'the server' }, 'symlink', path)),
      stat: () => Promise.reject(lost),
    }
    const fs = nodeFsOver(backend)
    await assert.rejects(fs.promises.symlink('a', 'b'), {
      code: 'ENOTSUP',
      message: "ENOTSUP: the server does not support symlink, symlink 'a' -> 'b'",
    })
    await assert.rejects(promisify(fs.exists)('a'), lost)
    assert.throws(() => fs.watch('.'), { code: 'ENOTSUP' })
  })

  it('tells that a read-only filesystem cannot be written', () => {
    const memory = memoryFs()
    nodeFsOver(memory).writeFileSync('/a', 'text')
    const fs = nodeFsOver(readOnly(memory))
    fs.accessSync('/a', fs.constants.R_OK)
    assert.throws(() => fs.accessSync('/a', fs.constants.W_OK), { code: 'EROFS' })
    assert.throws(() => fs.openSync('/a', 'r+'), { code: 'EROFS' })
  })

  it('does not go by the umask', () => {
    const { fs, root } = SUBJECTS.disk()
    process.umask(0o077)
    fs.writeFileSync(`${root}/a`, '')
    fs.mkdirSync(`${root}/b`)
    process.umask(0o022)
    expect(['a', 'b'].map((name) => realFs.statSync(`${root}/${name}`).mode & 0o777)).to.deep.equal([
      0o644, 0o755,
    ])
  })

  it('lets timers run during a loop of calls', async () => {
    const { promises } = nodeFsOver(memoryFs())
    setTimeout(() => void promises.writeFile('/ready', ''), 1)
    let rounds = 0
    while ((await promises.readdir('/')).length === 0) expect(++rounds).to.be.below(100_000)
  })

  it('refuses an unknown name at once', () => {
    expect(() => new FsManager().nodeFs('men')).to.throw(/"men".*mem/s)
  })

  it('follows the scenario, and what it does is not undone', async () => {
    const host = Host.with(
      '{}',
      `const [{ writeFileSync }, memory] = [files.nodeFs(), files.nodeFs('mem')]
       When('the app writes {string}', (path) => writeFileSync(path, 'by the app'))
       When('the app caches {string}', (path) => memory.promises.writeFile(path, 'cached'))
       When('the app prints', () => { memory.writeSync(1, 'printed by the app') })`,
    )
    const outcome = await host.play(`
      @fs:mem
      Scenario: in memory
        Given there is a directory "/work"
        When I change current directory to "/work"
        And the app writes "a.txt"
        Then there should be a file "/work/a.txt"

      Scenario: on the disk, beside a fresh memory
        When the app writes "lasting.txt"
        And the app caches "b.txt"
        And the app prints
        Then there should be only these files in "/" in "mem" fs:
          """
          - b.txt
          """
    `)
    assertPassed(outcome)
    expect(outcome.output).to.include('printed by the app')
    expect(realFs.readFileSync(host.path('lasting.txt'), 'utf8')).to.equal('by the app')
    expect(realFs.existsSync(host.path('a.txt'))).to.equal(false)
  })
})
