import { existsSync, readFileSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { expect } from 'chai'
import { isAlive } from '../../src/support/process-identity.js'
import type { Host, RunOptions } from '../harness/host.js'

/** A script that starts children of every kind, and then lists them, and itself, in the file `pids`. */
export const FAMILY = `
  sleep 120 & all="$$ $!"
  (trap '' TERM INT HUP; exec sleep 120) & all="$all $!"
  env -i sleep 120 & all="$all $!"
  all="$all $(setsid sh -c 'sleep 120 >&2 & echo $!')"
  echo $all > "$1/pids.new" && mv "$1/pids.new" "$1/pids"
`

export function survivors(host: Host): number[] {
  const pids = readFileSync(host.path('pids'), 'utf8').trim().split(' ').map(Number)
  expect(pids.length).to.be.at.least(5)
  return pids.filter((pid) => isAlive(pid))
}

export async function until(holds: () => boolean): Promise<void> {
  for (let tries = 0; !holds() && tries < 1500; tries++) await sleep(20)
}

/** Sends the signal to Cucumber while a command runs. */
export async function assertNoneOutlive(host: Host, signal: NodeJS.Signals, options?: RunOptions) {
  const { child, outcome } = host
    .write({ 'family.sh': `${FAMILY}\nwait` })
    .feature('When I run `sh $TEST_DIR/family.sh $TEST_DIR` for up to 100 seconds')
    .start(options)
  await until(() => existsSync(host.path('pids')))
  expect(survivors(host)).to.have.length(5)
  child.kill(signal)
  await outcome
  expect(child.signalCode).to.equal(signal)
  await until(() => survivors(host).length === 0)
  expect(survivors(host)).to.deep.equal([])
}
