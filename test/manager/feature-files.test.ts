import { readFileSync } from 'node:fs'
import { describe, it } from 'node:test'
import { expect } from 'chai'
import { assertPassed, Host } from '../harness/host.js'

const CLEAN = `Feature: as saved
  Scenario: passes
    Given the working directory is temporary
    And there is a file "Makefile" with content:
      """
      all:
      \techo é

      """
    And there are these files:
      """
      - a.txt: |
          one
          \ttwo
      """
    Then file "Makefile" size should be 14 bytes
    And file "a.txt" size should be 9 bytes
  Scenario: refused
    Then there is no file "x"
`

const FORMS = {
  clean: CLEAN,
  CRLF: CLEAN.replaceAll('\n', '\r\n'),
  BOM: `\ufeff${CLEAN}`,
  'media type': CLEAN.replace(/:\n( +)"""/g, ':\n$1"""text'),
  backticks: CLEAN.replaceAll('"""', '```'),
  'trailing spaces': CLEAN.replace(/^( {4}[A-Z].*)$/gm, '$1  '),
  French: `# language: fr\n${CLEAN}`
    .replace('Feature', 'Fonctionnalité')
    .replaceAll('Scenario', 'Scénario')
    .replaceAll('Given', 'Soit')
    .replaceAll('And', 'Et')
    .replaceAll('Then', 'Alors'),
}

it('feature files as people save them give the same result as a clean one', async () => {
  const files = Object.entries(FORMS).map(([form, text]) => [
    `features/${form}.feature`,
    text.replace(/passes|refused/g, `${form} $&`),
  ])
  const { scenarios, output } = await new Host(Object.fromEntries(files)).run()
  const results = scenarios.map(
    ({ name, message }) => `${name}: ${/checks nothing/.exec(message)?.[0] ?? message}`,
  )
  expect(results, output).to.have.members(
    Object.keys(FORMS).flatMap((form) => [`${form} passes: `, `${form} refused: checks nothing`]),
  )
})

describe('reports', () => {
  const FAILING = `
    Given the working directory is temporary
    And there is a file "a" with base64 content:
      """
      G1szMW08c2NyaXB0Pg==
      """
    Then there should be a file "a" with content "plain"`
  const ESCAPE = /\u001b|\\u001b|&#27;/i

  it('have colour on the terminal when it is forced, and never in JSON, JUnit or HTML', async () => {
    const host = new Host()
    const reports = ['json:out.json', 'junit:out.xml', 'message:out.ndjson']
    const args = [...reports, 'html:out.html'].flatMap((report) => ['--format', report])
    const { output } = await host.play(FAILING, { args, env: { FORCE_COLOR: '1' } })
    expect(output).to.match(/\u001b\[31m.*differs from the expected content/)
    const texts = reports.map((report) => readFileSync(host.path(report.split(':')[1]), 'utf8'))
    const messagesInHtml = /CUCUMBER_MESSAGES = (.*)/.exec(readFileSync(host.path('out.html'), 'utf8'))![1]
    for (const text of [...texts, messagesInHtml])
      expect(text).to.include('differs from the expected').and.not.to.match(ESCAPE)
  })

  it('have no colour in a pipe', async () => {
    expect((await new Host().play(FAILING)).output)
      .to.include('+\\x1B[31m<script>')
      .and.not.to.match(ESCAPE)
  })

  it('carry a long actual tree as an attachment', async () => {
    const names = Array.from({ length: 60 }, (_, index) => `- file-${index + 10}`)
    const tree = (lines: string[]) => `\n"""\n${lines.join('\n')}\n"""\n`
    const host = Host.with('{ tempDir: true }')
    const feature = (expected: string[]) =>
      `Given there are these files:${tree(names)}Then there should be only these files:${tree(expected)}`
    const [{ message, attachments }] = (await host.play(feature(['- other']))).scenarios
    expect(message).to.include('The actual tree is attached as actual-tree.yaml')
    assertPassed(await host.play(feature(attachments)))
  })
})
