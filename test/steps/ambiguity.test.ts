import { it } from 'node:test'
import { expect } from 'chai'
import { readings } from '../../src/steps/nearest/phrase.js'
import type { Slot } from '../../src/steps/slots.js'
import { notationOf, type Step } from '../../src/steps/step.js'
import { stepsOf, STEP_SETS, type StepSetName } from '../../src/steps/vocabularies.js'

const VALUES = { string: ['"x"', "'x'"], int: ['3'], float: ['1.5'], word: ['0644'], '': ['x'] }

function product(choices: string[][]): string[] {
  return choices.reduce((starts, ends) => starts.flatMap((start) => ends.map((end) => start + end)), [''])
}

function valuesOf({ alternatives, expressions, source, notation }: Slot<unknown>): string[] {
  if (alternatives) return alternatives.flatMap(samplesOf)
  const filled = expressions.flatMap((expression) => {
    const plain = expression
      .replace(/\((\w+)\)/g, '[$1]')
      .replace(/(?<=\w)\/(?=\w)/g, '|')
      .replaceAll('\\', '')
    const parts = plain.split(/\{(\w*)\}/)
    return product(
      parts.map((part, index) => (index % 2 ? VALUES[part as keyof typeof VALUES] : readings(part))),
    )
  })
  const whole = new RegExp(`^${source}$`)
  return [...new Set([...filled, ...readings(notation)])].filter((value) => whole.test(value))
}

function samplesOf(wording: Step['wording']): string[] {
  return product(wording.map((part) => (typeof part === 'string' ? readings(part) : valuesOf(part))))
}

// Any other mix has only some of these steps, and so cannot be ambiguous either.
it('each text matches one step of all the vocabularies together', () => {
  const steps = stepsOf(Object.keys(STEP_SETS) as StepSetName[])
  for (const step of steps) {
    const samples = samplesOf(step.wording)
    expect(samples.length, notationOf(step)).to.be.above(0)
    for (const text of samples) {
      const matching = steps.filter(({ pattern }) => pattern.test(text))
      expect(matching.map(notationOf), text).to.deep.equal([notationOf(step)])
    }
  }
})
