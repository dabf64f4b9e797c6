import { describe, it } from 'node:test'
import { conformanceTests, type ConformanceOptions } from '../../src/conformance.js'
import type { FsPath } from '../../src/index.js'

export function describeConformance(title: string, options: ConformanceOptions): void {
  describe(`conformance of ${title}`, () => {
    for (const { name, run } of conformanceTests(options)) it(name, run)
  })
}

/** For a backend that can write its own fixture. */
export function populated(directory: () => FsPath): ConformanceOptions['open'] {
  return async (populate) => {
    const made = directory()
    await populate(made)
    return made
  }
}
