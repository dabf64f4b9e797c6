import { Mismatch, type Attachment } from '../report/mismatch.js'
import { commandMismatch } from '../report/render-commands.js'
import { Commands } from '../scenario/commands.js'
import type { Scenario } from '../scenario/scenario.js'
import type { StepContext } from '../steps/step-context.js'
import type { Role } from '../steps/step.js'
import { codeOf, InputError, messageOf } from '../support/errors.js'
import { isMockFsActive, MOCK_FS_IS_ACTIVE, pastMockFs } from '../support/mock-fs.js'
import { visible } from '../text/show.js'

/** Each is a `file:line` for the stack, innermost first. */
type Places = readonly (string | undefined)[]

interface Presented {
  readonly error: unknown
  readonly attachment?: Attachment
}

/** A step's error as a report should show it: the message, then the place in the feature file. */
export async function presentFailure(
  error: unknown,
  role: Role,
  context: StepContext,
  places: Places,
): Promise<Presented> {
  // mock-fs lacks some of Node's calls, and hides the packages that are loaded on first use.
  const isNoVerdict = !(error instanceof Mismatch || error instanceof InputError)
  if (isNoVerdict && isMockFsActive()) return { error: withPlaces(new Error(MOCK_FS_IS_ACTIVE), places) }
  // Anything else is a fault in code, where the stack is the news.
  const isForTheReader =
    error instanceof Error && !(error instanceof TypeError || error instanceof ReferenceError)
  if (!isForTheReader) return { error }
  const mask = (text: string): string => maskTempDirectories(text, context.scenario)
  const labels = context.targets.map(({ label }) => label)
  const isUnlabelled =
    codeOf(error) && labels.length > 0 && !labels.some((label) => error.message.includes(label))
  const cause = isUnlabelled
    ? `${[...new Set(labels)].join(' and ')}: ${visible(error.message)}`
    : error.message
  const problem =
    error instanceof InputError ? cause.replace(/^Line (\d+):/, 'Line $1 of the doc string:') : cause
  const told = role === 'check' ? withLastCommand(problem, context.scenario) : undefined
  const message = mask(told?.message ?? problem)
  if (!(error instanceof Mismatch))
    return { error: withPlaces(Object.assign(new Error(message), codePart(error)), places) }
  const { AssertionError } = await pastMockFs(() => import('chai'))
  const detail = error.attachment ?? told?.attachment
  const attachment = detail && { ...detail, text: mask(detail.text) }
  return { error: withPlaces(new AssertionError(message), places), attachment }
}

/** A command that went wrong is the likely cause of a failed check. Undefined if there is nothing to add. */
function withLastCommand(problem: string, scenario: Scenario): Mismatch | undefined {
  const last = scenario.state(Commands).started.at(-1)
  if (!last) return undefined
  const seemsWell = 'state' in last.ending || ('status' in last.ending && last.ending.status === 0)
  if (seemsWell && last.stderr.pieces.every((piece) => piece === '')) return undefined
  const isShown = problem.includes(commandMismatch('', [last]).message.trim())
  return isShown ? undefined : commandMismatch(problem.trimEnd(), [last])
}

/** For an error in a hook. */
export function plainFailure(error: unknown, places: Places): Error {
  return withPlaces(new Error(messageOf(error)), places)
}

function codePart(error: Error): { code?: string } {
  return codeOf(error) ? { code: codeOf(error) } : {}
}

function withPlaces(error: Error, places: Places): Error {
  // The place would otherwise read as the last line of a tree or diff.
  if (/\n +[^\n]*$/.test(error.message)) error.message += '\n'
  error.stack = [`${error.name}: ${error.message}`, ...places.filter(Boolean)].join('\n    at ')
  return error
}

/** A temp directory's name is long and never the same twice, so it is shown as `$CWD` wherever that hides nothing. */
function maskTempDirectories(text: string, scenario: Scenario): string {
  const { made } = scenario.temp
  if (made.length === 0 || text.includes('$CWD')) return text
  const { cwd } = scenario.mount()
  const temp = made.findLast(({ path }) => path.contains(cwd))?.path
  if (!temp) return text
  const replace = (within: string, path: string, name: string): string =>
    within.replace(new RegExp(`(?<!\\$)${path.replace(/[^\w]/g, '\\$&')}(?![\\w-])`, 'g'), () => name)
  const above = ['$CWD', ...temp.relativeTo(cwd).parts].join('/')
  const masked = replace(replace(text, cwd.toString(), '$CWD'), temp.toString(), above)
  return countDistinctLines(masked) < countDistinctLines(text) ? text : masked
}

/** The sign of a diff's line does not count. */
function countDistinctLines(text: string): number {
  return new Set(text.split('\n').map((line) => line.replace(/^ *[-+]/, ''))).size
}
