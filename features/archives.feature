Feature: Archives

  A zip, tar or tar.gz can be made, unpacked, or looked into where it lies.

  Background:
    Given the working directory is temporary
    And there are these files in "site":
      """
      - index.html: <h1>Hello</h1>
      - bin/serve.sh 'perm:"0755"'
      - uploads:
      - home.html 'link:"index.html"'
      """

  @modes @symlinks
  Scenario Outline: Modes, links and empty directories survive a <format>
    When I archive "site" to "dist/site.<format>"
    And I extract "dist/site.<format>" to "unpacked"
    Then directory "unpacked" should equal "site"
    And file "unpacked/bin/serve.sh" permission should be 0755

    Examples:
      | format |
      | zip    |
      | tar    |
      | tar.gz |
      | tgz    |

  Scenario: Checking an archive without unpacking it
    When I archive "site" to "site.zip"
    And archive "site.zip" is mounted as "release" fs
    Then there should be a file "index.html" in "release" fs containing "Hello"
    And there should be no file ".env" in "release" fs

  Scenario: Extracting replaces files and leaves the others
    Given I archive "site" to "site.tgz"
    And there is a file "live/index.html" with content "old"
    And there is a file "live/robots.txt"
    When I extract "site.tgz" to "live"
    Then there should be a file "live/index.html" with content "<h1>Hello</h1>"
    And there should be a file "live/robots.txt"

  Scenario: From one filesystem to another
    When I archive "site" to "/site.tar" in "mem" fs
    And I extract "/site.tar" in "mem" fs to "/www" in "mem" fs
    Then directory "/www" in "mem" fs should equal "site"
