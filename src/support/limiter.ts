export type Limiter = <Result>(task: () => Promise<Result>) => Promise<Result>

/**
 * Runs at most `limit` tasks at once, and the rest in the order they came. A task must not wait for
 * another task of the same limiter: with every place taken, neither would finish.
 */
export function limiter(limit: number): Limiter {
  const waiting: (() => void)[] = []
  let running = 0
  return async (task) => {
    if (running < limit) running++
    else await new Promise<void>((resolve) => waiting.push(resolve))
    try {
      return await task()
    } finally {
      const next = waiting.shift()
      if (next) next()
      else running--
    }
  }
}
