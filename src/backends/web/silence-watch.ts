/** Aborts its signal when a transfer has made no progress for `timeout` ms. A retry does not restart the clock. */
export class SilenceWatch {
  readonly #controller = new AbortController()
  readonly #timeout: number
  #deadline: number
  #furthest = 0
  #timer: NodeJS.Timeout | undefined

  constructor(timeout: number) {
    this.#timeout = timeout
    this.#deadline = performance.now() + timeout
    this.#wait()
  }

  get signal(): AbortSignal {
    return this.#controller.signal
  }

  get remaining(): number {
    return this.#deadline - performance.now()
  }

  readonly reached = (bytes: number): void => {
    if (bytes <= this.#furthest) return
    this.#furthest = bytes
    this.#deadline = performance.now() + this.#timeout
  }

  /** Stops waiting for work that cannot itself be aborted. */
  within<Result>(work: Promise<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.signal.addEventListener('abort', () => reject(new Error('aborted')))
      work.then(resolve, reject)
    })
  }

  stop(): void {
    clearTimeout(this.#timer)
  }

  #wait(): void {
    // If this process was busy, an answer may have arrived unread. The second timer lets it be read first.
    const judge = (): void => (this.remaining > 0 ? this.#wait() : this.#controller.abort())
    this.#timer = setTimeout(() => (this.#timer = setTimeout(judge, 1)), Math.max(1, this.remaining))
  }
}
