@disk
Feature: Checking what commands did

  Scenario: The exit status is the last command's
    When I run `node -e "process.exit(0)"`
    Then it should pass
    When I run `node -e "console.error('no luck'); process.exit(3)"`
    Then the exit status should be 3
    And the exit status should not be 0
    And it should fail
    And it should fail with "luck"
    And it should fail with:
      """
      no luck
      """

  Scenario: The output is that of all the commands, each one's stdout before its stderr
    When I run `node -e "console.error('two'); console.log('one')"`
    And I run `node -p "'three'"`
    Then the output should contain exactly:
      """
      one
      two
      three
      """
    And the stdout should contain exactly "one\nthree"
    And stderr should not contain "one"
    And the stdout should match /^three$/
    And the stderr should not match /three/

  Scenario: Colour codes are removed, and CRLF is LF
    When I run `node -p '"\x1b[1;32mok\x1b[0m\r\ndone"'`
    Then the output should contain exactly "ok\ndone"
    And the stderr should not contain anything
