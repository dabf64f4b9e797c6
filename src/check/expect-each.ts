import { Mismatch } from '../report/mismatch.js'
import { count, indent } from '../text/show.js'
import type { Target } from './target.js'

const MAX_LISTED = 50

/** Checks every path, and reports all that fall short. */
export async function expectEach(
  targets: readonly Target[],
  expect: (target: Target) => Promise<unknown>,
): Promise<void> {
  const problems: string[] = []
  for (const target of targets) {
    await expect(target).catch((error: unknown) => {
      if (!(error instanceof Mismatch)) throw error
      problems.push(error.message.replaceAll('\n\n', '\n').replaceAll('\n', '\n  '))
    })
  }
  if (problems.length === 0) return
  const unlisted = problems.length - MAX_LISTED
  const lines = [...problems.slice(0, MAX_LISTED), ...(unlisted > 0 ? [`… and ${unlisted} more`] : [])]
  const heading = `${problems.length} of ${count(targets.length, 'path')} ${problems.length === 1 ? 'is' : 'are'} not as expected`
  throw new Mismatch(`${heading}:\n\n${indent(lines.join('\n'), 2)}`)
}
