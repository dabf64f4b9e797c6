Feature: Trees

  One YAML tree both builds a fixture and checks a result, with content, modes and links inline.

  Background:
    Given the working directory is temporary
    And there are these files:
      """yaml
      - README.md
      - run.sh 'perm:"0755"'
      - empty:
      - src:
          - index.ts: |
              export {}
          - lib/deep/util.ts
          - app-3f9a12bc.js
      - latest 'link:"src"'
      """

  @modes @symlinks
  Scenario: Exactly these files
    Then there should be only these files:
      """yaml
      - README.md
      - run.sh 'perm:"0755" size:"0"'
      - empty/
      - src 'mode:"Dir" perm:"0755"':
          - index.ts: |
              export {}
          - lib/deep/util.ts: ""
          - app-<regexp:[0-9a-f]{8}/>.js
      - latest 'link:"src"'
      """

  Scenario: At least these files, as a plain mapping
    Then there should be these files in "src":
      """yaml
      index.ts: export <regexp:.+/>
      lib:
        deep:
      """

  Scenario: Exactly these files, but for some
    Then there should be only these files in "src" ignoring "lib, *.js":
      """yaml
      - index.ts
      """

  Scenario: Counting files
    Then there should be 2 files matching "*.ts"
    And there should be 1 file matching "src/*.ts"
    And there should be no files matching "*.orig"
