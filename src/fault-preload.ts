// Node loads this into each program that a command starts while a scenario has faults.
import { Faults, LOG_VARIABLE } from './node-fs/faults/faults.js'
import { meetFaults } from './node-fs/faults/meet-faults.js'
import { patchNodeFs } from './node-fs/intercept/patch.js'
import { platformFlavor } from './path/flavor.js'
import { existsSync } from './support/real-fs.js'

const logFile = process.env[LOG_VARIABLE]

// A package manager that only starts the program must not fail in its place.
const [, launcher = '', ...args] = process.argv
const onlyLaunches =
  /[\\/]npx(?:-cli\.js)?$/.test(launcher) ||
  (/[\\/](?:p?npm|yarn)(?:-cli)?(?:\.c?js)?$/.test(launcher) &&
    args.some((word) => /^(?:run(?:-script)?|test|start|exec)$/.test(word)))

// The log is gone if the program was started by one that has outlived its scenario.
if (logFile && !onlyLaunches && existsSync(logFile)) {
  const route = { faults: new Faults(), flavor: platformFlavor, cwd: () => process.cwd(), isAway: false }
  route.faults.meetFaults = meetFaults
  route.faults.shareThrough(logFile)
  patchNodeFs(() => route)
}
