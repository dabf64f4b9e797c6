import { OPERATIONS, type FileSystem, type FileSystemTraits, type SyncOperations } from './file-system.js'

/** A filesystem from synchronous operations, which for small local files beat the thread pool by far. */
export function fromSync(traits: FileSystemTraits, sync: SyncOperations): FileSystem {
  const fs: Record<string, unknown> = { ...traits, sync }
  const calls = sync as unknown as Record<keyof SyncOperations, (...args: unknown[]) => unknown>
  for (const name of OPERATIONS) fs[name] = async (a: unknown, b: unknown, c: unknown) => calls[name](a, b, c)
  return fs as unknown as FileSystem
}
