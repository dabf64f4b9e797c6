import { excerpt } from '../report/line-diff.js'
import { Mismatch } from '../report/mismatch.js'
import { indent } from '../text/show.js'
import type { Claim, ClaimMaker } from './claims.js'

const MAX_ATTACHED_LINES = 200

/** An assertion method. It uses the host's chai, whose `AssertionError` is the one that the runner knows. */
export function methodFor(maker: ClaimMaker, chai: Chai.ChaiStatic, utils: Chai.ChaiUtils) {
  return async function method(this: object, ...args: unknown[]): Promise<void> {
    const flag = (name: string): unknown => utils.flag(this, name)
    const custom = args[maker.takesValue ? 1 : 0] ?? flag('message')
    // The check ends in a later turn, when the caller's line is no longer on the stack.
    const caller = { stack: '' }
    Error.captureStackTrace(caller, (flag('ssfi') as typeof method | undefined) ?? method)
    try {
      const claim = maker.make(flag('object'), args[0], flag('contains') === true)
      await (flag('negate') ? deny(claim) : claim.check())
    } catch (error) {
      if (!(error instanceof Mismatch)) throw error
      // Without `actual` and `expected`, a runner adds no diff of its own to the one in the message.
      const failure = new chai.AssertionError(
        (typeof custom === 'string' ? `${custom}: ` : '') + textOf(error),
      )
      failure.stack = `${failure.name}: ${failure.message}${caller.stack.replace(/^.*/, '')}`
      throw failure
    }
  }
}

async function deny(claim: Claim): Promise<void> {
  await claim.evidence()
  try {
    await claim.check()
  } catch (error) {
    if (error instanceof Mismatch) return
    throw error
  }
  throw new Mismatch(claim.despite)
}

/** Outside Cucumber there is no report to attach anything to. */
function textOf({ message, attachment }: Mismatch): string {
  if (!attachment) return message
  return `${message}\n\n${attachment.fileName}:\n\n${indent(excerpt(attachment.text, 0, MAX_ATTACHED_LINES), 2)}`
}
