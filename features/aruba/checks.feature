Feature: Checking files in aruba's words

  Background:
    Given the working directory is temporary
    And a file "log/app.log" with "started\nlistening on 8080\n"

  Scenario: What exists
    Then the file "log/app.log" should exist
    And a directory named "log" should exist
    And the file "app.pid" should not exist anymore
    And a file matching %r<^log/.*\.log$> should exist
    And a file matching %r</app\.log> should exist
    And a file matching %r<^$CWD/log/app> should exist
    And a file matching %r<cucumber-fs> should not exist

  Scenario: Tables have no header
    Then the following files should exist:
      | log/app.log |
    And the following directories should exist:
      | log |
    And the following files should not exist:
      | app.pid  |
      | app.lock |

  Scenario: Sizes
    Then a 26 byte file named "log/app.log" should exist
    And a 27 byte file "log/app.log" should not exist
    And a 26 byte file "other.log" should not exist

  @modes
  Scenario: Permissions
    Then the file "log/app.log" should have permissions "0644"
    And the directory "log" should not have permissions "0777"

  Scenario: Text
    Then the file "log/app.log" should contain "started\nlistening"
    And the file "log/app.log" should not contain "ERROR"
    And the file "log/app.log" should contain:
      """
      on 8080
      """
    And the file "log/app.log" should not contain exactly:
      """
      started
      """

  Scenario: One final newline is ignored, and CRLF is LF
    Given there is a file "dos.txt" with base64 content:
      """
      b25lDQp0d28NCg==
      """
    Then the file "dos.txt" should contain exactly:
      """
      one
      two
      """

  Scenario: In a regexp, ^ and $ are the ends of a line
    Then the file "log/app.log" should match /^listening on \d+$/
    And the file "log/app.log" should match %r<(?s)started.*8080>
    And the file "log/app.log" should not match /^$/

  Scenario: Two files
    Given I copy the file "log/app.log" to "same.log"
    And a file "other.log" with "stopped"
    Then the file "same.log" should be equal to file "log/app.log"
    And the file "other.log" should not be equal to file "log/app.log"
