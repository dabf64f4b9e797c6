import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'

export const ROOT = join(import.meta.dirname, '..')

/** A scratch directory in which real Cucumber runs. */
export class Project {
  dir = mkdtempSync(join(tmpdir(), 'cfs-bench-'))

  /** Gives the run's wall time, its peak memory, and what each step took. `root` is the checkout to measure. */
  run(feature, steps, { env, fails = false, root = ROOT } = {}) {
    const support = (name) => join(root, 'bench/steps', `${name}.js`)
    const [path, report] = ['bench.feature', 'report.json'].map((name) => join(this.dir, name))
    writeFileSync(path, `Feature: bench\n${feature}`)
    const imports = steps.flatMap((name) => ['--import', support(name)])
    const args = [
      '--import',
      pathToFileURL(support('peak-memory')).href,
      join(root, 'node_modules/@cucumber/cucumber/bin/cucumber.js'),
      ...imports,
      '--format',
      'summary',
      path,
    ]
    const started = performance.now()
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: this.dir,
      env: { ...process.env, ...env, BENCH_REPORT: report },
      encoding: 'utf8',
      maxBuffer: 2 ** 30,
    })
    const ms = performance.now() - started
    if (status !== Number(fails))
      throw new Error(`Cucumber exited with ${status}:\n${stdout.slice(-2000)}${stderr}`)
    return { ms, ...JSON.parse(readFileSync(report, 'utf8')) }
  }

  /** Directories of 100 files each. */
  writeTree(name, files, content) {
    for (let index = 0; index < files; index++) {
      const directory = join(this.dir, name, `dir-${Math.floor(index / 100)}`)
      if (index % 100 === 0) mkdirSync(directory, { recursive: true })
      writeFileSync(join(directory, `file-${index % 100}.txt`), content)
    }
  }

  remove() {
    rmSync(this.dir, { recursive: true, force: true })
  }
}

/** The tree of `writeTree` as a doc string. */
export function treeText(files, { suffix = '' } = {}) {
  const lines = Array.from({ length: files }, (_, index) => {
    const heading = index % 100 === 0 ? `- dir-${index / 100}:\n` : ''
    return `${heading}    - file-${index % 100}.txt${suffix}`
  })
  return `"""\n${lines.join('\n')}\n"""`
}
