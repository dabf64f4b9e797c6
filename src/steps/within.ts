import { setTimeout as sleep } from 'node:timers/promises'
import { Mismatch } from '../report/mismatch.js'
import { InputError } from '../support/errors.js'
import { count } from '../text/show.js'
import { runCheck } from './run-step.js'
import { number, type Slot } from './slots.js'
import { match, patternOf, readSlot, withoutGroups, type Step } from './step.js'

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
  const pattern = patternOf(wording)
  return {
    role: 'check',
    wording,
    pattern,
    block: checks[0]?.block && 'any',
    ownDeadline: true,
    run(context, input) {
      const [, seconds, text = ''] = match({ wording, pattern }, input) ?? []
      const inner = { ...input, text }
      const step = checks.find((candidate) => match(candidate, inner))!
      return retry(readSlot(limit, seconds, input, context), (isLast) => {
        context.willRetry = !isLast
        return runCheck(context, () => step.run(context, inner))
      })
    },
  }
}

async function retry(seconds: number, attempt: (isLast: boolean) => unknown): Promise<void> {
  const deadline = now() + seconds * 1000
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
    const isLast = now() >= deadline
    try {
      await attempt(isLast)
      return
    } catch (error) {
      if (error instanceof InputError || !(error instanceof Error)) throw error
      if (isLast || (now() >= deadline && !(error instanceof Mismatch))) {
        error.message = `After ${count(seconds, 'second')}: ${error.message}`
        throw error
      }
    }
    await sleep(Math.min(pause, Math.max(1, deadline - now())))
  }
}
