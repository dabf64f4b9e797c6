import { expectPermission, expectSize } from '../../check/attributes.js'
import { expectEqual } from '../../check/equal.js'
import { expectEach } from '../../check/expect-each.js'
import { expectInFile } from '../../check/file-text.js'
import { expectNoFileOfSize, expectOtherContent, expectOtherPermission } from '../../check/negations.js'
import { expectPathMatching } from '../../check/path-pattern.js'
import { expectAbsent, expectKind, type Kind } from '../../check/presence.js'
import { soughtText } from '../../check/sought-text.js'
import type { Target } from '../../check/target.js'
import { flag, kind, oneOf } from '../slots.js'
import { check } from '../step.js'
import { pathTable, pathToRead } from './path-slots.js'
import { contentToSeek, not, quotedMode, regexp, rubyRegexp, textToSeek, wholeNumber } from './text-slots.js'

const file = pathToRead('file')
const entry = pathToRead()

/** aruba's checks of files. */
export const checkSteps = [
  /** Symlinks are followed. With `not`, nothing of any kind may be there. */
  check`a|the ${kind}[ named] ${entry} should${not} exist[ anymore]`((_, wanted, p, isNegated) =>
    expectPresence(p, wanted, isNegated),
  ),
  /** The same, for every cell. The table has no header. */
  check`the following ${oneOf('files', 'directories')} should${not} exist:${pathTable}`(
    (_, kinds, isNegated, paths) =>
      expectEach(paths, (p) => expectPresence(p, kinds === 'files' ? 'file' : 'directory', isNegated)),
  ),
  /** Tries the regexp on every path beneath the working directory. */
  check`a|the file matching ${rubyRegexp} should${not} exist`((c, pattern, isNegated) =>
    expectPathMatching(c.at(undefined), pattern, !isNegated),
  ),
  /** With `not`, nothing is there, or a file of another size. */
  check`a|the ${wholeNumber('1024')} byte file[ named] ${file} should${not} exist`((_, size, p, isNegated) =>
    (isNegated ? expectNoFileOfSize : expectSize)(p, size),
  ),
  /** With `not`, the file must still exist. */
  check`a|the file[ named] ${file} should${not} contain ${textToSeek}`((_, p, isNegated, part) =>
    expectInFile(p, soughtText(part), !isNegated),
  ),
  /** The same, for several lines or for the whole file. */
  check`a|the file[ named] ${file} should${not} contain${flag(' exactly')}:${contentToSeek}`(
    (_, p, isNegated, isWhole, body) => expectInFile(p, soughtText(body, isWhole), !isNegated),
    {
      rewrite: (rewriting, c, p, isNegated, isWhole) =>
        isWhole && !isNegated ? rewriting.text(c, p) : undefined,
    },
  ),
  /** The regexp may match anywhere in the file. */
  check`a|the file[ named] ${file} should${not} match ${regexp}`((_, p, isNegated, pattern) =>
    expectInFile(p, pattern, !isNegated),
  ),
  /** Compares bytes. Both files must exist. */
  check`a|the file[ named] ${file} should${not} be equal to file ${pathToRead('file', 'other')}`(
    (_, p, isNegated, other) => (isNegated ? expectOtherContent(p, other) : expectEqual(p, other, 'file')),
  ),
  /** Checks the mode. With `not`, the path must still exist. */
  check`a|the ${kind}[ named] ${entry} should${not} have permissions ${quotedMode}`(
    (_, wanted, p, isNegated, mode) =>
      (isNegated ? expectOtherPermission : expectPermission)(p, mode, wanted),
  ),
]

function expectPresence(target: Target, wanted: Kind, isNegated: boolean): Promise<unknown> {
  return isNegated ? expectAbsent(target) : expectKind(target, wanted)
}
