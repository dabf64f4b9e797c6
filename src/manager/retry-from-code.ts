import { AsyncLocalStorage } from 'node:async_hooks'
import { retry } from '../steps/within.js'
import { InputError } from '../support/errors.js'
import { enforce, FUNCTION, type Rule } from './option-rules.js'

/** One try of the host's check. Our steps that the check calls read it, and write to it. */
interface Attempt {
  readonly willRetry: boolean
  /** The failure of a step that was given bad input, which no later try can mend. */
  hopeless?: unknown
}

const SECONDS: Rule = ['a number, 0 or more', (value) => Number.isFinite(value) && (value as number) >= 0]

export const attempts = new AsyncLocalStorage<Attempt>()

/** `guard` surrounds each try, as it would one of our own checks. */
export async function retryFromCode<Value>(
  seconds: number,
  check: () => Value | Promise<Value>,
  guard: (check: () => Value | Promise<Value>) => Promise<Value>,
): Promise<Value> {
  enforce('The seconds of files.within', SECONDS, seconds)
  enforce('The check of files.within', FUNCTION, check)
  const outer = attempts.getStore()
  let attempt: Attempt
  return retry(
    seconds,
    async (isLast) => {
      attempt = { willRetry: !isLast || outer?.willRetry === true }
      const value = await attempts.run(attempt, () => guard(check))
      // Otherwise `() => existsSync(path)` would pass at once, with no evidence.
      if (value === false || value === null) throw new Error(`The check returned ${String(value)}.`)
      return value
    },
    (error) => (error instanceof InputError || error === attempt.hopeless ? 'never' : 'to the end'),
  )
}
