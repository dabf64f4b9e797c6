@disk
Feature: Commands that are left running

  Background:
    Given the working directory is temporary
    And there is a file "greet.js" with content:
      """
      const lines = require('node:readline').createInterface(process.stdin, process.stdout)
      lines.question('Name? ', (name) => {
        console.log(`Hello, ${name}`)
        lines.close()
      })
      """
    And there is a file "server.js" with content:
      """
      process.on('SIGHUP', () => console.log('reloaded'))
      console.log('listening')
      setInterval(() => {}, 1000)
      """

  Scenario: Answering a prompt
    When I run `node greet.js` interactively
    And I answer "Name?" with "Ada"
    Then the output should contain "Hello, Ada"

  Scenario: Input from a doc string
    When I run `node greet.js` with input:
      """
      Ada
      """
    Then it should pass with "Hello, Ada"

  Scenario: Input from a file
    Given there is a file "answers.txt" with content:
      """
      Ada

      """
    When I run `node greet.js` interactively
    And I pipe in the file "answers.txt"
    Then it should pass with "Hello, Ada"

  Scenario: The end of the input
    When I run `node greet.js` interactively
    And I close the stdin stream
    Then the output should not contain "Hello"

  @terminal
  Scenario: A terminal
    When I run `node greet.js` in a terminal
    Then the screen should contain "Name?"
    When I press the "Space" key
    And I press the "Backspace" key
    And I type "Ada"
    Then the screen should contain:
      """
      Name? Ada
      Hello, Ada
      """

  @signals
  Scenario: Signals
    When I run `node server.js` in background
    And I wait for output to contain "listening"
    And I send the signal "HUP" to the command
    And I wait for stdout to contain:
      """
      reloaded
      """
    Then the command should be running
    When I stop the command
    Then the command should be killed by "TERM"

  Scenario: The output of one command
    When I run `node -p 1+1`
    And I run `node -p 2+2`
    Then the output from "node -p 1+1" should not contain "4"
    And the stdout from "node -p 1+1" should contain exactly:
      """
      2
      """
    And the stdout from "node -p 2+2" should match /^4$/
    And the stderr from "node -p 2+2" should not contain anything

  Scenario: Several environment variables
    Given I set the environment variables to:
      | variable | value |
      | COLOUR   | red   |
      | DEBUG    | 1     |
    And I unset the environment variable "DEBUG"
    When I run `node -p "[process.env.COLOUR, process.env.DEBUG].join()"`
    Then the output should contain exactly "red,"
