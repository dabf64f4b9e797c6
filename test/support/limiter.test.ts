import { describe, it } from 'node:test'
import { setImmediate } from 'node:timers/promises'
import { expect } from 'chai'
import { limiter } from '../../src/support/limiter.js'

describe('limiter', () => {
  it('keeps to its limit and to the order, through failures too', async () => {
    const limit = limiter(3)
    const started: number[] = []
    let [running, most] = [0, 0]
    const results = await Promise.allSettled(
      [0, 1, 2, 3, 4, 5, 6, 7].map((index) =>
        limit(async () => {
          started.push(index)
          most = Math.max(most, ++running)
          await setImmediate()
          running--
          if (index < 4) throw new Error('failed')
        }),
      ),
    )
    expect([most, started]).to.deep.equal([3, [0, 1, 2, 3, 4, 5, 6, 7]])
    expect(results.filter(({ status }) => status === 'rejected')).to.have.length(4)
  })
})
