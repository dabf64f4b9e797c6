import { before, describe, it } from 'node:test'
import { expect } from 'chai'
import { Host, type Outcome, type RunOptions } from './host.js'
import { dedent } from './scratch.js'

type Said = string | RegExp

export interface Case {
  /** Gherkin steps. They start in a temp directory. */
  steps: string
  /** What the last step must fail with. Without it, the scenario must pass. */
  fails?: Said | Said[]
  /** What the failure must not say. */
  without?: Said
  /** Runs on this filesystem alone. */
  only?: 'os' | 'mem'
  skip?: boolean
}

export interface CaseTable extends RunOptions {
  /** More options for the manager, as source text. */
  options?: string
  /** Support code, with `files`, `lib`, `fs`, `assert` and Cucumber's functions in scope. */
  support?: string
  files?: Record<string, string | Uint8Array>
  prepare?: (host: Host) => void
  cases: Record<string, Case>
}

/** Runs every case on the disk and in memory, all in one Cucumber run, as a test each. */
export function describeCases(
  title: string,
  { options = '', support, files, prepare, cases, ...how }: CaseTable,
): void {
  const runs = Object.entries(cases).flatMap(([name, entry]) =>
    (entry.skip ? [] : entry.only ? [entry.only] : ['os', 'mem']).map((fs) => ({
      ...entry,
      fs,
      name: `${name} (${fs})`,
    })),
  )
  describe(title, () => {
    let outcome: Outcome
    before(async () => {
      const feature = runs
        .map(({ fs, name, steps }) => `@fs:${fs}\nScenario: ${name}\n${dedent(steps)}`)
        .join('\n\n')
      const host = Host.with(`{ tempDir: true, ${options} }`, support, files)
      prepare?.(host)
      outcome = await host.play(feature, how)
    })
    for (const { name, fails, without } of runs) {
      it(name, () => {
        const result = outcome.scenarios.find((scenario) => scenario.name === name)
        if (!result) throw new Error(`The scenario did not run:\n${outcome.output}`)
        expect(result.status, `${result.failedStep}\n${result.message}\n`).to.equal(
          fails ? 'FAILED' : 'PASSED',
        )
        if (!fails) return
        expect(
          result.stepsAfterFailure,
          `the last step should fail, not: ${result.failedStep}\n${result.message}\n`,
        ).to.equal(0)
        for (const said of [fails].flat()) {
          const wanted = typeof said === 'string' && said.startsWith('\n') ? dedent(said) : said
          if (!says(result.message, wanted))
            throw new Error(`The failure should say:\n${wanted}\n\nIt says:\n${result.message}`)
        }
        if (without) expect(says(result.message, without), result.message).to.equal(false)
      })
    }
  })
}

function says(message: string, said: Said): boolean {
  return typeof said === 'string' ? message.includes(said) : said.test(message)
}

/** A doc string, for the inside of `steps`. Its lines stand as given. */
export function doc(...lines: string[]): string {
  return ['"""', ...lines, '"""'].join('\n      ')
}

/** A case for the disk alone, from its steps and doc strings. */
export function onDisk(parts: string[], fails?: Case['fails'], without?: Case['without']): Case {
  return {
    only: 'os',
    steps: steps(...parts.map((part) => part.replace(/\n(?! {6})/g, '\n      '))),
    fails,
    without,
  }
}

/** Steps and doc strings, one after another. */
export function steps(...parts: string[]): string {
  return `\n      ${parts.join('\n      ')}`
}
