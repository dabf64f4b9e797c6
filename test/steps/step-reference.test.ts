import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, it } from 'node:test'
import { expect } from 'chai'
import { readings } from '../../src/steps/nearest/phrase.js'
import { notationOf } from '../../src/steps/step.js'
import { stepsOf, type VocabularyName } from '../../src/steps/vocabularies.js'
import { ROOT } from '../harness/scratch.js'

const PAGES: Record<string, string> = {
  native: 'steps',
  aruba: 'aruba',
  commands: 'commands',
  faults: 'faults',
}

const STAND_INS = [
  [/\\\|/g, '|'],
  [/\bA\b/g, 'a|the'],
  [/\bFS\b/g, '[in "name" fs]'],
  [/<any assertion>/, 'there should be a file "p"[ with content:]'],
] as const

/** Every text that the first column of the page's step tables allows. */
function textsOn(page: string): string[] {
  const markdown = readFileSync(join(ROOT, `docs/${page}.md`), 'utf8')
  const rows = markdown.match(/^\| Step \|.*\n(?:\|.*\n)+/gm)!.flatMap((table) => table.split('\n'))
  return rows
    .flatMap((row) => [...row.split(' | ')[0].matchAll(/(``?)(.+?)\1(?=, |$)/g)])
    .map(([, , notation]) => STAND_INS.reduce((text, [from, to]) => text.replace(from, to), notation))
    .flatMap(readings)
    .map((text) =>
      text
        .replace(/ +/g, ' ')
        .replace(/ (?=:$)/, '')
        .trim(),
    )
}

for (const name of Object.keys(PAGES) as VocabularyName[]) {
  describe(`docs/${PAGES[name]}.md`, () => {
    const [texts, steps] = [textsOn(PAGES[name]), stepsOf([name])]

    it(`lists every step of ${name}`, () => {
      const unlisted = steps.filter(({ pattern }) => !texts.some((text) => pattern.test(text)))
      expect(unlisted.map(notationOf)).to.deep.equal([])
    })

    it('lists no wording that does not match', () => {
      expect(texts.filter((text) => !steps.some(({ pattern }) => pattern.test(text)))).to.deep.equal([])
    })
  })
}
