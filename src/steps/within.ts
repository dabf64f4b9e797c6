import { setTimeout as sleep } from 'node:timers/promises'
import { types } from 'node:util'
import { Mismatch } from '../report/mismatch.js'
import { InputError } from '../support/errors.js'
import { count } from '../text/show.js'
import { runCheck } from './run-step.js'
import { number, type Slot } from './slots.js'
import { match, readSlot, stepFrom, withoutGroups, type Step } from './step.js'

const FIRST_PAUSE_MS = 10
const LONGEST_PAUSE_MS = 100

// Taken now, because a host may put fake timers in its place.
const now = performance.now.bind(performance)

/**
 * `within 5 seconds <check>` for these checks. It is one definition for those that take a doc string or
 * table and one for the others, because a host's function wrapper fixes the number of arguments.
 */
export function withinSteps(checks: readonly Step[]): Step[] {
  return [checks.filter(({ block }) => !block), checks.filter(({ block }) => block)]
    .filter((group) => group.length > 0)
    .map(withinStep)
}

function withinStep(checks: readonly Step[]): Step {
  const anyCheck: Slot<string | undefined> = {
    notation: '<any assertion>',
    source: `(${checks.map(({ pattern }) => withoutGroups(pattern.source.slice(1, -1))).join('|')})`,
    expressions: [],
    alternatives: checks.map(({ wording }) => wording),
    read: (matched) => matched,
  }
  const limit = number('5')
  const wording = ['within ', limit, ' second[s] ', anyCheck]
  return stepFrom({
    role: 'check',
    wording,
    block: checks[0]?.block && 'any',
    ownDeadline: true,
    run(context, input) {
      const [, seconds, text = ''] = match({ wording }, input) ?? []
      const inner = { ...input, text }
      const step = checks.find((candidate) => match(candidate, inner))!
      const isInRetry = context.willRetry
      context.isRetried = true
      let tries = 0
      return retry(readSlot(limit, seconds, input, context), (isLast) => {
        context.hasFailedATry ||= tries++ > 0
        context.willRetry = !isLast || isInRetry
        return runCheck(context, () => step.run(context, inner))
      })
    },
  })
}

/**
 * Whether a failure is worth another try. Trying `to the end` makes one last try once the time is up, which is the
 * try that may update a golden file. An error of a slow server is not given that one.
 */
type Patience = 'never' | 'while there is time' | 'to the end'

function patienceWith(error: Error): Patience {
  if (error instanceof InputError) return 'never'
  return error instanceof Mismatch ? 'to the end' : 'while there is time'
}

export async function retry<Value>(
  seconds: number,
  attempt: (isLast: boolean) => Promise<Value>,
  judge = patienceWith,
): Promise<Value> {
  const deadline = now() + seconds * 1000
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
    const isLast = now() >= deadline
    try {
      return await attempt(isLast)
    } catch (error) {
      // Under Jest, an error that Node made is no instance of the test's `Error`.
      if (!(error instanceof Error || types.isNativeError(error))) throw error
      const patience = judge(error)
      if (patience === 'never') throw error
      if (isLast || (now() >= deadline && patience !== 'to the end'))
        throw withPrefix(error, `After ${count(seconds, 'second')}: `)
    }
    await sleep(Math.min(pause, Math.max(1, deadline - now())))
  }
}

/** The stack repeats the message, and is what some reporters print. A message that is read-only stays as it is. */
function withPrefix(error: Error, prefix: string): Error {
  const { message, stack } = error
  if (Reflect.set(error, 'message', prefix + message) && message)
    error.stack = stack?.replace(message, () => prefix + message)
  return error
}
