/** Runs synchronous work during which a stack trace has at most this many frames. */
export function withStackLimit<Result>(frames: number, work: () => Result): Result {
  const before = Error.stackTraceLimit
  // Not an assignment, which throws under --frozen-intrinsics.
  Reflect.set(Error, 'stackTraceLimit', frames)
  try {
    return work()
  } finally {
    Reflect.set(Error, 'stackTraceLimit', before)
  }
}
