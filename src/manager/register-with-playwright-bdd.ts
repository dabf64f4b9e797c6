import type * as PlaywrightBdd from 'playwright-bdd'
import { withoutGroups, type Step } from '../steps/step.js'
import { optionalPeer } from '../support/optional-peer.js'
import { quotedIn, standsUnderThen } from './gherkin.js'
import { loadedModules } from './loaded-modules.js'
import type { Run } from './run.js'
import type { HostScenario, HostStep } from './scenario-run.js'

type BddContext = PlaywrightBdd.BddTestFixtures['$bddContext']

/** Cucumber's reporters show an attachment of this type as a line of the log. */
const LOG = 'text/x.cucumber.log+plain'

// playwright-bdd reads the names of fixtures from a function's source, so each one destructures its first argument.
export function registerWithPlaywrightBdd(run: Run, steps: readonly Step[], test: unknown): void {
  const { createBdd } =
    (loadedModules('playwright-bdd', 'dist', 'index.js')[0]?.exports as typeof PlaywrightBdd | undefined) ??
    optionalPeer<typeof PlaywrightBdd>('playwright-bdd', 'playwrightBdd()')()
  const bdd = createBdd(test as typeof PlaywrightBdd.test | undefined)

  bdd.BeforeWorker({ name: 'cucumber-fs: start' }, () => run.begin())
  bdd.AfterWorker({ name: 'cucumber-fs: finish' }, () => run.end())

  bdd.Before({ name: 'cucumber-fs: set up' }, ({ $bddContext }) =>
    run.beginScenario(scenarioOf($bddContext, run)),
  )
  bdd.After({ name: 'cucumber-fs: clean up' }, ({ $testInfo }) =>
    run.endScenario($testInfo.status !== 'passed' && $testInfo.status !== 'skipped', {
      hasPassed: $testInfo.status === 'passed',
      failure: $testInfo.error?.message,
    }),
  )

  bdd.BeforeStep(({ $bddContext }) => run.current.beginStep(stepOf($bddContext)))
  bdd.AfterStep(({ $step }) => run.current.endStep($step.error !== undefined))

  for (const step of steps) {
    // Without the check of arity, the step itself says that its doc string is missing.
    bdd.Step(
      new RegExp(withoutGroups(step.pattern.source)),
      { arityCheck: false },
      // oxlint-disable-next-line no-empty-pattern
      async ({}, block?: string | PlaywrightBdd.DataTable) => {
        await run.current.runDefinition(step, steps, typeof block === 'object' ? block.raw() : block)
      },
    )
  }
}

function scenarioOf({ tags, testInfo, config, featureUri, bddTestData }: BddContext, run: Run): HostScenario {
  const file = run.settings.testDir.resolve(config.configDir).resolve(featureUri).toString()
  return {
    tags,
    origin: () => ({ file, name: testInfo.title, line: bddTestData.pickleLine }),
    place: () => `${featureUri}:${bddTestData.pickleLine}`,
    possiblePaths: () => bddTestData.steps.flatMap(({ textWithKeyword }) => quotedIn(textWithKeyword)),
    log: (text) => void testInfo.attach('Log', { body: text, contentType: LOG }),
    attach: ({ text, fileName }) => void testInfo.attach(fileName, { body: text, contentType: 'text/plain' }),
  }
}

function stepOf({ step, stepIndex, featureUri, bddTestData: { steps } }: BddContext): HostStep {
  const line = steps[stepIndex]!.gherkinStepLine
  return {
    text: step.title,
    // Only the definition is given the doc string or table.
    block: undefined,
    isOutcome: standsUnderThen(steps.slice(0, stepIndex + 1).map(({ keywordType }) => keywordType)),
    isLast: stepIndex === steps.length - 1,
    origin: () => ({ line }),
    place: () => `${featureUri}:${line}`,
  }
}
