Feature: Links, times and copies

  Background:
    Given the working directory is temporary
    And there is a file "v1/app.txt" with content "one"

  @symlinks
  Scenario: Symlinks
    Given there is a symlink "current" to "v1"
    Then there should be a symlink "current" to "v1"
    And there should be a file "current/app.txt" with content "one"

  Scenario: Hard links
    Given there is a hard link "twin.txt" to "v1/app.txt"
    When I replace "one" with "two" in file "twin.txt"
    Then there should be a file "v1/app.txt" with content "two"

  Scenario: Times
    Given there is a file "cache.txt"
    And file "cache.txt" was modified 3 days ago
    And there is a file "ancient.txt"
    And file "ancient.txt" was modified at "2004-05-01T10:00:00Z"
    Then file "v1/app.txt" should be newer than "cache.txt"
    And file "ancient.txt" should be older than "cache.txt"

  Scenario: Copying and moving, across filesystems too
    When I copy "v1" to "/backup" in "mem" fs
    And I move "v1/app.txt" to "v2/app.txt"
    Then there should be an empty directory "v1"
    And there should be no file "v1/app.txt"
    And file "v2/app.txt" should equal "/backup/app.txt" in "mem" fs
