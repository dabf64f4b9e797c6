/** A test runner other than Cucumber, to give to `register`. `cucumber-fs/playwright-bdd` makes one. */
export interface Runner {
  readonly name: string
}
