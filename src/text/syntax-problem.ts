export const MAX_NESTING = 256
export const TOO_DEEP = `it passes the nesting limit of ${MAX_NESTING} levels`

/** Why a text cannot be read as YAML or JSON. Whoever catches it knows whose text it is. */
export class SyntaxProblem extends Error {
  readonly line: number | undefined

  constructor(reason: string, line?: number) {
    super(reason)
    this.line = line
  }

  /** The text may be valid, but is more than we take. */
  get isLimit(): boolean {
    return /passes the [a-z ]+ limit/.test(this.message)
  }
}
