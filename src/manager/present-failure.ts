import { Mismatch, type Attachment } from '../check/mismatch.js'
import type { Scenario } from '../scenario/scenario.js'
import type { StepContext } from '../steps/step-context.js'
import { codeOf, InputError, messageOf } from '../support/errors.js'
import { visible } from '../text/show.js'

interface Presented {
  readonly error: unknown
  readonly attachment?: Attachment
}

/** A step's error as a report should show it: the message, then the place in the feature file. */
export async function presentFailure(
  error: unknown,
  context: StepContext,
  place: string,
): Promise<Presented> {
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
  const message = mask(
    error instanceof InputError ? cause.replace(/^Line (\d+):/, 'Line $1 of the doc string:') : cause,
  )
  if (!(error instanceof Mismatch))
    return { error: withPlace(Object.assign(new Error(message), codePart(error)), place) }
  const { AssertionError } = await import('chai')
  const attachment = error.attachment && { ...error.attachment, text: mask(error.attachment.text) }
  return { error: withPlace(new AssertionError(message), place), attachment }
}

/** For an error in a hook. */
export function plainFailure(error: unknown, place: string): Error {
  return withPlace(new Error(messageOf(error)), place)
}

function codePart(error: Error): { code?: string } {
  return codeOf(error) ? { code: codeOf(error) } : {}
}

function withPlace(error: Error, place: string): Error {
  // The place would otherwise read as the last line of a tree or diff.
  if (/\n +[^\n]*$/.test(error.message)) error.message += '\n'
  error.stack = `${error.name}: ${error.message}\n    at ${place}`
  return error
}

/** A temp directory's name is long and never the same twice. */
function maskTempDirectories(text: string, scenario: Scenario): string {
  const { made } = scenario.temp
  if (made.length === 0) return text
  const { cwd } = scenario.mount()
  const temp = made.findLast(({ path }) => path.contains(cwd))?.path
  if (!temp) return text
  const replace = (within: string, path: string, name: string): string =>
    within.replace(new RegExp(`(?<!\\$)${path.replace(/[^\w]/g, '\\$&')}(?![\\w-])`, 'g'), () => name)
  const masked = replace(text, cwd.toString(), '$CWD')
  return replace(masked, temp.toString(), ['$CWD', ...temp.relativeTo(cwd).parts].join('/'))
}
