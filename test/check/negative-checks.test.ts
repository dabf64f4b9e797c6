import { it } from 'node:test'
import { expect } from 'chai'
import fc from 'fast-check'
import { expectOutput } from '../../src/check/command-output.js'
import { expectContaining, expectInFile } from '../../src/check/file-text.js'
import { expectAbsent } from '../../src/check/presence.js'
import { soughtPattern, soughtText } from '../../src/check/sought-text.js'
import { Target } from '../../src/check/target.js'
import type { Wording } from '../../src/check/text-readings.js'
import { Allowance, Capture } from '../../src/commands/capture.js'
import { AbsolutePath, FsPath, memoryFs } from '../../src/index.js'
import { Mismatch } from '../../src/report/mismatch.js'
import { spellForRegexp, Template, verbatim } from '../../src/text/template.js'

const RUNS = { seed: 11, numRuns: Number(process.env.RUNS ?? 300) }
const ROOT = AbsolutePath.parse('/w', 'posix')
const warn = (): void => {}

const PIECES = [
  'a',
  'Error',
  ' ',
  '\n',
  '\r\n',
  '\r',
  '\t',
  '\\',
  '\\n',
  '\\t',
  '^',
  '$',
  '.',
  '\u00e9',
  'e\u0301',
  '\ufeff',
  '\x1b[31m',
  '\x1b',
  '\x1b]0;\n',
  '\x07',
  '\x9d',
  '\x9c',
]
const NAME_PIECES = [
  'a',
  'b',
  '.',
  '*',
  '?',
  '[',
  ']',
  '{',
  '}',
  ',',
  '~',
  '$',
  '\\',
  ' ',
  '\u00e9',
  'e\u0301',
  '<regexp:',
]

/** A text, and a run of its pieces. */
const textAndPart = fc
  .tuple(fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 8 }), fc.nat(), fc.nat(3))
  .map(([pieces, at, length]) => {
    const start = at % pieces.length
    return [pieces.join(''), pieces.slice(start, start + length + 1).join('')] as const
  })
  // The text that follows a bare ESC may complete a sequence, and a lone final newline is overlooked by design.
  .filter(([text, part]) => part !== '\n' && !text.includes('\x1b\\'))

async function failureOf(check: () => unknown): Promise<string | undefined> {
  try {
    await check()
    return undefined
  } catch (error) {
    if (error instanceof Mismatch) return error.message
    throw error
  }
}

it('no negative check of text passes on a part of the bytes, in either normal form', () =>
  fc.assert(
    fc.asyncProperty(textAndPart, fc.constantFrom('', 'NFC', 'NFD'), async ([text, found], form) => {
      const part = form ? found.normalize(form) : found
      const file = new Target(memoryFs(), ROOT, 'f')
      await file.writeText(text)
      const [stdout, stderr] = [new Capture(new Allowance()), new Capture(new Allowance())]
      stdout.add(Buffer.from(text))
      const commands = [{ title: 'it', ending: { status: 0 }, stdout, stderr }]
      const as = (syntax: Wording['syntax'], written = part): Wording => ({
        written,
        syntax,
        expand: verbatim,
        warn,
      })
      const soughts = [
        soughtText(as('plain')),
        soughtText(as('escaped')),
        soughtPattern('//', as('regexp', spellForRegexp(part))),
      ]
      const checks = [
        () => expectContaining(file, { part: Template.parse(part), wording: as('template') }, false),
        ...soughts.map((sought) => () => expectInFile(file, sought, false)),
        ...soughts.map((sought) => () => expectOutput(commands, 'stdout', sought, false)),
      ]
      for (const [at, check] of checks.entries())
        expect(await failureOf(check), `check ${at}`).to.be.a('string')
    }),
    RUNS,
  ))

const name = fc
  .array(fc.constantFrom(...NAME_PIECES), { minLength: 1, maxLength: 4 })
  .map((pieces) => pieces.join(''))
  .filter((one) => !/^\.+$/.test(one))

it('no check of absence passes on a path that is there, and its literal spelling finds that path alone', () =>
  fc.assert(
    fc.asyncProperty(fc.array(name, { minLength: 1, maxLength: 3 }), async (names) => {
      const fs = memoryFs()
      const absent = (text: string) =>
        failureOf(() => expectAbsent(new Target(fs, ROOT.resolve(text), 'p', { text, cwd: ROOT, warn })))
      const path = `./${names.join('/')}/\u00e9`
      await new FsPath(fs, ROOT.resolve(path)).writeText('')
      expect(await absent(path)).to.contain('should not exist')

      const other = path.normalize('NFD')
      const literal = /as written, write: "(.*)"$/.exec((await absent(other)) ?? '')?.[1]
      expect(literal).to.be.a('string')
      expect(await absent(literal!)).to.equal(undefined)
      await new FsPath(fs, ROOT.resolve(other)).writeText('')
      expect(await absent(literal!)).to.be.a('string')
    }),
    RUNS,
  ))
