import { osFs } from '../../backends/os-fs.js'
import { AbsolutePath } from '../../path/absolute-path.js'
import { asBuffer } from '../../text/decode.js'
import { quote } from '../../text/show.js'
import { replaceEntry } from '../replace-entry.js'
import { Refusal } from '../update-mode.js'
import { keepCopy, type Updater } from '../updater.js'
import { bodyAt, bodyFor, bytesOf, linesOf, readsAs, type DocString } from './doc-string.js'

/** Gives a doc string new content or, with none, the very lines that it had when the run began. */
export async function editFeature(
  docString: DocString,
  content: string | undefined,
  updater: Updater,
): Promise<void> {
  const { file, line, delimiter } = docString
  const edits = updater.ledger.entries('edit').filter((edit) => edit.file === file)
  const own = edits.filter((edit) => edit.line === line)
  if (content === undefined && own.length !== 1) return
  const at = { fs: osFs(), path: await osFs().realpath(AbsolutePath.parse(file)) }
  const lines = linesOf(asBuffer(await at.fs.readFile(at.path)))
  const opening = edits
    .filter((edit) => edit.line < line)
    .reduce((index, { before, after }) => index + after.length - before.length, line - 1)
  const before = bodyAt(lines, opening, delimiter)
  const [earlier] = own
  const isAsLeft =
    before &&
    (earlier ? before.join('') === earlier.after.join('') : readsAs(before, lines[opening]!, docString))
  if (!isAsLeft) throw new Refusal(`${quote(file)} has changed since the run read it.`)
  const after = content === undefined ? earlier!.before : bodyFor(content, lines[opening]!, docString)

  const kept = await keepCopy(updater, at, 'os')
  await updater.release(at, 'os')
  const bytes = bytesOf([
    ...lines.slice(0, opening + 1),
    ...after,
    ...lines.slice(opening + 1 + before.length),
  ])
  await replaceEntry(at, ({ fs, path }) => fs.writeFile(path, bytes))
  updater.ledger.add({ kind: 'edit', file, line, before, after })
  const verb = content === undefined ? 'put back' : 'rewrote'
  updater.announce(`${verb} the doc string on line ${opening + 1} of ${quote(file)}. ${kept}`)
}
