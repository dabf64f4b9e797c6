import { listBeneath, type WalkEntry } from '../fs/walk.js'
import { Mismatch } from '../report/mismatch.js'
import { byText, inWords, visible, visibleName } from '../text/show.js'
import { quoteForRegexp } from '../text/template.js'
import { expectKind } from './presence.js'
import type { SoughtPattern } from './sought-text.js'
import type { Target } from './target.js'
import { ruleOutOtherTexts } from './text-readings.js'

/** Some file beneath the directory has a path that matches; or, if unwanted, nothing of any kind has. */
export async function expectPathMatching(
  directory: Target,
  sought: SoughtPattern,
  isWanted: boolean,
): Promise<void> {
  await expectKind(directory, 'directory')
  const entries = await listBeneath(directory)
  const { text, wording } = sought
  const base = directory.toString()
  const matching = ({ regexp }: SoughtPattern): WalkEntry[] => {
    // The directory's own path counts only if it was asked for: "tmp" would otherwise match every file.
    const prefixes = ['', '/', ...(regexp.pattern().includes(quoteForRegexp(base)) ? [`${base}/`] : [])]
    return entries.filter(({ relative }) =>
      prefixes.some((prefix) =>
        regexp.matcher(prefix + (directory.fs.storedName?.(relative) ?? relative)).find(),
      ),
    )
  }
  const matches = matching(sought)
  if (!isWanted) {
    if (matches.length === 0) {
      return (
        wording &&
        ruleOutOtherTexts(
          directory.label,
          { ...wording, isPath: true },
          (pattern) => listed(matching(pattern)) || undefined,
        )
      )
    }
    throw new Mismatch(
      `Nothing in ${directory.label} should match ${visible(text)}, but it holds ${listed(matches)}.`,
    )
  }
  for (const { fs, path } of matches) if ((await fs.stat(path))?.kind === 'file') return
  const held = entries.length === 0 ? 'is empty' : `holds ${listed(entries)}`
  throw new Mismatch(`No file in ${directory.label} matches ${visible(text)}. It ${held}.`)
}

function listed(entries: readonly WalkEntry[]): string {
  const paths = entries.map(({ relative, kind }) => visibleName(relative) + (kind === 'directory' ? '/' : ''))
  return inWords(paths.toSorted(byText), 50)
}
