Feature: Changes

  Background:
    Given the working directory is temporary
    And there are these files:
      """
      - config.ini: debug=0
      - old.txt
      """

  Scenario: Nothing changes
    Given I remember the files
    When I replace "debug=0" with "debug=1" in file "config.ini"
    And I replace "debug=1" with "debug=0" in file "config.ini"
    Then no files should have changed

  Scenario: Only what was meant to change
    Given I remember the files
    When I replace "0" with "1" in file "config.ini"
    And I move "old.txt" to "archive/old.txt"
    Then only these files should have changed:
      | modified | config.ini      |
      | removed  | old.txt         |
      | added    | archive/old.txt |

  Scenario: Comparing with a golden directory
    When I copy "config.ini" to "out/config.ini"
    And I copy "old.txt" to "out/build.log"
    Then directory "out" should equal "$TEST_DIR/features/golden/out" in "os" fs ignoring "*.log"

  Scenario: Waiting for a program that works in the background
    When a background job is about to write "done.txt"
    Then within 5 seconds there should be a file "done.txt" containing "finished"
