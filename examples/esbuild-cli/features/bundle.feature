Feature: Bundling with esbuild

  A real tool from npm, tested with no step definitions.

  Background:
    Given a file named "src/main.ts" with:
      """
      import { greet } from './greet'
      console.log(greet('world'))
      """
    And a file named "src/greet.ts" with:
      """
      export const greet = (name: string) => `Hello, ${name}!`
      export const unused = () => 'never called'
      """

  Scenario: The bundle runs, and leaves out what is not used
    When I successfully run `esbuild src/main.ts --bundle --outfile=dist/app.js`
    Then the file "dist/app.js" should not contain "never called"
    When I run `node dist/app.js`
    Then it should pass with "Hello, world!"

  Scenario: Hashed names and source maps
    When I successfully run `esbuild src/main.ts --bundle --sourcemap --outdir=dist --entry-names=[name]-[hash]`
    Then there should be only these files in "dist":
      """
      - main-<regexp:[A-Z0-9]{8}/>.js
      - main-<regexp:[A-Z0-9]{8}/>.js.map
      """

  Scenario: A broken import is reported, and nothing is written
    Given I remove the file "src/greet.ts"
    And I remember the files
    When I run `esbuild src/main.ts --bundle --outdir=dist`
    Then the exit status should be 1
    And the stderr should contain 'Could not resolve "./greet"'
    And no files should have changed
