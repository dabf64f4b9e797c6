import { expectMatchCount } from '../../check/matching-files.js'
import { expectTree } from '../../check/tree.js'
import { isAnchored, platformFlavor } from '../../path/flavor.js'
import { startsAtHome } from '../../scenario/scenario.js'
import { InputError } from '../../support/errors.js'
import { alternativesOf, expandInGlob, itemsOf } from '../../text/glob-syntax.js'
import { parseIgnoreList } from '../../text/ignore-list.js'
import { quote } from '../../text/show.js'
import type { Expand } from '../../text/template.js'
import { FS, inDirectory, kind, optional, quoted, slot, text } from '../slots.js'
import { loadStored } from '../snapshots/load.js'
import { check } from '../step.js'
import { tree } from './core.js'

const globs = quoted('glob, glob', (written, { expand }) => {
  const rooted = itemsOf(written).find((item) =>
    partsOf(item.replace(/^!/, ''), expand).some(({ base }) => base !== undefined),
  )
  if (rooted)
    throw new InputError(
      `A glob to ignore is relative to the directory under check, and ${quote(rooted)} is not.`,
    )
  return { written, ignore: parseIgnoreList(written, expand) }
})
export const ignoring = optional(' ignoring ', globs)
const amount = {
  ...slot('no|3', String.raw`no|\d+`, '', (word) => (word === 'no' ? 0 : Number(word))),
  expressions: ['no', '{int}'],
}

export const oneGlob = quoted('glob', (written, context) => {
  const { expand, scenario } = context
  context.namesHome ||= startsAtHome(written)
  const items = itemsOf(written)
  if (items.length > 1) {
    throw new InputError(
      `This step takes one glob, not a list. Write ${quote(`{${items.join(',')}}`)}, or \\, for a comma in a name.`,
    )
  }
  if (!written.startsWith('~/') || !scenario.home) return { written, parts: partsOf(written, expand) }
  return { written, parts: [{ base: '~', variable: '~', glob: expandInGlob(written.slice(1), expand) }] }
})

/** A leading `/` only anchors a glob, so an alternative that starts with `$CWD/` or the like is searched from there. */
function partsOf(
  written: string,
  expand: Expand,
): { base: string | undefined; glob: string; variable?: string }[] {
  const exceptPaths: Expand = (name) => (isAnchored(expand(name), platformFlavor) ? name : expand(name))
  const alternatives = alternativesOf(expandInGlob(written, exceptPaths))
  if (alternatives.every((glob) => baseOf(glob, expand) === undefined))
    return [{ base: undefined, glob: expandInGlob(written, expand) }]
  return alternatives.map((glob) => {
    const base = baseOf(glob, expand)
    const variable = base ? glob.slice(0, glob.indexOf('/')) : ''
    return { base, variable, glob: expandInGlob(glob.slice(variable.length), expand) }
  })
}

/** The directory that a glob starts with, if a variable gives one. */
function baseOf(glob: string, expand: Expand): string | undefined {
  const value = expand(/^\$\w+(?=\/)/.exec(glob)?.[0] ?? '')
  return isAnchored(value, platformFlavor) ? value : undefined
}

export const globSteps = [
  /** That many files match the [glob](trees.md#globs). Dotfiles and symlinks count; directories do not. */
  check`there should be ${amount} file[s] matching ${oneGlob}${FS}`((c, expected, { written, parts }, fs) =>
    expectMatchCount(
      parts.map(({ base, ...part }) => ({ ...part, directory: c.at(base, fs) })),
      written,
      expected,
    ),
  ),
  /** An exact tree, apart from what the [globs](trees.md#ignoring-files) match. */
  check`there should be only these files${inDirectory}${FS} ignoring ${globs}:${tree}`(
    (c, dir, fs, { ignore }, expected) =>
      expectTree(c.at(dir, fs), expected, { exact: true, ignore, escape: c.scenario.variables.escape }),
    { rewrite: (rewriting, c, dir, fs, { ignore }) => rewriting.tree(c, c.at(dir, fs), ignore) },
  ),
  /** Names, kinds, bytes and symlink targets are the same. The second path [can be updated](snapshots.md#golden-files). */
  check`${kind} ${text('a')}${FS} should equal ${text('b')}${FS}${ignoring}`(
    async (c, wanted, a, fs, b, expectedFs, list) => {
      const [actual, expected] = [c.at(a, fs, wanted), c.at(b, expectedFs, wanted)]
      const { name: fsName } = c.scenario.mount(expectedFs)
      await (await loadStored()).expectGolden(c, { actual, expected, fsName, kind: wanted, ignoring: list })
    },
  ),
]
