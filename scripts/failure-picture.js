// Draws docs/failure.png: a real failure in Cucumber's HTML report. It needs a build, and Chromium on PATH or in $CHROMIUM.
import { execSync, spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { chromium } from '@playwright/test'

const FEATURE = `Feature: Building the site

  Scenario: The build output is complete
    Given the working directory is temporary
    And there is a file "dist/app.mjs"
    And there is a file "dist/config.ini" with content "port=8080"
    Then there should be only these files in "dist":
      """
      - app.js
      - config.ini: port=80
      """
`

const root = join(import.meta.dirname, '..')
const project = mkdtempSync(join(tmpdir(), 'failure-picture-'))
const executablePath = process.env.CHROMIUM ?? execSync('command -v chromium', { encoding: 'utf8' }).trim()
const browser = await chromium.launch({ executablePath })
try {
  mkdirSync(join(project, 'features'))
  writeFileSync(join(project, 'features/build.feature'), FEATURE)
  const cucumber = join(root, 'node_modules/@cucumber/cucumber/bin/cucumber.js')
  const args = [cucumber, '--import', join(root, 'dist/register.js'), '--format', 'html:report.html']
  spawnSync(process.execPath, args, { cwd: project })
  const page = await browser.newPage({ viewport: { width: 820, height: 1400 } })
  await page.goto(pathToFileURL(join(project, 'report.html')).href)
  const scenario = page.locator('section', { hasText: 'differs from the expected tree' }).last()
  await scenario.screenshot({ path: join(root, 'docs/failure.png') })
} finally {
  await browser.close()
  rmSync(project, { recursive: true })
}
