import { InputError } from '../support/errors.js'
import { count } from '../text/show.js'
import { unknownName } from '../text/spelling.js'
import { Refusal } from './entry.js'

/** How much an archive may unpack to. `Infinity` lifts a limit. */
export interface ArchiveLimits {
  /** The files' sizes added up: 1 GiB by default. */
  readonly bytes?: number
  /** Files, links and directories: 1,000,000 by default. */
  readonly entries?: number
}

export type Limits = Required<ArchiveLimits>

const DEFAULTS: Limits = { bytes: 2 ** 30, entries: 1_000_000 }

export function limitsFrom(given: ArchiveLimits = {}): Limits {
  if (typeof given !== 'object' || given === null) {
    throw new InputError('The archive limits must be an object, as { bytes, entries }.')
  }
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(DEFAULTS, name)) {
      throw new InputError(unknownName('archive limit', name, Object.keys(DEFAULTS)))
    }
    if (value !== undefined && !(typeof value === 'number' && value >= 0 && Math.floor(value) === value)) {
      throw new InputError(`The archive limit ${name} must be a whole number, 0 or more, or Infinity.`)
    }
  }
  return { bytes: given.bytes ?? DEFAULTS.bytes, entries: given.entries ?? DEFAULTS.entries }
}

export class OverLimit extends Refusal {
  constructor(limits: Limits, which: keyof Limits) {
    const most = which === 'bytes' ? count(limits.bytes, 'byte') : count(limits.entries, 'entry', 'entries')
    super(
      `it unpacks to more than ${most}. To allow that, raise "${which}" in the option archiveLimits ` +
        'of FsManager, or in the last argument of extractTo or archiveFs',
    )
  }
}

export function assertWithin(limits: Limits, which: keyof Limits, amount: number): void {
  if (amount > limits[which]) throw new OverLimit(limits, which)
}
