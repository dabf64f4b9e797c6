import { InputError } from '../support/errors.js'
import { quote } from './show.js'

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d(?:\.\d+)?)? ?(Z|[+-]\d\d(?::?\d\d)?)?)?$/

/** Reads ISO 8601, as milliseconds since 1970. A time without a zone is UTC. */
export function parseTime(text: string): number {
  const [, date, minutes = '00:00', seconds = ':00', zone = 'Z'] = ISO_TIME.exec(text) ?? []
  const offset = zone === 'Z' ? zone : `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`
  const time = Date.parse(`${date}T${minutes}${seconds}${offset}`)
  // Date.parse takes February 30 for a day in March.
  if (Number.isNaN(time) || !new Date(`${date}T00:00Z`).toISOString().startsWith(`${date}T`)) {
    throw new InputError(`${quote(text)} is not a time. Write it as "2024-05-01T10:00:00Z".`)
  }
  return time
}
