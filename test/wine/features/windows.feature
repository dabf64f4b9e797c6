Feature: What differs on Windows

  Scenario: Only the read-only flag is known of a mode
    Given there is a file "a"
    Then refused with "ENOTSUP": the file "a" should not have permissions "0644"
    And refused with "ENOTSUP": file "a" permission should be 0666
    And the file "a" should not have permissions "0444"
    When I change "a" permission to 0444
    Then refused with "is read-only": file "a" permission should be 0644

  Scenario: A copy has the usual modes
    Given there is a file "site/lib/a"
    When I copy "site" to "/site" in "mem" fs
    Then directory "/site/lib" permission in "mem" fs should be 0755
    And file "/site/lib/a" permission in "mem" fs should be 0644

  Scenario: Letter case counts in every name
    Given there is a file "Docs/a.md"
    Then there should be a file "$CWD/Docs/a.md"
    But refused with "differs in letter case": there should be a file "docs/a.md"
    And refused with "has 0 files": there should be 1 file matching "docs/*.md"

  Scenario: A path after a variable matches one with backslashes
    When I successfully run `my-tool where "a b/c"`
    Then the output should contain "\a b\c"
    And the output should contain exactly "It is $CWD/a b/c"
    And the output should match %r<$CWD/a b/c$>
    And it should pass with "$CWD/a b/c"
    And there should be a file "where.json" with JSON:
      """
      { "path": "$CWD/a b/c" }
      """
    And the output should match snapshot "where.txt"
    And there should be these files:
      """
      - where.txt: $CWD/a b/c
      """

  Scenario: A bin entry gets its arguments as they are, and gives its status
    When I run `my-tool echo 'a b' '' 'x&y' '%PATH%' 'say "hi"' ^`
    Then the output should contain exactly:
      """
      ["a b","","x&y","%PATH%","say \"hi\"","^"]
      """
    When I run `my-tool fail`
    Then the exit status should be 3

  Scenario: A tool in node_modules/.bin starts through its .cmd file
    Given there is a file "$TEST_DIR/node_modules/.bin/theirs" with content "#!/bin/sh"
    And there is a file "$TEST_DIR/node_modules/.bin/theirs.cmd" with content:
      """
      @node "%~dp0\..\..\bin\tool.mjs" %*
      """
    When I run `theirs echo 'a b' c`
    Then it should pass with '["a b","c"]'

  Scenario: A file starts by its #! line, and a missing interpreter is an error
    Given there is a file "mine" with content:
      """
      #!/usr/bin/env -S node --title=custom
      console.log(process.execArgv[0])
      """
    And there is a file "theirs" with content "#!/usr/bin/perl"
    When I run `./mine`
    Then it should pass with "--title=custom"
    But refused with "was not found": I run `./theirs`

  Scenario: A bin entry can be answered
    When I run `my-tool ask` interactively
    And I answer "Name?" with "Ada"
    Then it should pass with "Hello, Ada"

  Scenario: A bin entry that is left waiting ends with the scenario
    When I run `my-tool ask` interactively
    And I wait for output to contain "Name?"

  Scenario: A home of its own
    When I successfully run `my-tool save blue`
    Then there should be a file "~/.toolrc" with content "blue"

  Scenario: A server is stopped, but not sent signals
    When I run `node -e "console.log('up'); setInterval(() => {}, 1000)"` in background
    And I wait for output to contain "up"
    Then refused with "Windows cannot send SIGHUP": I send the signal "HUP" to the command
    When I stop the command
    Then the command should not be running

  Scenario: A command that overruns is stopped
    Then refused with "1 second": I run `node -e "setInterval(() => {}, 1000)"` for up to 1 second

  Scenario: Files of the project are changed
    Given there is a file "$TEST_DIR/mine.txt" with content "changed"
    And there is a file "$TEST_DIR/new/file"
    And there is no directory "$TEST_DIR/bin"
    And I change "$TEST_DIR/mine.txt" permission to 0444

  Scenario: They have been put back
    Then there should be a file "$TEST_DIR/mine.txt" containing "mine"
    And the file "$TEST_DIR/mine.txt" should not have permissions "0444"
    And there should be no directory "$TEST_DIR/new"
    And there should be a file "$TEST_DIR/bin/tool.mjs"

  Scenario: A file comes back with its own spelling and its read-only flag
    Given there is no file "$TEST_DIR/locked.txt"
    Then there should be no file "$TEST_DIR/Locked.txt"

  Scenario: A snapshot that is recorded here has the separators of Linux
    When I run `node -p "path.resolve('a/b') + ' ' + JSON.stringify(path.resolve('a/b'))"`
    Then the output should match snapshot "new.txt"
