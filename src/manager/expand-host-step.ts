import type { ITestStepHookParameter } from '@cucumber/cucumber'
import type { Variables } from '../scenario/variables.js'
import { inWords, quote } from '../text/show.js'
import type { PickleStep } from './gherkin.js'

type StepResult = ITestStepHookParameter['result']

export function mentionsVariable({ text, argument }: PickleStep): boolean {
  if (text.includes('$') || argument?.docString?.content.includes('$')) return true
  return (
    argument?.dataTable?.rows.some(({ cells }) => cells.some(({ value }) => value.includes('$'))) ?? false
  )
}

/**
 * Puts the values of variables into a step of the host's, which Cucumber reads again just before it runs.
 * The function returned puts the step back, for reports and retries.
 */
export function expandHostStep(step: PickleStep, variables: Variables): (result?: StepResult) => void {
  const { text, argument } = step
  const { expand } = variables
  const { docString, dataTable } = argument ?? {}
  const rows = dataTable?.rows.map(({ cells }) => ({
    cells: cells.map(({ value }) => ({ value: expand(value) })),
  }))
  const expanded = {
    text: expand(text),
    argument: argument && {
      ...argument,
      ...(docString && { docString: { ...docString, content: expand(docString.content) } }),
      ...(rows && { dataTable: { ...dataTable, rows } }),
    },
  }
  Object.assign(step, expanded)
  return (result) => {
    Object.assign(step, { text, argument })
    if (result && expanded.text !== text && lostItsMatch(result)) {
      const names = inWords(variables.usedIn(text).map((name) => `$${name}`))
      const message =
        `With the value of ${names} in it, this step no longer matches its definition: ${quote(expanded.text)}. ` +
        'Let the definition take such text, or set expandInAllSteps: false and call files.expand() in it.'
      result.message = message
      result.exception = { type: 'Error', message, stackTrace: message }
    }
  }
}

/** Cucumber takes the second match for granted, and trips over its absence. */
function lostItsMatch({ message = '' }: StepResult): boolean {
  return /^TypeError: .*\bnull\b.*\n\s*at .*getInvocationParameters/.test(message)
}
