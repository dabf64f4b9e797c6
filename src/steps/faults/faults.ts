import { getSystemErrorMap } from 'node:util'
import type { PathFault } from '../../node-fs/faults/faults.js'
import { withSlashes } from '../../node-fs/faults/site.js'
import { ScenarioFaults } from '../../scenario/faults.js'
import { InputError } from '../../support/errors.js'
import { regexpOf } from '../../text/glob-regexp.js'
import { parseGlobs } from '../../text/glob.js'
import { count, quote } from '../../text/show.js'
import { closest } from '../../text/spelling.js'
import { oneGlob } from '../native/globs.js'
import { flag, oneOf, optional, quoted, size } from '../slots.js'
import type { StepContext } from '../step-context.js'
import { action, statement, type Step } from '../step.js'

const doing = oneOf('reading', 'writing', 'removing', 'renaming')

const errorCode = quoted('EACCES', (written, { expand }) => {
  const [code, known] = [expand(written), Array.from(getSystemErrorMap().values(), ([name]) => name)]
  if (known.includes(code)) return code
  const guess = closest(code.toUpperCase(), known)
  throw new InputError(
    `${quote(code)} is not one of Node's error codes. ` +
      (guess ? `Did you mean ${quote(guess)}?` : 'Write one such as "EACCES", "EIO" or "EBUSY".'),
  )
})

const faultsOf = ({ scenario }: StepContext): ScenarioFaults => scenario.state(ScenarioFaults)

export const faultSteps: Step[] = [
  /**
   * Makes that action fail for the code under test, on the paths that match the glob, with any of Node's error codes.
   * With `once`, only the first call fails.
   */
  statement`${doing} ${oneGlob} fails with ${errorCode}${flag(' once')}`((c, what, glob, code, once) =>
    faultsOf(c).begin(`${what} ${quote(glob.written)} fails with ${quote(code)}${once ? ' once' : ''}`, {
      action: what,
      code,
      once,
      globs: glob.parts.flatMap((part) => globsOf(c, part)),
    }),
  ),
  /** Lets the code under test write that many more bytes, then fails with `ENOSPC`. What did fit stays in the file. */
  statement`the disk is full${optional(' after ', size)}`((c, room = 0) =>
    faultsOf(c).begin(`the disk is full${room > 0 ? ` after ${count(room, 'byte')}` : ''}`, { room }),
  ),
  /** Ends all faults, as the end of the scenario also does. */
  action`the disk recovers`((c) => faultsOf(c).recover()),
]

function globsOf(context: StepContext, part: { base: string | undefined; glob: string }): PathFault['globs'] {
  const { path } = context.at(part.base)
  const base = withSlashes(path.toString(), path.flavor).replace(/\/?$/, '/')
  return parseGlobs(part.glob).map(({ names }) => ({ base, source: regexpOf(names).source }))
}
