// Node 20's test runner takes no globs, and not every shell expands them. Arguments narrow the run by path.
import { spawnSync } from 'node:child_process'
import { testFiles } from './test-files.js'

const files = testFiles(process.argv.slice(2))
const flags = ['--import', 'tsx', '--test', '--test-reporter=spec', '--test-concurrency=2']
process.exitCode = spawnSync(process.execPath, [...flags, ...files], { stdio: 'inherit' }).status ?? 1
