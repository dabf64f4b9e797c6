import { it } from 'node:test'
import { expect } from 'chai'
import fc from 'fast-check'
import { FsPath, memoryFs, osFs } from '../../src/index.js'
import { operation, perform } from '../harness/random-operations.js'
import { scratch } from '../harness/scratch.js'

it(
  'random operations give the same results and error codes in memory as on the disk',
  { skip: process.platform !== 'linux' },
  () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(operation, { minLength: 30, maxLength: 120, size: 'max' }),
        async (operations) => {
          const [disk, memory] = [new FsPath(osFs(), scratch()), new FsPath(memoryFs(), '/work')]
          await memory.mkdir()
          for (const step of operations) {
            const expected = await perform(disk.fs, disk.path, step)
            expect(await perform(memory.fs, memory.path, step), JSON.stringify(step)).to.deep.equal(expected)
          }
        },
      ),
      { seed: 1, numRuns: Number(process.env.RUNS ?? 150) },
    ),
)
