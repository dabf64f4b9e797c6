import type { ITestCaseHookParameter, IWorld } from '@cucumber/cucumber'
import { runStep } from '../steps/run-step.js'
import { StepContext } from '../steps/step-context.js'
import { withoutGroups, type Block, type Step } from '../steps/step.js'
import { notice } from '../support/notice.js'
import { expandHostStep, mentionsVariable, type PickleStep } from './expand-host-step.js'
import { isTimeout } from './late-calls.js'
import { loadCucumber } from './load-cucumber.js'
import { plainFailure, presentFailure } from './present-failure.js'
import type { Run } from './run.js'

/** Clean-up is never cut short. Backends that can hang have time limits of their own. */
const NO_TIMEOUT = { timeout: -1 }

type Pickle = ITestCaseHookParameter['pickle']
type Current = Pick<ITestCaseHookParameter, 'pickle' | 'gherkinDocument'> & {
  readonly pickleStep: PickleStep
}
/** A host's own World need not have kept these. */
type World = Partial<Pick<IWorld, 'attach' | 'log'>>

export function registerWithCucumber(run: Run, steps: readonly Step[], expandInAllSteps: boolean): void {
  const cucumber = loadCucumber()
  let current: Current | undefined
  let hasTimedOut = false
  let putStepBack: ReturnType<typeof expandHostStep> | undefined

  cucumber.BeforeAll(NO_TIMEOUT, () => run.begin())
  cucumber.AfterAll(NO_TIMEOUT, () => run.end())

  cucumber.Before({ ...NO_TIMEOUT, name: 'cucumber-fs: set up' }, function (this: World, hook) {
    run.lateCalls.unmark(this)
    hasTimedOut = false
    const fail = (error: unknown): never => {
      throw plainFailure(error, placeOf(hook, hook.pickle.astNodeIds[0]))
    }
    try {
      const tags = hook.pickle.tags.map(({ name }) => name)
      return run.beginScenario(tags, () => possiblePaths(hook.pickle))?.catch(fail)
    } catch (error) {
      return fail(error)
    }
  })
  cucumber.After({ ...NO_TIMEOUT, name: 'cucumber-fs: clean up' }, function (this: World, hook) {
    current = undefined
    if (hasTimedOut || isTimeout(hook.result)) run.lateCalls.mark(this, run.scenario, cucumber.world)
    return run
      .endScenario(hook.result?.status === cucumber.Status.FAILED, loggerOf(this))
      .catch((error: unknown) => {
        throw plainFailure(error, placeOf(hook, hook.pickle.astNodeIds[0]))
      })
  })

  cucumber.BeforeStep((hook) => {
    current = hook
    const { pickleStep } = hook
    if (!expandInAllSteps || !mentionsVariable(pickleStep)) return
    if (steps.some(({ pattern }) => pattern.test(pickleStep.text))) return
    putStepBack = expandHostStep(pickleStep, run.scenario.variables)
  })
  cucumber.AfterStep(({ result }) => {
    hasTimedOut ||= isTimeout(result)
    putStepBack?.(result)
    putStepBack = undefined
  })

  for (const step of steps) {
    const code = async function (this: World): Promise<void> {
      const call = current!
      const { pickle, pickleStep } = call
      const context = new StepContext(run.scenario, loggerOf(this), step.role === 'check')
      try {
        const isOutcome = standsUnderThen(pickleStep, pickle)
        const isLast = pickleStep === pickle.steps.at(-1)
        await runStep(
          step,
          { text: pickleStep.text, block: blockOf(pickleStep), isOutcome, isLast },
          context,
          steps,
        )
      } catch (caught) {
        const { error, attachment } = await presentFailure(
          caught,
          step,
          context,
          placeOf(call, pickleStep.astNodeIds[0]),
        )
        if (attachment && current === call) {
          this.attach?.(attachment.text, { mediaType: 'text/plain', fileName: attachment.fileName })
        }
        throw error
      }
    }
    // Cucumber checks the arity. Agreeing with any use lets the step itself say that a doc string is missing.
    const blocks = (): number =>
      current ? countBlocks(current.pickleStep) : Number(step.block !== undefined)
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

function loggerOf(world: World): (text: string) => void {
  return (text) => (world.log ? world.log(text) : notice(text))
}

function blockOf({ argument }: PickleStep): Block {
  return (
    argument?.docString?.content ??
    argument?.dataTable?.rows.map(({ cells }) => cells.map(({ value }) => value))
  )
}

/** Whatever the steps have in quotes or in a table. */
function possiblePaths({ steps }: Pickle): string[] {
  return steps.flatMap(({ text, argument }) => [
    ...Array.from(text.matchAll(/"([^"]+)"/g), ([, quoted = '']) => quoted),
    ...(argument?.dataTable?.rows.flatMap(({ cells }) => cells.map(({ value }) => value)) ?? []),
  ])
}

function countBlocks({ argument }: PickleStep): number {
  return Number(argument?.docString !== undefined) + Number(argument?.dataTable !== undefined)
}

/** Gherkin gives `And` the type of the step before it, but leaves `*` unknown. */
function standsUnderThen(step: PickleStep, { steps }: Pickle): boolean {
  const typed = steps
    .slice(0, steps.indexOf(step) + 1)
    .findLast(({ type }) => type && String(type) !== 'Unknown')
  return String(typed?.type) === 'Outcome'
}

/** `file:line` of the step or scenario with this id. */
function placeOf({ pickle, gherkinDocument }: Omit<Current, 'pickleStep'>, id: string | undefined): string {
  const children = (gherkinDocument.feature?.children ?? []).flatMap(
    (child) => child.rule?.children ?? [child],
  )
  const nodes = children.flatMap(({ background, scenario }) => [
    scenario,
    ...((background ?? scenario)?.steps ?? []),
  ])
  return `${pickle.uri}:${nodes.find((node) => node?.id === id)?.location.line ?? 1}`
}
