Feature: Files and directories

  Steps with "there is" set files up, and steps with "there should be" check them.

  Background:
    Given the working directory is temporary

  Scenario: Making a file makes its parents
    Given there is a file "src/lib/empty.ts"
    And there is a directory "build/cache"
    Then there should be a file "src/lib/empty.ts"
    And there should be a directory "src/lib"
    And there should be a directory "build/cache"

  Scenario: Content is the doc string's bytes
    Given there is a file "greet.sh" with content:
      """sh
      #!/bin/sh
      echo "hello, $1"
      """
    Then there should be a file "greet.sh" with content:
      """
      #!/bin/sh
      echo "hello, $1"
      """

  Scenario: Placeholders stand for what varies
    Given there is a file "build.log" with content:
      """
      built dist/app.js in 412 ms (cached)
      """
    Then there should be a file "build.log" with content matches:
      """
      built <regexp:dist/\w+\.js/> in <regexp:\d+/> ms (cached)
      """

  Scenario: Removing whatever is there
    Given there is a file "cache/a/b.tmp"
    And there is no directory "cache"
    And there is no file "never-there.txt"
    Then there should be only these files:
      """
      """

  @modes
  Scenario: Permissions are octal, however written
    Given there is a file "bin/run.sh"
    Then file "bin/run.sh" permission should be 0644
    And directory "bin" permission should be 0755
    Given directory "bin" permission is 700
    When I change "bin/run.sh" permission to 0o755
    Then file "bin/run.sh" permission should be 755
    And directory "bin" permission should be 0700

  Scenario: Any step can name its filesystem
    Given there is a file "/notes/todo.txt" in "mem" fs with content:
      """
      buy milk
      """
    And file "/notes/todo.txt" permission in "mem" fs is 0600
    Then there should be a file "/notes/todo.txt" in "mem" filesystem
    And there should be only these files in "/notes" in "mem" file system:
      """
      - todo.txt 'perm:"0600"': buy milk
      """
