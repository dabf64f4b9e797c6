import type { Attachment } from '../report/mismatch.js'
import type { Scenario } from '../scenario/scenario.js'
import { callFrom } from '../steps/call-from-code.js'
import type { Origin, ScenarioOrigin, StepOrigin } from '../steps/origin.js'
import { runCheck, runInRole, runStep, type StepCall } from '../steps/run-step.js'
import { StepContext } from '../steps/step-context.js'
import { match, type Block, type Role, type Step, type StepInput } from '../steps/step.js'
import { shownText } from '../steps/values.js'
import { allSteps } from '../steps/vocabularies.js'
import { InputError } from '../support/errors.js'
import { pastMockFs } from '../support/mock-fs.js'
import { callSite } from './call-site.js'
import { CallsFromCode } from './calls-from-code.js'
import { presentFailure } from './present-failure.js'
import { attempts, retryFromCode } from './retry-from-code.js'

/** What a runner's adapter tells us about a scenario. The functions put off work that is seldom needed. */
export interface HostScenario {
  readonly tags: readonly string[]
  /** The scenario starts in a temp directory unless the option `tempDir` is false. */
  readonly prefersTempDir?: boolean
  origin(): ScenarioOrigin
  /** `file:line`, as the runner's reports write it. */
  place(): string | undefined
  /** Texts in the scenario's steps that may be paths. */
  possiblePaths(): string[]
  readonly log: (text: string) => void
  attach(attachment: Attachment): void
}

/** What a runner's adapter tells us about a step of a feature file, whoever has defined that step. */
export interface HostStep extends StepCall {
  origin(): StepOrigin | undefined
  place(): string | undefined
}

/** A scenario that is under way, in terms that every runner shares. */
export class ScenarioRun {
  readonly scenario: Scenario
  readonly host: HostScenario
  /** Undefined where no scenario will end, so that nothing could report a forgotten call. */
  readonly #calls: CallsFromCode | undefined
  #step: HostStep | undefined

  constructor(scenario: Scenario, host: HostScenario, { willEnd = true } = {}) {
    this.scenario = scenario
    this.host = host
    this.#calls = willEnd ? new CallsFromCode() : undefined
  }

  /** The step of the feature file that is running. */
  get step(): HostStep | undefined {
    return this.#step
  }

  /** Waits for what a hook forgot to await. It returns a promise only then, since synchronous hooks run faster. */
  beginStep(step: HostStep): Promise<void> | undefined {
    this.#step = step
    return this.#calls?.settle()
  }

  /** Ends a step or a hook. It rejects if a call that the host did not await fails. */
  endStep(hasFailed: boolean): Promise<void> | undefined {
    if (hasFailed) this.#calls?.forget()
    const leave = (): undefined => (this.#step = undefined)
    return this.#calls?.settle()?.finally(leave) ?? leave()
  }

  /** Runs the current step of the feature file, which the runner has matched to this definition of ours. */
  runDefinition(step: Step, all: readonly Step[], block?: Block): Promise<unknown> {
    const call = block === undefined ? this.#step! : { ...this.#step!, block }
    return this.#perform(step.role, (context) => runStep(step, call, context, all), {
      origin: () => ({ scenario: this.host.origin(), step: call.origin() }),
      places: () => [call.place()],
    })
  }

  /**
   * Runs work for a method of `FsManager` as a step with this role would run: it fails with the same text and
   * attachments, and it fails the host's step even if the host does not await it.
   */
  call<Value>(role: Role, work: (context: StepContext) => Value | Promise<Value>): Promise<Value> {
    return this.#fromCode(role, (context) => runInRole(role, context, () => work(context)))
  }

  /** Takes the arguments of `files.step`. Bad ones reject too, so that the host has one way to see a failure. */
  callStep(first: unknown, rest: readonly unknown[]): Promise<void> {
    const { isOutcome = false, isLast = false } = this.#step ?? {}
    let input: StepInput
    try {
      input = callFrom(first, rest)
    } catch (error) {
      return this.#fromCode('action', () => Promise.reject(error))
    }
    const all = allSteps()
    const step = all.find((candidate) => match(candidate, input))
    return this.#fromCode(step?.role ?? 'action', async (context) => {
      if (!step) {
        const { noSuchStep } = await pastMockFs(() => import('../steps/nearest/advice.js'))
        throw noSuchStep({ text: shownText(input), block: input.block, isOutcome })
      }
      await runStep(step, { ...input, isOutcome, isLast }, context, all)
    })
  }

  /** For `files.within`. The host's error is passed on as it is, so that its runner can show the diff. */
  retry<Value>(seconds: number, check: () => Value | Promise<Value>): Promise<Value> {
    const context = this.#context('check', () => ({ scenario: this.host.origin() }))
    const result = retryFromCode(seconds, check, (work) => runCheck(context, work))
    return this.#calls?.watch(result) ?? result
  }

  #context(role: Role, origin: () => Origin): StepContext {
    return new StepContext(this.scenario, this.host.log, role === 'check', origin)
  }

  #fromCode<Value>(role: Role, work: (context: StepContext) => Value | Promise<Value>): Promise<Value> {
    const site = callSite()
    const within = this.#step ?? this.host
    const result = this.#perform(role, work, {
      origin: () => ({ scenario: this.host.origin() }),
      places: () => {
        const code = site()
        return [code && `${code.file}:${code.line}:${code.column}`, within.place()]
      },
    })
    return this.#calls?.watch(result) ?? result
  }

  async #perform<Value>(
    role: Role,
    work: (context: StepContext) => Value | Promise<Value>,
    { origin, places }: { origin: () => Origin; places: () => (string | undefined)[] },
  ): Promise<Value> {
    const step = this.#step
    const context = this.#context(role, origin)
    const attempt = attempts.getStore()
    context.willRetry = attempt?.willRetry ?? false
    context.isRetried = attempt !== undefined
    try {
      return await work(context)
    } catch (caught) {
      const { error, attachment } = await presentFailure(caught, role, context, places())
      if (attempt && caught instanceof InputError) attempt.hopeless = error
      // After a timeout, the runner has moved on to some other step.
      if (attachment && !attempt?.willRetry && (!step || step === this.#step)) this.host.attach(attachment)
      throw error
    }
  }
}
