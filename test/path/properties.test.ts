import { posix, win32 } from 'node:path'
import { describe, it } from 'node:test'
import { pathToFileURL } from 'node:url'
import { expect } from 'chai'
import fc from 'fast-check'
import { AbsolutePath, RelativePath } from '../../src/index.js'

const SETTINGS = { seed: 5, numRuns: Number(process.env.RUNS ?? 300) }

for (const [flavor, node] of [
  ['posix', posix],
  ['win32', win32],
] as const) {
  const isWindows = flavor === 'win32'
  const letters = fc.constantFrom(
    'a',
    'b',
    'A',
    '.',
    '.',
    ' ',
    'é',
    '名',
    '%',
    '#',
    ...(isWindows ? [] : ['\\', ':']),
  )
  const name = fc.oneof(fc.constantFrom('a', 'ab'), fc.string({ unit: letters, minLength: 1, maxLength: 5 }))
  const plainName = name.filter((text) => text !== '.' && text !== '..')
  const separator = fc.constantFrom('/', '//', ...(isWindows ? ['\\', '\\/'] : []))
  const part = fc.oneof(name, name, fc.constantFrom('.', '..'))
  const relativeText = fc
    .tuple(fc.array(fc.tuple(part, separator), { maxLength: 4 }), part, fc.constantFrom('', '/'))
    .map(([steps, last, end]) => steps.flat().join('') + last + end)
  const root = isWindows
    ? fc.constantFrom('C:\\', 'c:/', 'D:\\', '\\\\host\\share\\', '//HOST/share/')
    : fc.constantFrom('/', '//')
  const absoluteText = fc.tuple(root, fc.option(relativeText, { nil: '' })).map((texts) => texts.join(''))
  const absolute = absoluteText.map((text) => AbsolutePath.parse(text, flavor))
  const relative = relativeText.map((text) => RelativePath.parse(text, flavor))
  const either = fc.oneof(absolute, relative)
  const trimmed = (text: string) =>
    text === node.parse(text).root ? text : text.replace(isWindows ? /\\$/ : /\/$/, '')
  const holds = <A, B>(
    title: string,
    a: fc.Arbitrary<A>,
    b: fc.Arbitrary<B>,
    check: (a: A, b: B) => unknown,
  ) =>
    void it(title, () =>
      fc.assert(
        fc.property(a, b, (x, y) => void check(x, y)),
        SETTINGS,
      ),
    )

  describe(`${flavor} paths against node:path`, () => {
    holds('parse normalises, and refuses the other kind', absoluteText, relativeText, (abs, rel) => {
      expect(AbsolutePath.parse(abs, flavor).toString()).to.equal(node.resolve(abs))
      expect(RelativePath.parse(rel, flavor).toString()).to.equal(trimmed(node.normalize(rel)))
      expect(() => AbsolutePath.parse(rel, flavor)).to.throw('not an absolute path')
      expect(() => RelativePath.parse(abs, flavor)).to.throw('not a relative path')
    })

    holds('text and JSON parse back to the same value', absolute, relative, (abs, rel) => {
      const [a, r] = JSON.parse(JSON.stringify([abs, rel]))
      expect([AbsolutePath.parse(a, flavor), RelativePath.parse(r, flavor)]).to.deep.equal([abs, rel])
    })

    holds('join, parent and parts', either, relativeText, (path, more) => {
      const text = path.toString()
      expect(path.join(more).toString()).to.equal(trimmed(node.join(text, more)))
      expect(path.join(RelativePath.parse(more, flavor))).to.deep.equal(path.join(more))
      expect(path.parent.toString()).to.equal(trimmed(node.join(text, '..')))
      expect(node.join(...path.parts)).to.equal(text)
    })

    holds('name, stem and suffixes', either, plainName, (directory, last) => {
      const path = directory.join(last)
      const { base, name: stem, ext } = node.parse(`x/${last}`)
      expect([path.name, path.stem, path.suffix]).to.deep.equal([base, stem, ext])
      expect(path.suffixes.at(-1) ?? '').to.equal(ext)
      expect(last.endsWith(path.suffixes.join(''))).to.equal(true)
      expect(path.parent).to.deep.equal(directory)
    })

    holds('withName, withStem and withSuffix', either, plainName, (directory, last) => {
      const path = directory.join('old.txt')
      const beside = (text: string) => node.join(directory.toString(), text)
      expect(path.withName(last).toString()).to.equal(beside(last))
      expect(path.withStem(last).toString()).to.equal(beside(`${last}.txt`))
      expect(path.withSuffix(`.${last}`).toString()).to.equal(beside(`old.${last}`))
    })

    holds('resolve', absolute, fc.oneof(absoluteText, relativeText), (path, text) =>
      expect(path.resolve(text).toString()).to.equal(node.resolve(path.toString(), text)),
    )

    holds('relativeTo, contains and equals', absolute, relativeText, (base, more) => {
      const path = base.join(more)
      const way = node.relative(base.toString(), path.toString())
      expect(path.relativeTo(base).toString()).to.equal(way || '.')
      expect(base.contains(path)).to.equal(way.split(node.sep)[0] !== '..')
      expect(base.equals(path)).to.equal(way === '')
    })

    holds('relativeTo leads there, or says that nothing does', absolute, absolute, (base, path) => {
      const rootOf = (of: AbsolutePath) => node.parse(of.toString()).root.toLowerCase()
      if (rootOf(base) !== rootOf(path)) expect(() => path.relativeTo(base)).to.throw('No relative path')
      else expect(base.join(path.relativeTo(base)).equals(path)).to.equal(true)
    })

    holds('joinInside refuses what climbs out', absolute, relativeText, (base, more) => {
      if (node.normalize(more).split(node.sep)[0] === '..')
        expect(() => base.joinInside(more)).to.throw('outside')
      else expect(base.joinInside(more)).to.deep.equal(base.join(more))
    })

    const wild = fc
      .array(fc.constantFrom('a', 'C:', 'b:c', '.', '..', '/', '\\', '?', 'CON', 'CON:', 'NUL:x'), {
        minLength: 1,
        maxLength: 7,
      })
      .map((pieces) => pieces.join(''))
    const attempt = <Result>(make: () => Result) => {
      try {
        return make()
      } catch (error) {
        expect((error as Error).constructor.name).to.equal('InputError')
        return undefined
      }
    }
    holds('odd text is refused or gives a sound path', absolute, wild, (base, text) => {
      const made = [
        attempt(() => base.join(text)),
        attempt(() => base.resolve(text)),
        attempt(() => AbsolutePath.parse(text, flavor)),
        attempt(() => AbsolutePath.parse(`//${text}`, flavor)),
      ]
      for (const path of made.filter((each) => each !== undefined)) {
        expect(AbsolutePath.parse(path.toString(), flavor)).to.deep.equal(path)
        expect(path.names.reduce((at, next) => at.child(next), path.root)).to.deep.equal(path)
        expect(path.name).to.equal(path.names.at(-1) ?? '')
        expect(path.parent.names).to.deep.equal(path.names.slice(0, -1))
      }
      const inside = attempt(() => base.joinInside(text))
      if (inside) expect(node.resolve(inside.toString()).startsWith(base.toString())).to.equal(true)
      const way = attempt(() => RelativePath.parse(text, flavor))
      if (way) expect(base.join(way)).to.deep.equal(made[0])
    })

    if (!isWindows) {
      holds('file: URLs', absolute, fc.boolean(), (path, asText) => {
        const url = pathToFileURL(path.toString(), { windows: false })
        expect(AbsolutePath.parse(asText ? url.href : url, flavor)).to.deep.equal(path)
      })
    }
  })
}
