import { readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { before, describe, it } from 'node:test'
import { pathToFileURL } from 'node:url'
import { expect } from 'chai'
import fc from 'fast-check'
import type { Step } from '../../src/steps/step.js'
import { stepsOf, VOCABULARIES, type VocabularyName } from '../../src/steps/vocabularies.js'
import { assertPassed, Host } from '../harness/host.js'
import { shell } from '../harness/installed.js'
import { ROOT, scratch, writeFiles } from '../harness/scratch.js'

const NAMES = Object.keys(VOCABULARIES) as VocabularyName[]
const project = writeFiles(scratch(), { 'package.json': '{ "private": true }' })
const require = createRequire(join(project, 'package.json'))
const installed = (path: string) => join(project, 'node_modules/@cucumber', path)
const feature = (texts: string[]) => `Feature: f\nScenario: s\n${texts.map((text) => `* ${text}\n`).join('')}`

/** Random texts that a step matches. */
function textsOf({ pattern, wording }: Step): string[] {
  const withoutLookarounds = new RegExp(pattern.source.replace(/\(\?<?[!=](?:[^()]|\([^()]*\))*\)/g, ''))
  const numRuns = wording.some((part) => typeof part !== 'string' && part.alternatives) ? 200 : 15
  const texts = fc
    .sample(fc.stringMatching(withoutLookarounds), { seed: 4, numRuns })
    .filter((text) => pattern.test(text) && text === text.trim() && !/[\r\n]/.test(text))
  expect(texts, pattern.source).not.to.have.length(0)
  return texts
}

/** Indexes the project as the language server does. */
async function editor(names: VocabularyName[], usedSteps: string[] = []) {
  const service = require('@cucumber/language-service')
  const { WasmParserAdapter } = require('@cucumber/language-service/wasm')
  const { NodeFiles } = require(installed('language-server/dist/cjs/src/node/NodeFiles.js'))
  const { loadGlueSources } = require(installed('language-server/dist/cjs/src/fs.js'))
  const parser = new WasmParserAdapter(installed('language-service/dist'))
  await parser.init()
  const globs = names.map((name) => `node_modules/cucumber-fs/dist/editor/${name}.js`)
  const sources = await loadGlueSources(new NodeFiles(pathToFileURL(project).href), globs)
  const { errors, expressionLinks, registry } = new service.ExpressionBuilder(parser).build(sources, [])
  expect([sources.length, errors]).to.deep.equal([names.length, []])
  const expressions = expressionLinks.map(({ expression }) => expression)
  const suggestions = service.buildSuggestions(registry, usedSteps, expressions)
  return {
    expressions,
    labels: suggestions.map(({ label }) => label) as string[],
    underlined: (texts: string[]): string[] =>
      service
        .getGherkinDiagnostics(feature(texts), expressions)
        .map(({ data, message }) => data?.stepText ?? message),
    complete: (typed: string): { label: string; textEdit: { newText: string } }[] =>
      service.getGherkinCompletionItems(
        feature([typed]),
        { line: 2, character: typed.length + 2 },
        service.jsSearchIndex(suggestions),
      ),
    snippetFor: (text: string): string =>
      new service.CucumberExpressions.CucumberExpressionGenerator(
        () => registry.parameterTypes,
      ).generateExpressions(text)[0].source,
    suggestions,
  }
}

describe('the Cucumber language service', () => {
  const cwd = process.cwd()
  before(() => {
    // Without the native parsers, which take 200 MB. The extension uses the WASM ones.
    const packages = '@cucumber/language-server@1.7.0 @cucumber/language-service@1.7.0'
    shell(`npm install --prefer-offline --ignore-scripts --omit=optional ${packages}`, project)
    symlinkSync(ROOT, join(project, 'node_modules/cucumber-fs'), 'junction')
    // The server resolves the files that it finds against its own directory.
    process.chdir(project)
    process.prependListener('exit', () => process.chdir(cwd))
  })

  for (const names of [['native'], ['aruba'], ['commands', 'interactive'], NAMES] as VocabularyName[][]) {
    it(`recognises every spelling of the steps of ${names.join(', ')}`, async () => {
      expect((await editor(names)).underlined(stepsOf(names).flatMap(textsOf))).to.deep.equal([])
    })
  }

  it('underlines what is no step', async () => {
    const wrong = [
      'there should be a flie "a"',
      'there is a file "a" please',
      'within 5 seconds there is a file "a"',
      'within 5 seconds there should be a file "a" please',
    ]
    expect((await editor(NAMES)).underlined(wrong)).to.deep.equal(wrong)
  })

  it('offers every step, and nothing that is not a step', async () => {
    const values = {
      string: '"a"',
      int: '2',
      float: '2',
      word: '0644',
      '': 'a',
      'any assertion': 'no files should have changed',
    }
    const { suggestions } = await editor(NAMES)
    const offered: string[] = suggestions
      .filter(({ label }) => !label.startsWith('{other'))
      .flatMap(({ label, segments }) => {
        const parameters = [...label.matchAll(/\{(.*?)\}/g)].map(([, name]) => values[name])
        const forms = segments.map((segment) =>
          /^[?0]$/.test(segment) ? [parameters.shift()] : [segment].flat(),
        )
        return forms.reduce(
          (starts, choices) => starts.flatMap((start) => choices.map((choice) => start + choice)),
          [''],
        )
      })
    const steps = stepsOf(NAMES)
    expect(offered.filter((text) => !steps.some(({ pattern }) => pattern.test(text)))).to.deep.equal([])
    const unoffered = NAMES.flatMap((name) => VOCABULARIES[name]).filter(
      ({ pattern }) => !offered.some((text) => pattern.test(text)),
    )
    expect(unoffered.map(({ pattern }) => pattern.source)).to.deep.equal([])
  })

  it('completes with the values in use', async () => {
    const { complete } = await editor(['native'], ['there is a directory "dist"'])
    expect(complete('I extr').map(({ label, textEdit }) => [label, textEdit.newText])).to.deep.equal([
      ['I extract {string} to {string}', 'I extract ${1|"dist"|} to ${2|"dist"|}'],
    ])
  })

  it('offers a short list, which does not grow with the features', async () => {
    const used = readdirSync(join(ROOT, 'features'))
      .filter((name) => name.endsWith('.feature'))
      .flatMap(
        (name) =>
          readFileSync(join(ROOT, 'features', name), 'utf8').match(/(?<=^ +(?:Given|When|Then|And) ).*/gm) ??
          [],
      )
      .filter((text) => stepsOf(NAMES).some(({ pattern }) => pattern.test(text)))
    const { labels } = await editor(NAMES, used)
    expect(used.length).to.be.above(50)
    expect(labels).to.deep.equal([...new Set((await editor(NAMES)).labels)])
    expect(labels.length).to.be.below(2.5 * stepsOf(NAMES).length)
  })

  it('writes its usual snippet for an undefined step', async () => {
    const { snippetFor } = await editor(NAMES)
    expect(snippetFor('there should be a file "a" of 3 lines')).to.equal(
      'there should be a file {string} of {int} lines',
    )
  })
})

it('loading the editor files into Cucumber does no harm', async () => {
  const args = ['--import', 'features/support/*', '--import', join(ROOT, 'dist/editor/*.js')]
  assertPassed(await new Host().play('Then there should be a directory "features"', { args }))
})
