import { unlessInvalid } from '../../check/other-readings.js'
import { holds } from '../../fs/real-paths.js'
import { renderEnding } from '../../report/render-commands.js'
import { Commands } from '../../scenario/commands.js'
import { expectInline, type Rewrite } from '../../snapshots/inline/expect-inline.js'
import { notationsIn, type Notations } from '../../snapshots/notation.js'
import type { Updater } from '../../snapshots/updater.js'
import { announce } from '../../support/notice.js'
import { quote } from '../../text/show.js'
import type { StepContext } from '../step-context.js'

/** Gives an update what it needs of this step and its scenario. */
export function updaterOf(context: StepContext): Updater {
  const { scenario, willRetry, expand } = context
  const { ledger, testDir } = scenario.run
  return {
    ledger,
    testDir,
    willRetry,
    expand,
    get scenario() {
      const { name = '', file, line, exampleLine } = context.origin.scenario
      const path = file === undefined ? undefined : testDir.resolve(file)
      const shown = path && (testDir.contains(path) ? path.relativeTo(testDir) : path).toString()
      return `Scenario ${quote(name)}${shown ? ` at ${shown}:${exampleLine ?? line ?? 1}` : ''}`
    },
    tempNames: scenario.temp.made.map(({ path }) => path.name),
    async alone(work) {
      const unlock = await ledger.lock()
      // A step that times out must not hold up the rest of the run.
      scenario.defer(unlock)
      await work().finally(unlock)
    },
    isTemporary: (storage) => scenario.temp.hold(storage),
    wasSetUp: (storage) => scenario.hasChanged(storage),
    isInput: (storage) => scenario.inputs.some((input) => holds(input, storage)),
    release: (at, fsName) => scenario.release(at, fsName),
    announce: (change) => announce(context.log, `CUCUMBER_FS_UPDATE: ${change}${remarkOnCommand(context)}`),
  }
}

/** What a failed or unfinished program left is seldom what the user wants to record. */
function remarkOnCommand({ scenario, onlyCommand }: StepContext): string {
  const commands = scenario.state(Commands)
  const command = onlyCommand === undefined ? commands.started.at(-1) : commands.named(onlyCommand)
  if (!command || command.wasStopped || ('status' in command.ending && command.ending.status === 0)) return ''
  return `\n  Warning: ${command.title} ${renderEnding(command.ending)}. Check that this is the result that you want.`
}

/** Runs a check whose doc string `CUCUMBER_FS_UPDATE=inline` may rewrite. */
export function checkInline(
  context: StepContext,
  written: string,
  check: (content: string) => unknown,
  rewrite: Rewrite,
): Promise<void> {
  const { scenario, step } = context.origin
  const { file, parameters = [] } = scenario
  const docString = file !== undefined && step?.docString ? { ...step.docString, file } : undefined
  return expectInline({ written, docString, parameters, check, rewrite }, updaterOf(context))
}

export function notationsFor(context: StepContext): Notations {
  const { scenario, expand } = context
  const { testDir } = scenario.run
  // On Windows, the rules then take `\` for `/` in the paths that start with these.
  expand('$CWD $TEST_DIR')
  const { cwd } = scenario.mount()
  const temp = scenario.temp.made.map(({ path }) => path)
  const variables = new Map<string, string>()
  // A path as short as /app turns up in text that has nothing to do with it.
  if (testDir.names.length > 1) variables.set(testDir.toString(), '$TEST_DIR')
  for (const name of ['SCENARIO_DIR', 'SCENARIO_HOME']) {
    const value = unlessInvalid(() => expand(`$${name}`))
    if (temp.some((path) => path.toString() === value)) variables.set(value!, `$${name}`)
  }
  if (temp.some((path) => path.contains(cwd))) variables.set(cwd.toString(), '$CWD')
  return notationsIn({
    expand,
    escape: scenario.variables.escape,
    normalize: context.textRules.normalize,
    variables,
    tempDirectories: temp.map((path) => ({ path: path.toString(), name: path.name })),
  })
}
