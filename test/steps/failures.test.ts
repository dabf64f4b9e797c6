import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { it } from 'node:test'
import { expect } from 'chai'
import { notationOf } from '../../src/steps/step.js'
import { stepsOf, STEP_SETS, type StepSetName } from '../../src/steps/vocabularies.js'
import { describeCases, type CaseTable } from '../harness/cases.js'

// Each file in failures/ is a table of scenarios. ONLY=tree narrows a run to the files named so.
const names = readdirSync(join(import.meta.dirname, 'failures'))
const tables: CaseTable[] = []
for (const name of names) {
  const { default: table } = (await import(`./failures/${name}`)) as { default: CaseTable }
  tables.push(table)
  if (name.includes(process.env.ONLY ?? '')) describeCases(name.replace(/\.ts$/, ''), table)
}

it('every assertion step has a case in which it must fail', () => {
  const failing = tables
    .flatMap(({ cases }) => Object.values(cases))
    .filter(({ fails, skip }) => fails && !skip)
    .map(({ steps }) => [...steps.matchAll(/^\s*(?:Given|When|Then|And|But) (.*)$/gm)].at(-1)?.[1] ?? '')
  const untested = stepsOf(Object.keys(STEP_SETS) as StepSetName[])
    .filter(({ role, pattern }) => role === 'check' && !failing.some((text) => pattern.test(text)))
    .map(notationOf)
  expect(untested).to.deep.equal([])
})
