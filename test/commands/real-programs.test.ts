import { join } from 'node:path'
import { describeCases, onDisk } from '../harness/cases.js'
import { ROOT } from '../harness/scratch.js'

const PROMPTS = `
  import { confirm, input, password, select } from '@inquirer/prompts'
  console.log('Starting')
  await new Promise((resolve) => setTimeout(resolve, 1200))
  const answers = [
    await input({ message: 'Name', validate: (name) => name !== '?' }),
    await select({ message: 'Colour', choices: ['red', 'green', 'blue'] }),
    await password({ message: 'Password' }),
    await confirm({ message: 'Sure' }),
  ]
  console.log(JSON.stringify(answers))`

describeCases('real programs', {
  options: `preset: 'cli', commandTimeout: 30_000`,
  env: { PATH: `${join(ROOT, 'node_modules/.bin')}:${process.env.PATH}` },
  files: { 'prompts.mjs': PROMPTS },
  support: `
    When('I drive the prompts from code', { timeout: -1 }, async () => {
      const wizard = await files.start(['node', files.testDir + '/prompts.mjs'], { terminal: true })
      await wizard.answer('Name', '$CWD')
      await wizard.waitFor('blue')
      assert.match(await wizard.screen(), /red\\n.*green/)
      await wizard.press('Ctrl+C')
      assert.match((await wizard.wait()).output, /\\$CWD/)
    })
    When('I start cat from code', async () => {
      const cat = await files.start('cat')
      await cat.type('mine')
      assert(cat.isRunning)
    })
`,
  cases: {
    'inquirer, with every key typed before its prompt': onDisk([
      'When I run `node $TEST_DIR/prompts.mjs` in a terminal',
      'And I type "Ada"',
      'And I press the "Down" key',
      'Then the screen should contain "Colour"',
      'When I press the "Enter" key',
      'Then the screen should not contain "blue"',
      'When I type "secret"',
      'And I type "n"',
      `Then it should pass with '["Ada","green","secret",false]'`,
    ]),
    'a prompt that asks again is answered again, and no other': onDisk(
      [
        'When I run `node $TEST_DIR/prompts.mjs` in a terminal',
        'And I answer "Name" with "?"',
        'And I answer "Name" with "Ada"',
        'And I answer "Name" with "Ada"',
      ],
      'does not seem to be asked again',
    ),
    'inquirer, from code': onDisk([
      'When I drive the prompts from code',
      'Then the command should not be running',
    ]),
    'steps go on from where code left off': onDisk([
      'When I start cat from code',
      'And I close the stdin stream',
      'Then it should pass with "mine"',
    ]),
    'create-vite': onDisk([
      'When I run `create-vite --no-immediate --no-rolldown` in a terminal',
      'And I answer "Project name" with "shop"',
      'And I wait for output to contain "Select a framework"',
      'And I press the "Enter" key',
      'And I wait for output to contain "Select a variant"',
      'And I press the "Down" key',
      'And I press the "Enter" key',
      'Then it should pass',
      'And there should be a file "shop/src/main.js"',
    ]),
    'tsc --watch': onDisk([
      'Given there is a file "a.ts" with content "let a: number = 1"',
      'And there is a file "tsconfig.json" with content "{}"',
      'When I run `tsc --watch --noEmit` in background',
      'And I wait for output to contain "Found 0 errors"',
      'And I replace "1" with "true" in file "a.ts"',
      'And I wait for output to contain "Found 1 error"',
      'And I stop the command',
      'Then the output should contain "TS2322"',
    ]),
    'git add --patch': onDisk([
      'Given there is a file "a" with content "1"',
      'And I successfully run `sh -c "git init -q && git add a && echo 2 > a"`',
      'When I run `git add --patch` in a terminal',
      'And I type "y"',
      'Then it should pass',
      'When I run `git diff`',
      'Then the output from "git diff" should not contain anything',
    ]),
  },
})
