/** Where a scenario is written. Under `files.scenario` that is the call, in a test's source file. */
export interface ScenarioOrigin {
  /** An absolute path. */
  readonly file?: string
  readonly name?: string
  /** Counted from 1, as all lines and columns here are. */
  readonly line?: number
  /** For a scenario made from an outline: the line of its row of examples. */
  readonly exampleLine?: number
  /** The names of that row's columns. */
  readonly parameters?: readonly string[]
}

/** Where a step is written in its scenario's file. */
export interface StepOrigin {
  readonly line: number
  /** Where the opening delimiter is, and the content as written, before an outline's values go in. */
  readonly docString?: {
    readonly line: number
    readonly column: number
    readonly delimiter: string
    readonly content: string
  }
}

export interface Origin {
  readonly scenario: ScenarioOrigin
  /** A step that is called from code has none. */
  readonly step?: StepOrigin
}
