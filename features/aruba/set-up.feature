Feature: Setting files up in aruba's words

  Background:
    Given the working directory is temporary

  Scenario: Files, with their parents
    Given a file named "docs/a.txt" with:
      """
      one\ntwo
      """
    And the file "b.txt" with "one\n\t\"two\""
    And an empty file named "c.txt"
    And a 1024 byte file named "data/d.bin"
    Then there should be only these files:
      """
      - docs/a.txt: 'one\ntwo'
      - b.txt: "one\n\t\"two\""
      - c.txt: ""
      - data/d.bin 'size:"1024"'
      """

  @modes
  Scenario: Directories and modes
    Given a directory named "plain"
    And an empty directory "empty"
    And the directory "private" with mode "0700"
    And an empty file "key" with mode "600"
    And a file "secret" with mode "0640" and with:
      """
      hush
      """
    And an executable named "bin/run" with:
      """
      #!/bin/sh
      """
    Then there should be only these files:
      """
      - plain 'perm:"0755"':
      - empty:
      - private 'perm:"0700"':
      - key 'perm:"0600"'
      - secret 'perm:"0640"': hush
      - bin/run 'perm:"0755"': "#!/bin/sh"
      """

  Scenario: Making sure that something is not there
    Given an empty file "old/a.txt"
    And the directory "old" does not exist
    And a file named "never.txt" does not exist
    Then there should be an empty directory "."

  Scenario: A fixture is copied and entered
    Given I use the fixture named "greeter"
    When I append to "greeting.txt" with "again"
    Then the file "../greeter/lib/names.txt" should contain "Ada"
    And the file "greeting.txt" should contain "Hello\nagain"
    But the file "%/greeter/greeting.txt" should not contain "again"

  Scenario: A part of a fixture
    When I copy the file "%/greeter/lib/names.txt" to "people.txt"
    Then the file "people.txt" should be equal to file "%/greeter/lib/names.txt"

  Scenario: ~ is the scenario's temp directory
    Given a directory "deep/down"
    And I cd to "deep/down"
    And an empty file "~/.toolrc"
    And an empty file "~backup"
    When I cd to "~"
    Then there should be only these files:
      """
      - .toolrc
      - deep/down/~backup
      """
