import type { IWorld } from '@cucumber/cucumber'
import { withoutGroups, type Step } from '../steps/step.js'
import { notice } from '../support/notice.js'
import { expandHostStep, mentionsVariable } from './expand-host-step.js'
import { scenarioOf, stepOf, type PickleStep } from './gherkin.js'
import { isTimeout } from './late-calls.js'
import { loadCucumber } from './load-cucumber.js'
import type { Run } from './run.js'

/** Clean-up is never cut short. Backends that can hang have time limits of their own. */
const NO_TIMEOUT = { timeout: -1 }

/** A host's own World need not have kept these. */
type World = Partial<Pick<IWorld, 'attach' | 'log'>>

export function registerWithCucumber(run: Run, steps: readonly Step[], expandInAllSteps: boolean): void {
  const cucumber = loadCucumber()
  let current: PickleStep | undefined
  let hasTimedOut = false
  let putStepBack: ReturnType<typeof expandHostStep> | undefined

  cucumber.BeforeAll(NO_TIMEOUT, () => run.begin())
  cucumber.AfterAll(NO_TIMEOUT, () => run.end())

  cucumber.Before({ ...NO_TIMEOUT, name: 'cucumber-fs: set up' }, function (this: World, hook) {
    run.lateCalls.unmark(this)
    hasTimedOut = false
    return run.beginScenario({
      ...scenarioOf(hook, run.settings.testDir.resolve(hook.pickle.uri).toString()),
      log: (text) => (this.log ? this.log(text) : notice(text)),
      attach: ({ text, fileName }) => this.attach?.(text, { mediaType: 'text/plain', fileName }),
    })
  })
  cucumber.After({ ...NO_TIMEOUT, name: 'cucumber-fs: clean up' }, function (this: World, { result }) {
    current = undefined
    if (hasTimedOut || isTimeout(result)) run.lateCalls.mark(this, run.current, cucumber.world)
    return run.endScenario(result?.status === cucumber.Status.FAILED)
  })

  cucumber.BeforeStep(NO_TIMEOUT, (hook) => {
    const step = (current = hook.pickleStep)
    const earlierCalls = run.current.beginStep(stepOf(hook, step))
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
    const code = async (): Promise<void> => void (await run.current.runDefinition(step, steps))
    // Cucumber checks the arity. Agreeing with any use lets the step itself say that a doc string is missing.
    const blocks = (): number => (current ? countBlocks(current) : Number(step.block !== undefined))
    Object.defineProperty(code, 'length', { get: blocks })
    // The step reads its own text. Groups would go through the host's parameter types, slow every match,
    // and, where optional, garble the step in the HTML report.
    cucumber.defineStep(
      new RegExp(withoutGroups(step.pattern.source)),
      step.ownDeadline ? NO_TIMEOUT : {},
      code,
    )
  }
}

function countBlocks({ argument }: PickleStep): number {
  return Number(argument?.docString !== undefined) + Number(argument?.dataTable !== undefined)
}
