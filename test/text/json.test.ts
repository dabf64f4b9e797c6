import { it } from 'node:test'
import { expect } from 'chai'
import fc from 'fast-check'
import { ExactNumber, type Data } from '../../src/text/data/data.js'
import { parseJson } from '../../src/text/data/parse-json.js'
import { SyntaxProblem } from '../../src/text/syntax-problem.js'

function plain(data: Data): unknown {
  if (data instanceof Map) return Object.fromEntries([...data].map(([key, item]) => [key, plain(item)]))
  if (Array.isArray(data)) return data.map(plain)
  return data instanceof ExactNumber ? Number(data.written) : data
}

const INVALID = Symbol('invalid')

it('reads as JSON.parse does, and rejects what it rejects', () => {
  const typo = fc.constantFrom(
    '',
    '//',
    '/**/',
    '\\u',
    ...'01.eE+-,:"\'\\[]{} \t\n\r\f\v\0\u00A0\u2028\uFEFF'.split(''),
  )
  const property = fc.property(
    fc.json({ maxDepth: 2 }),
    fc.nat(),
    typo,
    fc.nat(1),
    (json, seed, added, cut) => {
      const at = seed % (json.length + 1)
      const text = json.slice(0, at) + added + json.slice(at + cut)
      let [ours, reference]: unknown[] = [INVALID, INVALID]
      try {
        reference = JSON.parse(text)
      } catch {}
      try {
        ours = plain(parseJson(text))
      } catch (error) {
        if (!(error instanceof SyntaxProblem)) throw error
        if (error.message.endsWith('given twice')) return
      }
      expect(ours).to.deep.equal(reference)
    },
  )
  fc.assert(property, { seed: 1, numRuns: Number(process.env.RUNS ?? 1000) })
})
