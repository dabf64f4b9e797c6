/**
 * Runs `action` on every item, at most `limit` at once. After a failure it starts no more and waits for
 * those under way, so nothing is still writing when the caller hears of the error.
 */
export async function each<Item>(
  items: readonly Item[],
  limit: number,
  action: (item: Item) => Promise<unknown> | undefined,
): Promise<void> {
  if (limit <= 1 || items.length <= 1) {
    for (const item of items) {
      const pending = action(item)
      if (pending) await pending
    }
    return
  }
  const queue = items.values()
  const errors: unknown[] = []
  const work = async (): Promise<void> => {
    for (const item of queue) {
      if (errors.length > 0) return
      try {
        await action(item)
      } catch (error) {
        errors.push(error)
      }
    }
  }
  await Promise.all(Array.from({ length: Math.min(limit, items.length) }, work))
  if (errors.length > 0) throw errors[0]
}
