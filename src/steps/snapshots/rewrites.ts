import { wholeOutput, type Channel } from '../../check/command-output.js'
import type { Target } from '../../check/target.js'
import { textOf } from '../../check/text.js'
import type { CommandRecord } from '../../commands/command-record.js'
import type { Rewrite } from '../../snapshots/inline/expect-inline.js'
import { contentOf, rewriteData, rewriteLines, rewriteTree } from '../../snapshots/inline/rewrites.js'
import type { DataFormat } from '../../text/data/data.js'
import type { Ignore } from '../../text/glob.js'
import type { StepContext } from '../step-context.js'
import { notationsFor } from './updater.js'

/** How the doc string of each exact check is rewritten. */
export const rewriting = {
  content:
    (c: StepContext, file: Target): Rewrite =>
    async (written) =>
      notationsFor(c).text.write(await contentOf(file), written),
  template:
    (c: StepContext, file: Target): Rewrite =>
    async (written) =>
      rewriteLines(await contentOf(file), written, notationsFor(c).template),
  tree:
    (c: StepContext, directory: Target, ignore?: Ignore): Rewrite =>
    (written) =>
      rewriteTree(directory, written, ignore, notationsFor(c)),
  data:
    (c: StepContext, file: Target, format: DataFormat): Rewrite =>
    (written) =>
      rewriteData(file, format, written, notationsFor(c)),
  text:
    (c: StepContext, file: Target): Rewrite =>
    async (written) =>
      rewriteLines(await textOf(file), written, notationsFor(c).text),
  output:
    (c: StepContext, commands: () => Promise<readonly CommandRecord[]>, channel: Channel): Rewrite =>
    async (written) =>
      rewriteLines(wholeOutput(await commands(), channel), written, notationsFor(c).text),
}
