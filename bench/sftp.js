// How long a tree of 1,000 files takes to check over SFTP at 20 ms a round trip.
// It uses ssh2's server, in this process, or OpenSSH under `.ci/with-sshd`.
import { register } from 'tsx/esm/api'

const FILES = 1000
const ROUND_TRIP_MS = 20
const RUNS = 3

async function loadSources() {
  const loader = register({ namespace: 'bench-sftp' })
  const modules = [
    'src/sftp',
    'src/check/target',
    'src/check/tree',
    'src/path/absolute-path',
    'src/tree/parse-tree',
    'test/harness/loopback',
    'test/harness/scratch',
    'test/harness/sftp-server',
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
export async function benchSftp() {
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
        const place = directories > 1 ? `${directories} directories` : 'one directory'
        figures.push({
          work: `${sshd ? 'OpenSSH' : 'ssh2'}: ${contents ? 'content' : 'names'} of 1,000 files in ${place}`,
          ms,
        })
      }
    }
    return figures
  } finally {
    await Promise.all([proxy.close(), server.close()])
  }
}
