import { dirname } from 'node:path'
import { fileURLToPath } from 'node:url'

interface Place {
  readonly file: string
  readonly line: number
  readonly column: number
}

/** The build keeps this module one directory below the entry points. */
const OUR_CODE = dirname(dirname(fileURLToPath(import.meta.url)))

/** Notes where the host's code is now. The stack is read only if the place is asked for. */
export function callSite(): () => Place | undefined {
  const marker = new Error()
  return () =>
    (marker.stack ?? '')
      .split('\n')
      .flatMap(placeIn)
      .find(({ file }) => !file.startsWith(OUR_CODE) && !file.startsWith('node:'))
}

function placeIn(frame: string): Place[] {
  const [, name, line, column] = /^\s*at (?:async )?(?:.*? \()?(.+):(\d+):(\d+)\)?$/.exec(frame) ?? []
  if (!name) return []
  const file = name.startsWith('file:') ? fileURLToPath(name) : name
  return [{ file, line: Number(line), column: Number(column) }]
}
