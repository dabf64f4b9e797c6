Feature: Saving settings
  The code imports fs-extra and knows nothing of these tests. Run `npx cucumber-js` for the disk,
  and `CUCUMBER_FS_DEFAULT=mem npx cucumber-js` for memory.

  Background:
    Given there is a file ".tool/config.json" with content:
      """
      {"theme":"dark"}
      """

  Scenario: An option is added to the others
    When I set "font" to "mono"
    Then there should be a file ".tool/config.json" with content:
      """
      {"theme":"dark","font":"mono"}

      """

  Scenario: A full disk leaves the old file whole
    Given the disk is full after 10 bytes
    When I try to set "font" to "mono"
    Then saving should have failed with "ENOSPC"
    And there should be a file ".tool/config.json" with content:
      """
      {"theme":"dark"}
      """
    And there should be no file ".tool/config.json.new"

  Scenario: Settings that cannot be read are not overwritten
    Given reading ".tool/config.json" fails with "EACCES"
    When I try to set "font" to "mono"
    Then saving should have failed with "EACCES"
    And there should be a file ".tool/config.json" with content:
      """
      {"theme":"dark"}
      """
