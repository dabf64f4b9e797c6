import type { ITestCaseHookParameter, IWorld } from '@cucumber/cucumber'
import { installed } from '../scenario/interceptor.js'
import { withoutGroups, type Step } from '../steps/step.js'
import { pastMockFs } from '../support/mock-fs.js'
import { announce, notice } from '../support/notice.js'
import { withStackLimit } from '../support/stack-limit.js'
import { expandHostStep, mentionsVariable } from './expand-host-step.js'
import { scenarioOf, stepOf } from './gherkin.js'
import { isTimeout } from './late-calls.js'
import { loadCucumber } from './load-cucumber.js'
import type { Run } from './run.js'
import type { HostStep } from './scenario-run.js'

/** Clean-up is never cut short. Backends that can hang have time limits of their own. */
const NO_TIMEOUT = { timeout: -1 }

/** Cucumber parses a whole stack trace to learn where a step is defined. Its own three frames come before ours. */
const FRAMES_TO_DEFINITION = 4

/** A host's own World class may lack `attach` and `log`. */
type World = Partial<Pick<IWorld, 'attach' | 'log'>>

export function registerWithCucumber(run: Run, steps: readonly Step[], expandInAllSteps: boolean): void {
  const cucumber = loadCucumber()
  let stepsBegun = 0
  let hasTimedOut = false
  let putStepBack: ReturnType<typeof expandHostStep> | undefined

  cucumber.BeforeAll(NO_TIMEOUT, () => run.begin())
  cucumber.AfterAll(NO_TIMEOUT, () => run.end())

  cucumber.Before({ ...NO_TIMEOUT, name: 'cucumber-fs: set up' }, function (this: World, hook) {
    run.lateCalls.unmark(this)
    run.leftovers.unmark(this)
    hasTimedOut = false
    stepsBegun = 0
    return run.beginScenario({
      ...scenarioOf(hook, (uri) => run.settings.testDir.resolve(uri).toString()),
      log: (text) => (this.log ? this.log(text) : notice(text)),
      attach: ({ text, fileName }) => this.attach?.(text, { mediaType: 'text/plain', fileName }),
    })
  })
  cucumber.After({ ...NO_TIMEOUT, name: 'cucumber-fs: clean up' }, async function (this: World, hook) {
    const { result } = hook
    if (result?.status === cucumber.Status.UNDEFINED || result?.status === cucumber.Status.AMBIGUOUS)
      await adviseOnUnmatched(run, hook, stepsBegun, steps)
    if (hasTimedOut || isTimeout(result)) run.lateCalls.mark(this, run.current, cucumber.world)
    if (installed.interceptor) run.leftovers.mark(this, run.current, cucumber.world)
    return run.endScenario(result?.status === cucumber.Status.FAILED, {
      hasPassed: result?.status === cucumber.Status.PASSED,
      failure: result?.message,
    })
  })

  cucumber.BeforeStep(NO_TIMEOUT, (hook) => {
    const step = hook.pickleStep
    const call = stepOf(hook, step)
    stepsBegun++
    const earlierCalls = run.current.beginStep(call)
    const misused = withWrongBlock(call, steps)
    if (misused) return Promise.all([earlierCalls, run.current.runDefinition(misused, steps)])
    if (expandInAllSteps && mentionsVariable(step) && !steps.some(({ pattern }) => pattern.test(step.text)))
      putStepBack = expandHostStep(step, run.scenario.variables)
    return earlierCalls
  })
  cucumber.AfterStep(NO_TIMEOUT, ({ result }) => {
    hasTimedOut ||= isTimeout(result)
    putStepBack?.(result)
    putStepBack = undefined
    return run.current.endStep(result?.status === cucumber.Status.FAILED)
  })

  for (const step of steps) {
    const code = (): Promise<unknown> => run.current.runDefinition(step, steps)
    Object.defineProperty(code, 'length', { value: step.block ? 1 : 0 })
    // The step reads its own text. Groups would go through the host's parameter types, slow every match,
    // and, where optional, garble the step in the HTML report.
    const pattern = new RegExp(withoutGroups(step.pattern.source))
    const options = step.ownDeadline ? NO_TIMEOUT : {}
    withStackLimit(FRAMES_TO_DEFINITION, () => cucumber.defineStep(pattern, options, code))
  }
}

/**
 * Our step that this is, if it lacks its doc string or table, or has one too many. Cucumber must not call such a
 * step: it would take the spare parameter for a callback, and crash on the rejected promise.
 */
function withWrongBlock({ text, block }: HostStep, steps: readonly Step[]): Step | undefined {
  const hasBlock = block !== undefined
  // Only the steps that end in a colon take a block, and most uses are right, so few texts are matched again.
  if (text.endsWith(':') === hasBlock) return undefined
  return steps.find((step) => Boolean(step.block) !== hasBlock && step.pattern.test(text))
}

/** Cucumber runs no step hooks for an undefined or ambiguous step, so it is the first one that did not begin. */
async function adviseOnUnmatched(
  run: Run,
  parsed: ITestCaseHookParameter,
  stepsBegun: number,
  steps: readonly Step[],
): Promise<void> {
  const step = parsed.pickle.steps[stepsBegun]
  if (!step) return
  const { adviceOnAmbiguous, adviceOnUndefined } = await pastMockFs(
    () => import('../steps/nearest/advice.js'),
  )
  const adviceOn = String(parsed.result?.status) === 'AMBIGUOUS' ? adviceOnAmbiguous : adviceOnUndefined
  const advice = adviceOn(stepOf(parsed, step), steps)
  if (advice) announce(run.current.host.log, advice)
}
