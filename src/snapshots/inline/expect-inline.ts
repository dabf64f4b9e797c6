import { Mismatch } from '../../report/mismatch.js'
import { InputError, messageOf } from '../../support/errors.js'
import type { WishEntry } from '../ledger.js'
import { isCi, noting, Refusal } from '../update-mode.js'
import type { Updater } from '../updater.js'
import type { DocString } from './doc-string.js'
import { editFeature } from './edit-feature.js'

/** Gives the doc string that would pass, from the one that is written. */
export type Rewrite = (written: string) => string | Promise<string>

export interface InlineCheck {
  /** The doc string as the step got it. */
  readonly written: string
  /** A step that is called from code has none. */
  readonly docString: DocString | undefined
  /** The columns of an outline's examples. */
  readonly parameters: readonly string[]
  /** Runs the check with this doc string. */
  readonly check: (content: string) => unknown
  readonly rewrite: Rewrite
}

/** Runs a check under `CUCUMBER_FS_UPDATE=inline`, and rewrites its doc string if it fails. */
export async function expectInline(inline: InlineCheck, updater: Updater): Promise<void> {
  const { written, docString } = inline
  const failure = await failureOf(inline, written)
  if (failure && updater.willRetry) throw failure
  if (!docString || docString.content !== written || isCi()) {
    if (failure) throw noting(failure, new Refusal(obstacleTo(docString)).message)
    return
  }
  await updater
    .alone(() => settle(inline, docString, failure !== undefined, updater))
    .catch((error: unknown) => {
      throw failure && error instanceof InputError ? noting(failure, error.message) : error
    })
}

function obstacleTo(docString: DocString | undefined): string {
  if (isCi()) return 'CI is set.'
  return docString
    ? "the doc string takes values from the outline's examples, which would be lost."
    : 'this step was called from code, so it has no doc string in a feature file.'
}

/** One doc string may serve several scenarios. It changes only while all that have run agree. */
async function settle(
  inline: InlineCheck,
  docString: DocString,
  hasFailed: boolean,
  updater: Updater,
): Promise<void> {
  const { file, line } = docString
  const wishes = updater.ledger.entries('wish').filter((wish) => wish.file === file && wish.line === line)
  const record = (content?: string): void =>
    updater.ledger.add({ kind: 'wish', scenario: updater.scenario, file, line, content })
  const [first] = wishes
  const dissenter = wishes.find(({ content }) => content === undefined)
  if (!first) {
    const content = hasFailed ? await contentFor(inline) : inline.written
    if (hasFailed) await editFeature(docString, content, updater)
    return record(content)
  }
  if (dissenter) {
    if (hasFailed) throw disagreement([first, dissenter], updater)
    return
  }
  const { content = inline.written } = first
  const agrees = content === inline.written ? !hasFailed : !(await failureOf(inline, content))
  if (agrees) return
  record()
  await editFeature(docString, undefined, updater)
  throw disagreement([first], updater)
}

function disagreement(others: readonly WishEntry[], updater: Updater): Refusal {
  const scenarios = [...others, updater].map(({ scenario }) => `  ${scenario}`).join('\n')
  return new Refusal(
    `this doc string serves scenarios that need different text:\n\n${scenarios}\n\nIt stays as it was.`,
  )
}

async function contentFor(inline: InlineCheck): Promise<string> {
  const content = await inline.rewrite(inline.written)
  const parameter = inline.parameters.find((name) => content.includes(`<${name}>`))
  if (parameter !== undefined)
    throw new Refusal(`the text has <${parameter}>, which the outline would replace with a value.`)
  const failure = await failureOf(inline, content).catch((error: unknown) => error)
  if (failure) throw new Refusal(`the new doc string would fail too: ${messageOf(failure)}`)
  return content
}

/** The failure that new text could mend. An empty doc string is bad input for some checks, and counts as one. */
async function failureOf({ check }: InlineCheck, content: string): Promise<Error | undefined> {
  try {
    await check(content)
    return undefined
  } catch (error) {
    if (error instanceof Mismatch) return error
    if (error instanceof InputError && content.trim() === '') return new Mismatch(error.message)
    throw error
  }
}
