import type { Unseen } from '../text/unseen.js'
import type { Capture } from './capture.js'
import { readOutput } from './read-output.js'

/** Two streams are read one after the other, so their order is known only when they are this far apart. */
const SAME_MOMENT_MS = 20

/** What a command has written since the last wait found its text. */
export class UnreadOutput {
  readonly #read: Map<Capture, number>

  constructor(streams: readonly Capture[]) {
    this.#read = new Map(streams.map((stream) => [stream, 0]))
  }

  /** If the unread text of the stream `holds`, reads the shortest part that does, and all that came before it. */
  readUpTo(stream: Capture, unseen: Unseen, holds: (text: string) => boolean): boolean {
    const start = this.#read.get(stream)!
    const unread = stream.bytes.subarray(start)
    const isEnough = (length: number): boolean =>
      holds(readOutput([unread.subarray(0, length)]).piecesWith(unseen)[0]!)
    if (!isEnough(unread.length)) return false
    let [tooFew, enough] = [0, unread.length]
    while (enough - tooFew > 1) {
      const middle = (tooFew + enough) >>> 1
      if (isEnough(middle)) enough = middle
      else tooFew = middle
    }
    const time = stream.arrivalOf(start + enough)
    for (const [other, read] of this.#read)
      this.#read.set(
        other,
        other === stream ? start + enough : Math.max(read, other.lengthAt(time - SAME_MOMENT_MS)),
      )
    return true
  }
}
