import { defineStep } from '@cucumber/cucumber'

/** The seven steps of a whole run, as a team would define them for itself. */
export function defineSeven({ mkdir, write, empty, copy, contains, exists, absent }) {
  defineStep('there is a directory {string}', mkdir)
  defineStep('there is a file {string} with content:', write)
  defineStep('there is a file {string}', empty)
  defineStep('I copy {string} to {string}', copy)
  defineStep('there should be a file {string} containing {string}', contains)
  defineStep('there should be a file {string}', exists)
  defineStep('there should be no file {string}', absent)
}
