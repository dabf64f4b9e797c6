import type { ConformanceOptions } from '../../src/conformance.js'
import {
  basePath,
  cacheOnRead,
  copyOnWrite,
  filtered,
  FsPath,
  memoryFs,
  osFs,
  readOnly,
} from '../../src/index.js'
import type { FileSystem } from '../../src/index.js'
import { describeConformance, populated } from '../harness/conformance.js'
import { scratch } from '../harness/scratch.js'
import { remote, STACKS, throughSync, windowsFs } from './stacks.js'

function over(bottom: () => FsPath, wrap: (fs: FileSystem, directory: string) => FsPath): ConformanceOptions {
  return {
    async open(populate) {
      const directory = bottom()
      await populate(directory)
      return wrap(directory.fs, directory.toString())
    },
  }
}

const onDisk = () => new FsPath(osFs(), scratch())
const inMemory = () => new FsPath(memoryFs(), '/work')
const same = (wrap: (fs: FileSystem) => FileSystem) => (fs: FileSystem, at: string) =>
  new FsPath(wrap(fs), at)

for (const [name, stack] of Object.entries(STACKS)) {
  describeConformance(`${name} over the disk`, over(onDisk, same(stack)))
  describeConformance(
    `${name} through sync`,
    over(
      inMemory,
      same((fs) => throughSync(stack(fs))),
    ),
  )
  describeConformance(
    `${name} over a server`,
    over(
      inMemory,
      same((fs) => stack(remote(fs))),
    ),
  )
}

for (const [name, stack] of Object.entries({
  readOnly,
  'readOnly through sync': (fs: FileSystem) => throughSync(readOnly(fs)),
  'readOnly over a server': (fs: FileSystem) => readOnly(remote(fs)),
  'layers over readOnly': (fs: FileSystem) => cacheOnRead(filtered(readOnly(fs), /./), memoryFs()),
})) {
  describeConformance(name, { ...over(onDisk, same(stack)), readOnly: 'EROFS' })
}

describeConformance(
  'basePath at the fixture',
  over(onDisk, (fs, at) => new FsPath(basePath(fs, at), '/')),
)
describeConformance('copyOnWrite with the fixture in its overlay', {
  open: populated(() => new FsPath(copyOnWrite(osFs(), memoryFs()), scratch())),
})

const onWindows = () => new FsPath(windowsFs(), 'C:\\work')
describeConformance(
  'basePath over Windows',
  over(onWindows, (fs, at) => new FsPath(basePath(fs, at), '/')),
)
describeConformance('copyOnWrite over Windows', over(onWindows, same(STACKS['copyOnWrite'])))
describeConformance('cacheOnRead over Windows', over(onWindows, same(STACKS['cacheOnRead'])))
