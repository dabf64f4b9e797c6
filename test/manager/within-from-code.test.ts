import { describeCases, steps } from '../harness/cases.js'

describeCases('files.within', {
  support: `
    Then('the third try passes', async () => {
      let tries = 0
      assert.equal(await files.within(5, () => (assert.equal(++tries, 3), 'value')), 'value')
    })
    Then('a step passes in time', () => {
      setTimeout(() => files.path('late').writeText(''), 30)
      return files.within(5, () => files.step\`there should be a file "late"\`)
    })
    Then('it never passes', () => files.within(0.05, () => assert.equal(1, 2, 'my own message')))
    Then('it stays false', () => files.within(0.05, () => false))
    Then('it is not awaited', () => void files.within(0.05, () => false))
    Then('the step is wrong', () => files.within(60, () => files.step\`there should be a file "a" in "nowhere" fs\`))
    Then('the time is text', () => files.within('5', () => true))`,
  cases: {
    'a check that comes to pass': { steps: steps('Then the third try passes') },
    'one of our steps as the check': { steps: steps('Then a step passes in time') },
    'a check that keeps failing': {
      steps: steps('Then it never passes'),
      fails: 'After 0.05 seconds: my own message',
    },
    'a check that returns false': { steps: steps('Then it stays false'), fails: 'returned false' },
    'a forgotten await': { steps: steps('Then it is not awaited'), fails: 'returned false' },
    'bad input is not tried again': {
      steps: steps('Then the step is wrong'),
      fails: '"nowhere"',
      without: 'After',
    },
    'seconds that are no number': { steps: steps('Then the time is text'), fails: 'must be a number' },
  },
})

describeCases('with setDefinitionFunctionWrapper', {
  support: `
    import { setDefinitionFunctionWrapper } from '@cucumber/cucumber'
    setDefinitionFunctionWrapper((code) => function (...args) { return code.apply(this, args) })`,
  cases: {
    'a doc string that is there': {
      steps:
        'Given there is a file "a" with content:\n"""\nx\n"""\nThen there should be a file "a" with content "x"',
    },
    'a doc string that is missing': {
      steps: 'Given there is a file "a" with content:',
      fails: 'needs a doc string',
    },
    'a doc string that is missing under within': {
      steps: 'Then within 1 second there should be a file "a" with content:',
      fails: 'needs a doc string',
    },
    'a doc string too many': {
      steps: 'Given there is a file "a"\n"""\nx\n"""',
      fails: 'takes no doc string',
    },
  },
})
