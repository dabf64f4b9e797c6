import type { ITestCaseHookParameter, ITestStepHookParameter } from '@cucumber/cucumber'
import type { Block } from '../steps/step.js'
import type { HostScenario, HostStep } from './scenario-run.js'

export type PickleStep = ITestStepHookParameter['pickleStep']

/** A scenario as Gherkin's parser gives it. */
export type Parsed = Pick<ITestCaseHookParameter, 'pickle' | 'gherkinDocument'>

/** `file` is the absolute path of the feature file. */
export function scenarioOf(parsed: Parsed, file: string): Omit<HostScenario, 'log' | 'attach'> {
  const { name, uri, tags, steps, astNodeIds } = parsed.pickle
  const node = () => childrenOf(parsed).find(({ scenario }) => scenario?.id === astNodeIds[0])?.scenario
  return {
    tags: tags.map((tag) => tag.name),
    origin: () => {
      const { location, examples = [] } = node() ?? {}
      const row = examples.flatMap(({ tableBody }) => tableBody).find(({ id }) => id === astNodeIds[1])
      return { file, name, line: location?.line, exampleLine: row?.location.line }
    },
    place: () => `${uri}:${node()?.location.line ?? 1}`,
    possiblePaths: () => steps.flatMap(possiblePaths),
  }
}

export function stepOf(parsed: Parsed, step: PickleStep): HostStep {
  const { uri, steps } = parsed.pickle
  const node = () =>
    childrenOf(parsed)
      .flatMap(({ background, scenario }) => (background ?? scenario)?.steps ?? [])
      .find(({ id }) => id === step.astNodeIds[0])
  return {
    text: step.text,
    block: blockOf(step),
    isOutcome: standsUnderThen(step, steps),
    isLast: step === steps.at(-1),
    origin: () => {
      const { location, docString } = node() ?? {}
      if (!location) return undefined
      if (!docString) return { line: location.line }
      const { delimiter, content } = docString
      const { line, column = 1 } = docString.location
      return { line: location.line, docString: { line, column, delimiter, content } }
    },
    place: () => `${uri}:${node()?.location.line ?? 1}`,
  }
}

function childrenOf({ gherkinDocument }: Parsed) {
  return (gherkinDocument.feature?.children ?? []).flatMap((child) => child.rule?.children ?? [child])
}

function blockOf({ argument }: PickleStep): Block {
  return (
    argument?.docString?.content ??
    argument?.dataTable?.rows.map(({ cells }) => cells.map(({ value }) => value))
  )
}

/** Whatever the step has in quotes or in a table. */
function possiblePaths({ text, argument }: PickleStep): string[] {
  return [
    ...Array.from(text.matchAll(/"([^"]+)"/g), ([, quoted = '']) => quoted),
    ...(argument?.dataTable?.rows.flatMap(({ cells }) => cells.map(({ value }) => value)) ?? []),
  ]
}

/** Gherkin gives `And` the type of the step before it, but leaves `*` unknown. */
function standsUnderThen(step: PickleStep, steps: readonly PickleStep[]): boolean {
  for (let index = steps.indexOf(step); index >= 0; index--) {
    const type = String(steps[index]?.type ?? 'Unknown')
    if (type !== 'Unknown') return type === 'Outcome'
  }
  return false
}
