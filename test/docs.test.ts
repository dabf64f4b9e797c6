import { execFile } from 'node:child_process'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { describe, it } from 'node:test'
import { promisify } from 'node:util'
import { expect } from 'chai'
import { assertPassed, Host } from './harness/host.js'
import { ROOT } from './harness/scratch.js'

// Each page is one project. A block whose first line is a comment with a path is that file, Gherkin must pass,
// and JavaScript must run. Gherkin after `<!-- fails -->` must fail with the text of the next block.
const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)]
const BLOCK = /(<!-- fails -->\n)?^```(\w*)\n([^]*?)^```$/gm
const PATH_LINE = /^(?:\/\/|#) ([\w./-]+\.\w+)\n/

function featureOf(gherkin: string): string {
  if (/^Feature:/m.test(gherkin)) return gherkin
  return `Feature: example\n${/^\s*Scenario/m.test(gherkin) ? '' : 'Scenario: example\n'}${gherkin}`
}

for (const page of PAGES) {
  const text = readFileSync(join(ROOT, page), 'utf8')
  const blocks = Array.from(text.matchAll(BLOCK), ([, fails, language, body]) => ({
    fails: Boolean(fails),
    language,
    path: PATH_LINE.exec(body)?.[1],
    body: body.replace(PATH_LINE, ''),
  }))
  const isProgram = ({ language, path }) =>
    /^[jt]s$/.test(language) && !path?.startsWith('features/') && (!path || /\.test\./.test(path))

  describe(page, () => {
    it('links only to what exists', () => {
      const broken = Array.from(text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)).filter(
        ([, path, anchor]) => {
          const target = join(ROOT, path ? join(dirname(page), path) : page)
          if (!existsSync(target) || !anchor) return !existsSync(target)
          const headings = readFileSync(target, 'utf8').match(/^#+ .*/gm) ?? []
          return !headings.some(
            (heading) =>
              heading
                .replace(/^#+ |[^\w -]/g, '')
                .replaceAll(' ', '-')
                .toLowerCase() === anchor,
          )
        },
      )
      expect(broken.map(([link]) => link)).to.deep.equal([])
    })

    if (!blocks.some((block) => block.language === 'gherkin' || isProgram(block))) return
    it('has examples that run', async (t) => {
      const server = join(import.meta.dirname, 'docs', basename(page).replace('.md', '.ts'))
      const { env, close } = existsSync(server)
        ? await (await import(server)).default()
        : { env: {}, close() {} }
      t.after(close)
      const host = new Host(
        Object.fromEntries(blocks.flatMap(({ path, body }) => (path ? [[path, body]] : []))),
      )
      for (const [index, block] of blocks.entries()) {
        if (isProgram(block)) {
          const path = block.path ?? `example-${index}.m${block.language}`
          host.write({ [path]: block.body })
          const options = {
            cwd: host.dir,
            env: { PATH: process.env.PATH, TMPDIR: host.tmp, HOME: host.home, ...env },
          }
          await promisify(execFile)(process.execPath, ['--import', 'tsx', path], options)
        } else if (block.language === 'gherkin') {
          const path = block.path ?? `features/example-${index}.feature`
          const outcome = await host.write({ [path]: featureOf(block.body) }).run({ args: [path], env })
          if (block.fails) expect(outcome.scenarios[0].message).to.include(blocks[index + 1].body.trimEnd())
          else assertPassed(outcome)
        }
      }
    })
  })
}

it('the README lists every page', () => {
  const readme = readFileSync(join(ROOT, 'README.md'), 'utf8')
  expect(PAGES.slice(1).filter((page) => !readme.includes(`(${page})`))).to.deep.equal([])
})
