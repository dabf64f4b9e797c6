import { spawn, type ChildProcess } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import type { Envelope } from '@cucumber/messages'
import { dedent, ROOT, scratch, writeFiles } from './scratch.js'

export interface ScenarioResult {
  name: string
  status: string
  /** The text of the step that did not pass, or `hook`. */
  failedStep?: string
  /** Its place among the scenario's steps, counted from the end: 0 is the last. */
  stepsAfterFailure?: number
  message: string
  attachments: string[]
}

export interface Outcome {
  code: number | null
  output: string
  scenarios: ScenarioResult[]
}

export interface RunOptions {
  args?: string[]
  env?: Record<string, string | undefined>
  node?: string
}

/** A project in a scratch directory that runs real Cucumber, with its own `HOME` and `TMPDIR`. */
export class Host {
  readonly base = scratch()
  readonly dir = join(this.base, 'project')
  readonly tmp = join(this.base, 'tmp')
  readonly home = join(this.base, 'home')
  #runs = 0

  /** With `linked`, it finds this checkout's build and its dependencies. */
  constructor(files: Record<string, string | Uint8Array> = {}, { linked = true } = {}) {
    for (const directory of [this.dir, this.tmp, this.home]) mkdirSync(directory)
    if (linked) {
      symlinkSync(join(ROOT, 'node_modules'), join(this.base, 'node_modules'), 'junction')
      mkdirSync(join(this.dir, 'node_modules'))
      symlinkSync(ROOT, join(this.dir, 'node_modules/cucumber-fs'), 'junction')
      this.write({ 'features/support/files.mjs': "import 'cucumber-fs/register'" })
    }
    this.write(files)
  }

  /** A host whose support code makes a manager `files` with these options, then runs `code`. */
  static with(options: string, code = '', files: Record<string, string | Uint8Array> = {}): Host {
    const support = `
      import * as fs from 'node:fs'
      import assert from 'node:assert/strict'
      import { After, Before, Given, Then, When } from '@cucumber/cucumber'
      import * as lib from 'cucumber-fs'
      const files = new lib.FsManager(${options}).register()
      ${code}`
    return new Host({ 'features/support/files.mjs': support, ...files })
  }

  write(files: Record<string, string | Uint8Array>): this {
    writeFiles(this.dir, files)
    return this
  }

  path(relative: string): string {
    return join(this.dir, relative)
  }

  /** Runs these scenarios as the project's one feature. */
  play(scenarios: string, options?: RunOptions): Promise<Outcome> {
    return this.feature(scenarios).run(options)
  }

  feature(scenarios: string): this {
    const body = dedent(scenarios)
    const heading = /^(?:@|Scenario|Background|Rule)/.test(body) ? '' : 'Scenario: the only one\n'
    return this.write({ 'features/test.feature': `Feature: test\n${heading}${body}\n` })
  }

  run(options?: RunOptions): Promise<Outcome> {
    return this.start(options).outcome
  }

  start({ args = [], env, node = process.execPath }: RunOptions = {}): {
    child: ChildProcess
    outcome: Promise<Outcome>
  } {
    const report = join(this.base, `report-${++this.#runs}.ndjson`)
    const bin = [this.dir, this.base]
      .map((at) => join(at, 'node_modules/@cucumber/cucumber/bin/cucumber.js'))
      .find(existsSync)
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^(?:CI$|CUCUMBER_|NODE_TEST|FORCE_COLOR|NO_COLOR)/.test(name),
    )
    const child = spawn(node, [bin ?? '', '--format', `"message":"${report}"`, ...args], {
      cwd: this.dir,
      env: {
        ...Object.fromEntries(inherited),
        TMPDIR: this.tmp,
        TEMP: this.tmp,
        HOME: this.home,
        USERPROFILE: this.home,
        ...env,
      },
      timeout: 180_000,
      killSignal: 'SIGKILL',
    })
    let output = ''
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding('utf8').on('data', (text: string) => (output += text))
    const outcome = new Promise<Outcome>((resolve, reject) => {
      child.on('error', reject)
      child.on('close', (code) => resolve({ code, output, scenarios: resultsIn(report) }))
    })
    return { child, outcome }
  }
}

function resultsIn(report: string): ScenarioResult[] {
  const lines = existsSync(report) ? readFileSync(report, 'utf8').split('\n').slice(0, -1) : []
  const envelopes = lines.map((line) => JSON.parse(line) as Envelope)
  const all = <Key extends keyof Envelope>(key: Key) =>
    envelopes.flatMap((envelope) => (envelope[key] ? [envelope[key]] : []))
  const pickles = new Map(all('pickle').map((pickle) => [pickle.id, pickle]))
  const cases = new Map(all('testCase').map((testCase) => [testCase.id, testCase]))
  const [finished, attachments] = [all('testStepFinished'), all('attachment')]
  return all('testCaseStarted').map(({ id, testCaseId }) => {
    const { pickleId, testSteps } = cases.get(testCaseId)!
    const { name, steps } = pickles.get(pickleId)!
    const bad = finished.filter(
      (step) => step.testCaseStartedId === id && !/PASSED|SKIPPED/.test(step.testStepResult.status),
    )
    const stepId = testSteps.find((step) => step.id === bad[0]?.testStepId)?.pickleStepId
    const index = steps.findIndex((step) => step.id === stepId)
    return {
      name,
      status: bad[0]?.testStepResult.status ?? 'PASSED',
      failedStep: bad[0] && (steps[index]?.text ?? 'hook'),
      stepsAfterFailure: index < 0 ? undefined : steps.length - 1 - index,
      message: bad.map(({ testStepResult }) => testStepResult.message ?? '').join('\n'),
      attachments: attachments
        .filter((attachment) => attachment.testCaseStartedId === id)
        .map(({ body }) => body),
    }
  })
}

/** Fails with Cucumber's own output unless at least one scenario ran and all passed. */
export function assertPassed({ code, output, scenarios }: Outcome): void {
  if (code !== 0 || scenarios.length === 0) throw new Error(`Cucumber exited with ${code}:\n${output}`)
}
