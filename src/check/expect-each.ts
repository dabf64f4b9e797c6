import { Mismatch } from '../report/mismatch.js'
import { count, indent } from '../text/show.js'

const MAX_LISTED = 50

/** Checks every item, and reports all that fall short. */
export async function expectEach<Item>(
  items: readonly Item[],
  expect: (item: Item) => Promise<unknown>,
  noun = 'path',
): Promise<void> {
  const problems: string[] = []
  for (const item of items) {
    await expect(item).catch((error: unknown) => {
      if (!(error instanceof Mismatch)) throw error
      problems.push(error.message.replaceAll('\n\n', '\n').replaceAll('\n', '\n  '))
    })
  }
  if (problems.length === 0) return
  const unlisted = problems.length - MAX_LISTED
  const lines = [...problems.slice(0, MAX_LISTED), ...(unlisted > 0 ? [`… and ${unlisted} more`] : [])]
  const heading = `${problems.length} of ${count(items.length, noun)} ${problems.length === 1 ? 'is' : 'are'} not as expected`
  throw new Mismatch(`${heading}:\n\n${indent(lines.join('\n'), 2)}`)
}
