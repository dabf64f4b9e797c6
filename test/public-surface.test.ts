import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { it } from 'node:test'
import { expect } from 'chai'
import { withoutGroups } from '../src/steps/step.js'
import { STEP_SETS } from '../src/steps/vocabularies.js'
import { ROOT } from './harness/scratch.js'

const PINNED = join(import.meta.dirname, 'public-surface.txt')
const read = (path: string) => readFileSync(join(ROOT, path), 'utf8')

/** Values and types, from the declarations that users get. */
function exportsOf(file: string): string[] {
  return Array.from(read(file).matchAll(/^export (?:type )?\{(.*?)\}|^export (?:declare \w+ )?(\w+)/gm))
    .flatMap(([, list, name]) => list?.split(',') ?? name)
    .map((name) => name.trim().replace(/^type |.* as /, ''))
    .filter(Boolean)
    .toSorted()
}

const declarations = readdirSync(join(ROOT, 'dist/types/esm'), { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.d.ts'))
  .map((name) => read(join('dist/types/esm', name)))
  .join('\n')

/** The public members of a class or an interface, with those that it inherits. */
function membersOf(name: string): string[] {
  const declared = new RegExp(
    `(?:class|interface) ${name}\\b(?:<.*?>+)?(?: extends (.*))? \\{\\n([^]*?)^\\}`,
    'm',
  )
  const [, bases = '', body = ''] = declared.exec(declarations) ?? []
  const own = Array.from(
    body.matchAll(/^ {4}(?:(?:static|get|readonly|abstract) )*(\w+)\??[(<:]/gm),
    (it) => it[1],
  )
  const inherited = bases.replace(/<.*?>/g, '').match(/\w+/g)?.flatMap(membersOf) ?? []
  return [...new Set([...own, ...inherited])].toSorted()
}

it('the exports and the step patterns are those that were released', () => {
  const lines: string[] = []
  for (const [entry, { import: esm }] of Object.entries<{ import?: { types: string } }>(
    JSON.parse(read('package.json')).exports,
  )) {
    for (const name of esm ? exportsOf(esm.types) : [])
      lines.push([`${entry} ${name}:`, ...membersOf(name)].join(' '))
  }
  for (const [name, steps] of Object.entries(STEP_SETS))
    lines.push(...steps.map(({ pattern }) => `${name}: ${withoutGroups(pattern.source)}`))
  const brief = lines.map((line) =>
    line
      .replaceAll(String.raw`(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')`, '{string}')
      .replaceAll('(?: in {string} (?:fs|filesystem|file system))?', '{FS}'),
  )
  if (process.env.UPDATE === '1') writeFileSync(PINNED, `${brief.join('\n')}\n`)
  expect(brief).to.deep.equal(readFileSync(PINNED, 'utf8').trimEnd().split(/\r?\n/))
})
