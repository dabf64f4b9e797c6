Feature: Content

  Background:
    Given the working directory is temporary

  Scenario: A line of text
    Given there is a file "VERSION" with content "1.4.0"
    When I replace "1.4" with "1.5" in file "VERSION"
    Then there should be a file "VERSION" with content "1.5.0"

  Scenario: A part of a file
    Given there is a file "app.log" with content "starting"
    When I append to file "app.log":
      """

      listening on port 8031
      ready
      """
    Then there should be a file "app.log" containing:
      """
      listening on port <regexp:\d+/>
      ready
      """
    And there should be a file "app.log" containing "starting"
    And there should be a file "app.log" not containing "ERROR"

  Scenario: Bytes, sizes and hashes
    Given there is a file "magic.bin" with base64 content:
      """
      iVBORw==
      """
    And there is a file "big.bin" of 2 MiB
    And there is a file "nothing.bin"
    Then file "magic.bin" size should be 4 bytes
    And file "big.bin" size should be at least 2048 KiB
    And file "big.bin" size should be at most 1 GiB
    And there should be an empty file "nothing.bin"
    And file "nothing.bin" md5 should be "d41d8cd98f00b204e9800998ecf8427e"

  Scenario: JSON and YAML compare as data
    Given there is a file "package.json" with content '{"version":"1.4.0","files":["dist"],"name":"app"}'
    Then there should be a file "package.json" with JSON:
      """json
      { "name": "app", "version": "<regexp:\\d+\\.\\d+\\.\\d+/>", "files": ["dist"] }
      """
    And there should be a file "package.json" with YAML containing:
      """yaml
      files:
        - dist
      """

  Scenario: CSV and TSV compare as rows
    Given there is a file "prices.csv" with content:
      """
      item;price
      "tea; green";3,50
      """
    Then there should be a file "prices.csv" with rows:
      | item       | price |
      | tea; green | 3,50  |
