import { USER } from './volume-lookup.js'

export const OWNER_IDS = { getuid: () => USER.uid ?? 0, getgid: () => USER.gid ?? 0 }

/** For each inode memfs asks the kernel for both ids and discards the answers, which was 6% of a run in memory. */
export function withoutAskingForIds<Result>(makeInodes: () => Result): Result {
  const { getuid, getgid } = process
  if (!getuid || !getgid) return makeInodes()
  Object.assign(process, OWNER_IDS)
  try {
    return makeInodes()
  } finally {
    Object.assign(process, { getuid, getgid })
  }
}
