// How long a tree of 1,000 files takes to check over SFTP at 20 ms a round trip.
// Alone: `node bench/sftp.js` uses ssh2's server, in this process; `.ci/with-sshd node bench/sftp.js` uses OpenSSH.
import { fileURLToPath } from 'node:url'
import { register } from 'tsx/esm/api'

const FILES = 1000
const ROUND_TRIP_MS = 20
const BUDGET_MS = 2000
const RUNS = 3

async function loadSources() {
  const loader = register({ namespace: 'bench-sftp' })
  const modules = [
    'src/sftp',
    'src/check/target',
    'src/check/tree',
    'src/path/absolute-path',
    'src/tree/parse-tree',
    'test/support/loopback',
    'test/support/scratch',
    'test/support/sftp-server',
  ]
  const loaded = await Promise.all(modules.map((name) => loader.import(`../${name}.ts`, import.meta.url)))
  await loader.unregister()
  return Object.assign({}, ...loaded)
}

/** The files, and the tree that describes them. */
function layOut(directories, withContents) {
  const files = {}
  const lines = []
  for (let index = 0; index < FILES; index++) {
    const perDirectory = FILES / directories
    const directory = directories > 1 ? `d${Math.floor(index / perDirectory)}` : ''
    if (directory && index % perDirectory === 0) lines.push(`- ${directory}:`)
    files[`${directory}/f${index}.txt`] = `content ${index}`
    lines.push(`${directory && '  '}- f${index}.txt${withContents ? `: content ${index}` : ''}`)
  }
  return { files, yaml: lines.join('\n') }
}

/** Each time is the median of three checks, and includes connecting and logging in. */
export default async function benchSftp() {
  const lib = await loadSources()
  const sshd = lib.runningSshd()
  const server = sshd ?? (await lib.startSftpServer())
  const proxy = await lib.startProxy(server.port, ROUND_TRIP_MS)

  async function check(root, yaml) {
    const fs = lib.sftpFs(server.url(root, proxy.port), { ...server.options, hostKey: 'any' })
    const target = new lib.Target(fs, lib.AbsolutePath.parse('/', 'posix'), 'the tree')
    const start = performance.now()
    await lib.expectTree(
      target,
      lib.parseTree(yaml, (text) => text),
      { exact: true },
    )
    const ms = Math.round(performance.now() - start)
    await fs.close()
    return ms
  }

  try {
    const figures = []
    for (const directories of [1, 100]) {
      for (const contents of [false, true]) {
        const { files, yaml } = layOut(directories, contents)
        const root = lib.writeFiles(lib.scratch(), files)
        const times = []
        while (times.length < RUNS) times.push(await check(root, yaml))
        const ms = times.toSorted((a, b) => a - b)[Math.floor(RUNS / 2)]
        figures.push({ server: sshd ? 'OpenSSH' : 'ssh2', directories, contents, ms, budgetMs: BUDGET_MS })
      }
    }
    return figures
  } finally {
    await Promise.all([proxy.close(), server.close()])
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const figures = await benchSftp()
  console.table(figures)
  if (figures.some(({ ms }) => ms >= BUDGET_MS)) process.exitCode = 1
}
