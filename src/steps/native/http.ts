import { expectKind } from '../../check/presence.js'
import { FS, text } from '../slots.js'
import { statement } from '../step.js'

export const httpSteps = [
  /** [Serves](archives.md#serving-a-directory-over-http) the directory until the scenario ends, and sets `$SERVER_URL`. */
  statement`directory ${text('dir')}${FS} is served over HTTP`(async (c, dir, fs) => {
    const directory = c.at(dir, fs)
    await expectKind(directory, 'directory')
    const { serve } = await import('../../http/serve.js')
    const { url, close } = await serve(directory)
    c.scenario.defer(close)
    c.scenario.variables.set('SERVER_URL', url)
  }),
]
