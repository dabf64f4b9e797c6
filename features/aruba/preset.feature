@aruba-preset @sh
Feature: The steps that come only with the aruba preset

  Scenario: Other ways to run
    When I run "echo one"
    And I run the following commands:
      """
      echo two
      """
    And I run the following script with `node`:
      """
      console.log('three')
      """
    Then the output should contain all of these lines:
      | one   |
      | three |
    And the output should match:
      """
      one.+three
      """
    And the output from "echo one" should match:
      """
      ^one$
      """
    And the output from "echo one" should contain all of these lines:
      | one |
    And the output should be 6 bytes long

  Scenario: A failure, and what it does not say
    When I run `sh -c "echo no such user; exit 1"`
    Then it should not fail with "password"
    And it should not fail with:
      """
      password
      """
    And it should fail with regex:
      """
      no such \w+
      """

  Scenario: Stopping a server
    Given the default aruba exit timeout is 10 seconds
    And the default aruba io wait timeout is 1 second
    And the default aruba stop signal is "HUP"
    And I wait 0.1 seconds for the command to start up
    When I run `sh -c "echo listening; exec sleep 60"` in background
    And I stop the command if output contains:
      """
      listening
      """
    Then the command should be killed by "HUP"

  Scenario: The environment
    Given a mocked home directory
    And an executable named "tools/flags" with:
      """
      #!/bin/sh
      echo $FLAGS
      """
    And I look for executables in "tools" within the current directory
    And I append " -v" to the environment variable "FLAGS"
    And I prepend the values to the environment variables:
      | variable | value |
      | FLAGS    | -q    |
    When I run `flags`
    Then it should pass with "-q -v"
    And the mode of filesystem object "tools/flags" should match "0755"

  Scenario: The summary of a test run
    When I run `echo 3 scenarios (3 passed)`
    Then the features should all pass
    And the features should pass with:
      """
      3 passed
      """
    When I run `sh -c "echo 5 examples, 2 failures; exit 1"`
    Then the specs should not pass with 2 failures
