Feature: Building a site

  Background:
    Given there is a file "pages/index.md" with content:
      """
      # Welcome
      Fish & chips
      """

  Scenario: Each page becomes HTML, and drafts stay out
    Given there is a file "pages/_draft.md"
    When I build the site
    Then there should be only these files in "dist":
      """
      - build.log
      - index.html: |
          <h1>Welcome</h1>
          <p>Fish &amp; chips</p>
      """

  Scenario: Stale output goes, and the build is logged
    Given there is a file "dist/old.html"
    When I build the site
    Then there should be only these files in "dist":
      """
      - build.log
      - index.html
      """
    And there should be a file "dist/build.log" with content matches:
      """
      <regexp:\d{4}-\d\d-\d\dT\S+/> built index.html
      """
