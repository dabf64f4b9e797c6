import { spawnSync } from 'node:child_process'
import { resolve } from 'node:path'

const cucumber = resolve('node_modules/@cucumber/cucumber/bin/cucumber.js')

for (const [name, where] of Object.entries({ os: 'on the disk', mem: 'in memory' })) {
  console.log(`\nexamples/site-builder, ${where}:`)
  const env = { ...process.env, CUCUMBER_FS_DEFAULT: name }
  const { status } = spawnSync(process.execPath, [cucumber], {
    cwd: 'examples/site-builder',
    env,
    stdio: 'inherit',
  })
  if (status !== 0) process.exitCode = 1
}
