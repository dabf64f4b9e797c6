import { exec, execFile } from 'node:child_process'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { basename, delimiter, dirname, join } from 'node:path'
import { describe, it } from 'node:test'
import { promisify } from 'node:util'
import { expect } from 'chai'
import { assertPassed, Host } from './harness/host.js'
import { ROOT } from './harness/scratch.js'

// Each page is one project, and so is each recipe. A block whose first line is a comment with a path is that file,
// Gherkin must pass, and JavaScript must run. Gherkin after `<!-- fails -->` must fail with the text of the next
// block, and shell commands after `<!-- runs -->` must succeed.
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
]
const BLOCK = /(?:<!-- (fails|runs) -->\n)?^```(\w*)\n([^]*?)^```$/gm
const PATH_LINE = /^(?:\/\/|#) ([\w./-]+\.\w+)\n/

function featureOf(gherkin: string): string {
  if (/^(?:Feature:|# language)/m.test(gherkin)) return gherkin
  return `Feature: example\n${/^\s*Scenario/m.test(gherkin) ? '' : 'Scenario: example\n'}${gherkin}`
}

function blocksIn(text: string) {
  return Array.from(text.matchAll(BLOCK), ([, mark, language, body]) => ({
    mark,
    language,
    path: PATH_LINE.exec(body)?.[1],
    body: body.replace(PATH_LINE, ''),
  }))
}

const isProgram = ({ language, path }) =>
  /^[jt]s$/.test(language) && !path?.startsWith('features/') && (!path || /\.test\./.test(path))

async function runExamples(
  blocks: ReturnType<typeof blocksIn>,
  env: Record<string, string>,
  isInOrder: boolean,
) {
  const files = blocks.flatMap(({ path, body }) => (path && !isInOrder ? [[path, body]] : []))
  const host = new Host({ 'package.json': '{}', ...Object.fromEntries(files) })
  const PATH = [join(ROOT, 'node_modules/.bin'), process.env.PATH].join(delimiter)
  const options = { cwd: host.dir, env: { PATH, TMPDIR: host.tmp, HOME: host.home, ...env } }
  for (const [index, block] of blocks.entries()) {
    if (block.mark === 'runs') await promisify(exec)(`set -e\n${block.body.replaceAll('npx ', '')}`, options)
    else if (isProgram(block)) {
      const path = block.path ?? `example-${index}.m${block.language}`
      host.write({ [path]: block.body })
      await promisify(execFile)(process.execPath, ['--import', 'tsx', path], options)
    } else if (block.language === 'gherkin') {
      const path = block.path ?? `features/example-${index}.feature`
      const outcome = await host.write({ [path]: featureOf(block.body) }).run({ args: [path], env })
      if (block.mark === 'fails')
        expect(outcome.scenarios[0].message).to.include(blocks[index + 1].body.trimEnd())
      else assertPassed(outcome)
    } else if (block.path) host.write({ [block.path]: block.body })
  }
}

for (const page of PAGES) {
  const text = readFileSync(join(ROOT, page), 'utf8')
  const [introduction, ...sections] = text.split(/^(?=## )/m)
  const projects = page.endsWith('recipes.md')
    ? sections.map((section) => [section.split('\n')[0].slice(3), introduction + section])
    : [['has examples that run', text]]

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

    for (const [title, part] of projects) {
      const blocks = blocksIn(part)
      if (!blocks.some((block) => block.language === 'gherkin' || isProgram(block))) continue
      it(title, async (t) => {
        const server = join(import.meta.dirname, 'docs', basename(page).replace('.md', '.ts'))
        const { env, close } = existsSync(server)
          ? await (await import(server)).default()
          : { env: {}, close() {} }
        t.after(close)
        await runExamples(blocks, env, page.endsWith('tutorial.md'))
      })
    }
  })
}

it('the README lists every page', () => {
  const readme = readFileSync(join(ROOT, 'README.md'), 'utf8')
  expect(PAGES.slice(1).filter((page) => !readme.includes(`(${page})`))).to.deep.equal([])
})
