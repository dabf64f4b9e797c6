Feature: Faults
  The code under test meets the errors that a scenario names. The steps themselves never do.

  Background:
    Given the working directory is temporary

  Scenario: A file that is busy for a moment
    Given writing "*.txt" fails with "EBUSY" once
    When the editor saves "Buy milk" as "notes.txt"
    Then the editor should say "EBUSY"
    And there should be no file "notes.txt"
    When the editor saves "Buy milk" as "notes.txt"
    Then the editor should say "saved"

  Scenario: A full disk keeps what did fit, until there is room again
    Given the disk is full after 8 bytes
    When the editor saves "Buy milk and bread" as "notes.txt"
    Then the editor should say "ENOSPC"
    And there should be a file "notes.txt" with content:
      """
      Buy milk
      """
    When the disk recovers
    And the editor saves "Buy milk and bread" as "notes.txt"
    Then the editor should say "saved"

  @disk
  Scenario: A Node program that a command starts meets them too
    Given there is a file "secret.txt"
    And reading "secret.txt" fails with "EACCES"
    When I run `node -e "fs.readFileSync('secret.txt')"`
    Then it should fail with "EACCES: permission denied, open 'secret.txt'"
