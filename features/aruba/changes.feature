Feature: Changing files in aruba's words

  Background:
    Given the working directory is temporary
    And a file "a.txt" with "one"

  Scenario: Writing and overwriting
    When I write to "new/b.txt" with:
      """
      new
      """
    And I overwrite the file named "a.txt" with:
      """
      two
      """
    Then there should be only these files:
      """
      - a.txt: two
      - new/b.txt: new
      """

  Scenario: Appending adds nothing of its own
    When I append to "a.txt" with ", two"
    And I append to "a.txt" with:
      """
      , three
      """
    Then there should be a file "a.txt" with content "one, two, three"

  Scenario: Appending lines ends the last line first, if it is open
    When I append the following lines to "a.txt":
      """
      two

      """
    And I append the following lines to "a.txt":
      """
      three
      """
    Then there should be a file "a.txt" with content:
      """
      one
      two
      three
      """

  Scenario: Copying and moving, to a new name or into a directory
    Given a directory "box"
    When I copy the file "a.txt" to "b.txt"
    And I copy a file from "a.txt" to "box"
    And I move the file named "b.txt" to "new/"
    And I copy the directory "box" to "crate"
    And I move the directory "crate" to "new"
    Then there should be only these files:
      """
      - a.txt: one
      - box/a.txt: one
      - new/b.txt: one
      - new/crate/a.txt: one
      """

  Scenario: Copying what a directory holds
    Given a file "box/sub/b.txt" with "new"
    And a file "crate/sub/b.txt" with "old"
    And a file "crate/sub/c.txt" with "kept"
    When I copy the directory "box/." to "crate"
    And I copy the directory "box/." to "fresh"
    Then there should be only these files:
      """
      - a.txt
      - box/sub/b.txt: new
      - crate/sub/b.txt: new
      - crate/sub/c.txt: kept
      - fresh/sub/b.txt: new
      """

  Scenario: Removing
    Given an empty file "box/b.txt"
    When I remove the file "a.txt"
    And I remove the directory named "box"
    And I remove the file "never.txt" with full force
    Then there should be an empty directory "."
