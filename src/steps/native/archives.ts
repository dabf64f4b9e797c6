import { expectKind } from '../../check/presence.js'
import { FS, fsWord, text } from '../slots.js'
import { action } from '../step.js'

const archive = text('archive')

export const archiveSteps = [
  /** Unpacks a zip, tar or tar.gz [archive](archives.md). */
  action`I extract ${archive}${FS} to ${text('dir')}${FS}`(async (c, from, fromFs, to, toFs) => {
    const file = c.file(from, fromFs)
    await expectKind(file, 'file')
    await file.extractTo(c.at(to, toFs), c.scenario.run.archiveLimits)
  }),
  /** Packs a directory. The archive's name gives the format. */
  action`I archive ${text('dir')}${FS} to ${archive}${FS}`(async (c, from, fromFs, to, toFs) => {
    const directory = c.at(from, fromFs)
    await expectKind(directory, 'directory')
    await directory.archiveTo(c.file(to, toFs))
  }),
  /** Makes the archive a read-only filesystem, for this scenario. */
  action`archive ${archive}${FS} is mounted as ${text('name')} ${fsWord}`(async (c, from, fromFs, name) => {
    const file = c.file(from, fromFs)
    await expectKind(file, 'file')
    const { loadedArchiveFs } = await import('../../archive/archive-fs.js')
    c.scenario.attach(name, await loadedArchiveFs(file, c.scenario.run.archiveLimits))
  }),
]
