import { setImmediate as nextTurn } from 'node:timers/promises'

/** A promise that knows whether anyone has taken on its failure, as `await` and `catch` do. */
class WatchedPromise<Value> extends Promise<Value> {
  static override get [Symbol.species](): PromiseConstructor {
    return Promise
  }

  isHandled = false

  // oxlint-disable-next-line unicorn/no-thenable
  override then<Done = Value, Failed = never>(
    onDone?: ((value: Value) => Done | PromiseLike<Done>) | null,
    onFailed?: ((reason: unknown) => Failed | PromiseLike<Failed>) | null,
  ): Promise<Done | Failed> {
    this.isHandled ||= typeof onFailed === 'function'
    return this.unnoticed(onDone, onFailed)
  }

  unnoticed<Done, Failed>(
    onDone?: ((value: Value) => Done | PromiseLike<Done>) | null,
    onFailed?: ((reason: unknown) => Failed | PromiseLike<Failed>) | null,
  ): Promise<Done | Failed> {
    return super.then(onDone, onFailed)
  }
}

interface Call {
  readonly promise: WatchedPromise<unknown>
  readonly ended: Promise<unknown>
  hasEnded: boolean
  failure?: { readonly error: unknown }
}

/** The calls that the host's code has made, kept so that a forgotten `await` cannot hide a failure. */
export class CallsFromCode {
  #calls: Call[] = []

  watch<Value>(work: Promise<Value>): Promise<Value> {
    const promise = new WatchedPromise<Value>((resolve) => resolve(work))
    const end = (failure?: Call['failure']): unknown => Object.assign(call, { hasEnded: true, failure })
    const ended = promise.unnoticed(
      () => end(),
      (error) => end({ error }),
    )
    const call: Call = { promise, ended, hasEnded: false }
    this.#calls.push(call)
    return promise
  }

  /** For a step that has failed already, or timed out: there is no point in waiting for its calls. */
  forget(): void {
    this.#calls = []
  }

  /** Waits for the calls under way, and rejects with the first failure that the host cannot have seen. */
  settle(): Promise<void> | undefined {
    this.#calls = this.#calls.filter(
      ({ hasEnded, failure, promise }) => !hasEnded || (failure && !promise.isHandled),
    )
    return this.#calls.length > 0 ? this.#waitForAll() : undefined
  }

  async #waitForAll(): Promise<void> {
    let failure: Call['failure']
    for (let call; (call = this.#calls.shift());) {
      await call.ended
      failure ??= call.failure
      // A function that the host forgot to await may go on to make its next call.
      await nextTurn()
    }
    if (failure) throw failure.error
  }
}
