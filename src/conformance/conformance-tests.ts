import type { FsPath } from '../fs-path/fs-path.js'
import { InputError } from '../support/errors.js'
import { asBuffer } from '../text/decode.js'
import { unknownName } from '../text/spelling.js'
import { readRules } from './read-rules.js'
import { buildFixture, FEATURES, type Feature, type Subject } from './subject.js'
import { readOnlyRule, writeRules } from './write-rules.js'

export interface ConformanceOptions {
  /**
   * Gives a fresh directory on the filesystem under test. It first passes an empty directory to `populate`:
   * the same one or, for a layer or a read-only backend, the one that it is made from.
   */
  readonly open: (populate: (directory: FsPath) => Promise<void>) => Promise<FsPath>
  readonly lacks?: readonly Feature[]
  /** The code with which every write fails. */
  readonly readOnly?: 'EROFS' | 'ENOTSUP'
}

export interface ConformanceTest {
  readonly name: string
  readonly run: () => Promise<void>
}

/** The rules that every filesystem keeps, with a Linux disk as the reference, as tests for any runner. */
export function conformanceTests({ open, lacks = [], readOnly }: ConformanceOptions): ConformanceTest[] {
  const unknown = lacks.find((feature) => !FEATURES.includes(feature))
  if (unknown !== undefined) throw new InputError(unknownName('feature', unknown, [...FEATURES]))
  const has = (feature: Feature): boolean => !lacks.includes(feature)
  return [...readRules, ...(readOnly ? [readOnlyRule(readOnly)] : writeRules)]
    .filter(({ needs = [] }) => needs.every(has))
    .map((rule) => ({
      name: rule.name,
      async run() {
        const { fs, path } = await open((directory) => buildFixture(directory, has))
        try {
          const root = await fs.realpath(path)
          const at: Subject['at'] = (relative) => root.join(relative)
          const text: Subject['text'] = async (relative) =>
            asBuffer(await fs.readFile(at(relative))).toString()
          const names: Subject['names'] = async (relative) =>
            (await fs.list(at(relative))).map(({ name }) => name).toSorted()
          await rule.run({ fs, at, text, names, has })
        } finally {
          await fs.close?.()
        }
      },
    }))
}
