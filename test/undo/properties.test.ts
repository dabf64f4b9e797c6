import { readdirSync } from 'node:fs'
import { it } from 'node:test'
import { expect } from 'chai'
import fc from 'fast-check'
import { AbsolutePath, FsPath, osFs, type FileSystem } from '../../src/index.js'
import { Run } from '../../src/manager/run.js'
import { Scenario } from '../../src/scenario/scenario.js'
import { picture } from '../harness/picture.js'
import { operation, perform, relativePath } from '../harness/random-operations.js'
import { scratch } from '../harness/scratch.js'

const fixture = fc.array(
  operation.filter(({ kind, mode }) => kind !== 'chmod' || (mode >= 0o555 && mode !== 0o644)),
  { minLength: 20, maxLength: 60, size: 'max' },
)
const whole = fc.record({
  verb: fc.constantFrom('remove', 'copyTo', 'moveTo', 'writeText', 'touch'),
  path: relativePath,
  other: relativePath,
})
const steps = fc.array(fc.oneof(operation, whole), { minLength: 5, maxLength: 40, size: 'max' })

function undoesOn(source: FileSystem) {
  const knowsInodes = source === osFs()
  return fc.assert(
    fc.asyncProperty(fixture, steps, async (setUp, changes) => {
      const [root, journalRoot] = [AbsolutePath.parse(scratch()), AbsolutePath.parse(scratch())]
      for (const step of setUp.filter(({ kind }) => knowsInodes || kind !== 'link'))
        await perform(osFs(), root, step)
      const before = picture(String(root))
      const scenario = new Scenario(
        { ...new Run({ filesystems: { os: source } }).settings, journalRoot },
        'os',
      )
      const { fs } = scenario.mount()
      const at = (path: string) => new FsPath(fs, root.join(path))
      for (const change of changes) {
        await scenario.duringStep(() => {
          if ('kind' in change) return perform(fs, root, change)
          const argument = change.verb === 'writeText' ? 'text' : at(change.other)
          return at(change.path)
            [change.verb](argument as never)
            .catch(() => 'a refusal changes nothing either')
        })
      }
      await scenario.end(false, () => {})
      expect(picture(String(root))).to.deep.equal(before)
      expect(readdirSync(String(journalRoot))).to.deep.equal([])
    }),
    { seed: 2, numRuns: Number(process.env.RUNS ?? 120) },
  )
}

it('after random steps, undo gives back the first tree', () => undoesOn(osFs()))

it('and so it does where files have no inode numbers, as over SFTP', () => {
  const anonymous = (stats) => stats && { ...stats, ino: undefined, nlink: undefined }
  const disk = osFs()
  return undoesOn({
    ...disk,
    stat: (path) => disk.stat(path).then(anonymous),
    lstat: (path) => disk.lstat(path).then(anonymous),
  })
})
