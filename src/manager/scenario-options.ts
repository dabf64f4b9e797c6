/** For `files.scenario`. */
export interface ScenarioOptions {
  /** What a feature file would have above the scenario, such as `@fs:mem`. */
  readonly tags?: readonly string[]
  /** The test's own signal. With it, a test that times out is cleaned up, and does not hold up the next one. */
  readonly signal?: AbortSignal
}
