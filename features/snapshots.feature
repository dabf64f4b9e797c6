Feature: Snapshots

  Background:
    Given the working directory is temporary

  Scenario: A directory, with text that changes
    Given there are these files in "site":
      """
      - index.html: Built in $CWD, in 12 ms
      - build.log
      """
    Then directory "site" should match snapshot "site" ignoring "*.log"

  @disk
  Scenario: Output
    When I run `node --version`
    Then the output should match snapshot "version.txt"
    And the stdout from "node --version" should match snapshot "version.txt"
