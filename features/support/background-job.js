import { When } from '@cucumber/cucumber'
import { files } from './files.js'

When('a background job is about to write {string}', (name) => {
  setTimeout(() => void files.path(name).writeText('finished'), 50)
})
