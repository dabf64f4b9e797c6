import { Before, Given, Then, When } from '@cucumber/cucumber'
import { FsManager } from 'cucumber-fs'

const files = new FsManager({ vocabularies: [], tempDir: true }).register()

Before(() => files.step`there is a file "package.json" with content '{ "type": "module" }'`)

Given('eine Datei {string} mit:', (name, text) => files.step`there is a file ${name} with content: ${text}`)
When('ich {string} ausführe', { timeout: 20_000 }, (line) => files.run(line))
Then('gelingt der Aufruf', () => files.step`it should pass`)
Then('scheitert der Aufruf mit {string}', (text) => files.step`it should fail with ${text}`)
Then(
  'enthält die Datei {string} den Text {string}',
  (name, text) => files.step`there should be a file ${name} containing ${text}`,
)
Then('gibt es die Datei {string} nicht', (name) => files.step`there should be no file ${name}`)
