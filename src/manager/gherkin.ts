import type { ITestCaseHookParameter, ITestStepHookParameter } from '@cucumber/cucumber'
import type { Block } from '../steps/step.js'
import type { HostScenario, HostStep } from './scenario-run.js'

export type PickleStep = ITestStepHookParameter['pickleStep']

/** A scenario as Gherkin's parser gives it. */
export type Parsed = Pick<ITestCaseHookParameter, 'pickle' | 'gherkinDocument'>

/** `fileOf` gives the absolute path of the feature file. */
export function scenarioOf(
  parsed: Parsed,
  fileOf: (uri: string) => string,
): Omit<HostScenario, 'log' | 'attach'> {
  const { name, uri, tags, steps, astNodeIds } = parsed.pickle
  const node = () => childrenOf(parsed).find(({ scenario }) => scenario?.id === astNodeIds[0])?.scenario
  return {
    tags: tags.map((tag) => tag.name),
    origin: () => {
      const { location, examples = [] } = node() ?? {}
      const isRow = ({ id }: { id: string }): boolean => id === astNodeIds[1]
      const { tableHeader, tableBody } = examples.find((table) => table.tableBody.some(isRow)) ?? {}
      const parameters = tableHeader?.cells.map(({ value }) => value)
      return {
        file: fileOf(uri),
        name,
        line: location?.line,
        exampleLine: tableBody?.find(isRow)?.location.line,
        parameters,
      }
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
    isOutcome: standsUnderThen(steps.slice(0, steps.indexOf(step) + 1).map(({ type }) => type)),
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

/** A path could be anything that the step has in quotes or in a table. */
function possiblePaths({ text, argument }: PickleStep): string[] {
  return [
    ...quotedIn(text),
    ...(argument?.dataTable?.rows.flatMap(({ cells }) => cells.map(({ value }) => value)) ?? []),
  ]
}

export function quotedIn(text: string): string[] {
  return Array.from(text.matchAll(/"([^"]+)"/g), ([, quoted = '']) => quoted)
}

/**
 * Takes the types of a scenario's steps, up to and including this one. The earlier ones are needed because Gherkin
 * gives `And` the type of the step before it, but leaves `*` unknown.
 */
export function standsUnderThen(types: readonly (string | undefined)[]): boolean {
  return types.findLast((type) => type !== undefined && type !== 'Unknown') === 'Outcome'
}
