import { homedir, tmpdir } from 'node:os'
import { Mismatch } from '../report/mismatch.js'
import { quote } from '../text/show.js'
import { lookAlike } from '../text/spelling.js'
import type { Target } from './target.js'

/** Where the filesystem finds `Docs/README.md` under `docs/readme.md`, its listings have the true names. */
export async function expectSpelling(target: Target): Promise<void> {
  const { fs, label } = target
  if (!fs.looseNames) return
  const given = givenDirectories(target)
  const problems: string[] = []
  for (let path = target.path; path.name !== '' && !given.has(path.toString()); path = path.parent) {
    const { name } = path
    const names = (await fs.list(path.parent).catch(() => [])).map((entry) => entry.name)
    const actual = names.includes(name) ? undefined : names.find((other) => lookAlike(name, other))
    if (actual === undefined) continue
    const subject = path === target.path ? 'is spelt' : `has ${quote(name)} for a directory that is spelt`
    problems.unshift(`${label} ${subject} ${quote(actual)}, which differs in ${lookAlike(name, actual)}.`)
  }
  if (problems.length > 0) throw new Mismatch(problems.join('\n'))
}

/** The system spells these and their parents, not the step's author, and often loosely: `C:\WINDOWS\TEMP`. */
function givenDirectories({ wording }: Target): Set<string> {
  const starts = [
    wording?.cwd.toString(),
    wording?.variable?.('TEST_DIR') ?? process.cwd(),
    tmpdir(),
    homedir(),
  ]
  return new Set(
    starts.flatMap((start = '') =>
      Array.from(start.matchAll(/[\\/]|$/g), ({ index }) => start.slice(0, index)),
    ),
  )
}
