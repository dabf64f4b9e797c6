import type { Location } from '../fs/file-system.js'
import { isPrivate } from '../support/process-identity.js'
import { asBuffer } from '../text/decode.js'
import {
  JOURNAL_VERSION,
  LOG_NAME,
  type JournalEvent,
  type JournalHeader,
  type JournalPlace,
} from './journal-file.js'
import type { OriginalState } from './original.js'

/** The last that a journal says of one path. */
export interface PathHistory extends JournalPlace {
  original?: OriginalState
  /** The fingerprint after the last change that was completed. */
  left?: string
  /** When a change began that was never completed. */
  changing?: number
}

/** Throws the reason if a journal must not be replayed. */
export async function readJournal({ fs, path }: Location): Promise<PathHistory[]> {
  const log = path.child(LOG_NAME)
  const directoryStats = await fs.lstat(path)
  const untrusted = new Error('another user could have written it')
  if (directoryStats && (directoryStats.kind !== 'directory' || !isPrivate(directoryStats))) throw untrusted
  const logStats = await fs.lstat(log)
  if (!logStats) return []
  if (logStats.kind !== 'file' || !isPrivate(logStats)) throw untrusted

  // What follows the last newline was cut off by the kill, before the change that it announced.
  const [header, ...lines] = asBuffer(await fs.readFile(log))
    .toString()
    .split('\n')
    .slice(0, -1)
    .map(parseLine)
  if (header === undefined) return []
  const { version } = header as JournalHeader
  if (version !== JOURNAL_VERSION)
    throw new Error(`its format, version ${version}, needs a later cucumber-fs`)

  const histories = new Map<string, PathHistory>()
  for (const line of lines as (JournalPlace & JournalEvent)[]) {
    const key = JSON.stringify([line.storage, line.path])
    const history = histories.get(key) ?? { path: line.path, fs: line.fs, storage: line.storage }
    histories.set(key, history)
    if ('original' in line) history.original = line.original
    else if ('changing' in line) history.changing = line.changing
    else if ('left' in line) Object.assign(history, { left: line.left, changing: undefined })
    else histories.delete(key)
  }
  return [...histories.values()]
}

function parseLine(line: string, index: number): unknown {
  try {
    return JSON.parse(line)
  } catch {
    throw new Error(`line ${index + 1} of its log is damaged`)
  }
}
