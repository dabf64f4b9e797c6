import { AsyncLocalStorage } from 'node:async_hooks'
import type { Attachment } from '../report/mismatch.js'
import { InputError, messageOf } from '../support/errors.js'
import { notice } from '../support/notice.js'
import { indent } from '../text/show.js'
import { callSite } from './call-site.js'
import { enforce, enforceEach, FUNCTION, STRINGS, type Rule } from './option-rules.js'
import type { Run } from './run.js'
import type { ScenarioOptions } from './scenario-options.js'
import type { HostScenario, ScenarioRun } from './scenario-run.js'

const RULES: Record<keyof ScenarioOptions, Rule> = {
  tags: STRINGS,
  signal: ['an AbortSignal', (value) => value instanceof AbortSignal],
}

interface Turn {
  isOver: boolean
  /** Set when the test was aborted while its body ran, which it may still be doing. */
  abandoned?: ScenarioRun
  scenario?: ScenarioRun
}

const turns = new AsyncLocalStorage<Turn>()

/** The process has one working directory, so scenarios take turns, even those of different managers. */
let queue: Promise<unknown> = Promise.resolve()

/** Runs `body` as the one scenario of a run, since a plain test runner would not tell us when its run ends. */
export async function runStandalone<Value>(
  run: Run,
  body: () => Value | Promise<Value>,
  options: ScenarioOptions = {},
): Promise<Value> {
  enforce('The body of a scenario', FUNCTION, body)
  enforceEach(RULES, options)
  const isNested = turns.getStore()?.isOver === false
  if (isNested || (run.hasBegun && !running.has(run)))
    throw new InputError(
      'files.scenario cannot start inside a scenario or a run of Cucumber. Call the steps directly.',
    )
  const attachments: Attachment[] = []
  const host = hostOf(options, attachments)
  const turn: Turn = { isOver: false }
  const result = queue.then(() => turns.run(turn, () => play(run, host, body, options.signal, turn)))
  queue = result.catch(() => {})
  try {
    return await result
  } catch (error) {
    for (const { fileName, text } of attachments) notice(`${fileName}:\n\n${indent(text, 2)}`)
    throw error
  }
}

/** The runs that a standalone scenario has begun, as opposed to a runner. */
const running = new WeakSet<Run>()

async function play<Value>(
  run: Run,
  host: HostScenario,
  body: () => Value | Promise<Value>,
  signal: AbortSignal | undefined,
  turn: Turn,
): Promise<Value> {
  const failures: unknown[] = []
  const note = (error: unknown): void => void failures.push(error)
  let value: Value | undefined
  running.add(run)
  run.lateCalls.follow(() => turns.getStore()?.abandoned)
  run.leftovers.follow(() => turns.getStore()?.scenario)
  try {
    await run.begin()
    await run.beginScenario(host)
    turn.scenario = run.current
    signal?.throwIfAborted()
    value = await untilAborted(body, signal)
    await run.current.endStep(false)
  } catch (error) {
    note(error)
    if (signal?.aborted) turn.abandoned = run.current
  }
  const hasPassed = failures.length === 0
  await run
    .endScenario(!hasPassed, { hasPassed, failure: hasPassed ? undefined : messageOf(failures[0]) })
    .catch(note)
  await run.end().catch(note)
  running.delete(run)
  turn.isOver = true
  if (failures.length === 0) return value as Value
  for (const later of failures.slice(1)) notice(messageOf(later))
  throw failures[0]
}

function untilAborted<Value>(body: () => Value | Promise<Value>, signal?: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason)
    signal?.addEventListener('abort', abort)
    void (async () => body())()
      .then(resolve, reject)
      .finally(() => signal?.removeEventListener('abort', abort))
  })
}

function hostOf({ tags = [] }: ScenarioOptions, attachments: Attachment[]): HostScenario {
  const site = callSite()
  return {
    tags: tags.map((tag) => (tag.startsWith('@') ? tag : `@${tag}`)),
    prefersTempDir: true,
    origin: () => ({ file: site()?.file, line: site()?.line }),
    place: () => site() && `${site()!.file}:${site()!.line}`,
    possiblePaths: () => [],
    log: notice,
    attach: (attachment) => attachments.push(attachment),
  }
}
