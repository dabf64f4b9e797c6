Feature: Serving a directory over HTTP

  Code that downloads needs a server. A directory of any filesystem can be one until the
  scenario ends, at the address $SERVER_URL. The steps that make requests here are not
  part of cucumber-fs: they stand for your own.

  Background:
    Given the working directory is temporary
    And there is a file "site/latest.json" with content:
      """
      {"version":2}
      """
    And directory "site" is served over HTTP

  Scenario: A file is served with its content type
    When I request "$SERVER_URL/latest.json"
    Then the response should be '{"version":2}' of type "application/json"

  Scenario: A download can be resumed
    When I request bytes 2 to 8 of "$SERVER_URL/latest.json"
    Then the response should have status 206
    And the response should be "version" of type "application/json"

  Scenario: A directory is served as its index.html
    Given there is a file "site/guide/index.html" with content:
      """
      <h1>Guide</h1>
      """
    When I request "$SERVER_URL/guide"
    Then the response should be "<h1>Guide</h1>" of type "text/html; charset=utf-8"

  Scenario: Later steps change what is served
    Given there is no file "site/latest.json"
    When I request "$SERVER_URL/latest.json"
    Then the response should have status 404

  Scenario: The directory can be on another filesystem
    Given there is a file "/mirror/notes.txt" in "mem" fs with content:
      """
      from memory
      """
    And directory "/mirror" in "mem" fs is served over HTTP
    When I request "$SERVER_URL/notes.txt"
    Then the response should be "from memory" of type "text/plain; charset=utf-8"
