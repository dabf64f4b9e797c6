@disk
Feature: Running commands

  Background:
    Given the working directory is temporary

  Scenario: A command runs in the scenario's directory
    When I successfully run `node -e "fs.writeFileSync('made.txt', 'here')"` for up to 30 seconds
    Then there should be a file "made.txt" with content "here"

  Scenario: Words are split as a shell splits them, but no shell runs
    When I run `node -p "JSON.stringify(process.argv.slice(1))" 'a b' c\ d "" * $HOME > out`
    Then the output should contain exactly '["a b","c d","","*","$HOME",">","out"]'

  Scenario: A variable's value stays one argument
    Given a directory "it's a; dir"
    And I cd to "it's a; dir"
    When I run `node -p "process.argv.length + ' ' + process.argv[1]" $CWD/file`
    Then the output should contain exactly "2 $CWD/file"

  @symlinks
  Scenario: The project's tools are on PATH
    When I successfully run `esbuild --version`
    Then the output should match /^\d+\.\d+\.\d+$/

  @sh
  Scenario: A script has a shell, and variables in its environment
    When I run the following script:
      """
      echo one > "$CWD/list.txt"
      cat list.txt | tr a-z A-Z
      """
    Then it should pass with exactly:
      """
      ONE
      """

  Scenario: Environment variables
    Given I set the environment variable "CACHE" to "$CWD/cache"
    When I run `node -p process.env.CACHE`
    Then the stdout should contain exactly "$CWD/cache"

  @sh
  Scenario: Standard input is closed, so a prompt cannot hang the run
    When I run the following script:
      """
      read answer || echo "no answer"
      """
    Then it should pass with "no answer"

  @sh
  Scenario: What a script leaves in the background lives until the scenario ends
    When I run the following script:
      """
      (sleep 0.3; echo ready; sleep 600) &
      """
    Then within 10 seconds the output should contain "ready"
