// Node 20's test runner takes no globs, and not every shell expands them. Arguments narrow the run by path.
import { spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'

const wanted = process.argv.slice(2)
const files = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .map((name) => join('test', name))
  .filter((file) => file.endsWith('.test.ts'))
  .filter((file) => wanted.length === 0 || wanted.some((part) => file.includes(part)))

if (files.length === 0) throw new Error(`No test file matches ${wanted.join(' or ')}`)

const flags = ['--import', 'tsx', '--test', '--test-reporter=spec', '--test-concurrency=2']
process.exitCode = spawnSync(process.execPath, [...flags, ...files], { stdio: 'inherit' }).status ?? 1
