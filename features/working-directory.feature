Feature: The working directory

  Each scenario has its own, on each filesystem. $CWD is the default filesystem's.

  Scenario: Moving about
    Given the working directory is temporary
    And there is a file "app/src/main.ts"
    When I change the working directory to "app"
    Then there should be a file "src/main.ts"
    Given the working directory is "src"
    Then there should be a file "$CWD/main.ts"

  @disk
  Scenario: Back to where the run started
    Given the working directory is temporary
    When I reset the working directory
    Then there should be a file "features/working-directory.feature"
    And there should be a file "$TEST_DIR/package.json"

  Scenario: A variable's value is literal text, and every other dollar stays
    Given the working directory is temporary
    And there is a file "env.sh" with content:
      """
      cd $CWD # not $HOME, $1, ${CWD}, $CWD_X or $$CWD
      """
    Then there should be a file "env.sh" with content matches:
      """
      cd <regexp:.*cucumber-fs-.*/> # not <regexp:[$]HOME, [$]1, [$]\{CWD\}, [$]CWD_X or [$]CWD/>
      """

  Scenario: Working in a copy of a fixture
    Given the working directory is a copy of "$TEST_DIR/features/fixtures/greeter" in "os" fs
    When I replace "Hello" with "Goodbye" in file "greeting.txt"
    Then there should be a file "greeting.txt" containing "Goodbye"
    And there should be a file "lib/names.txt"
