// Writes docs/steps.md. Each step's description is the doc comment above its definition, and its line to copy
// comes from features/, where it runs.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { compileFunction } from 'node:vm'
import { build } from 'esbuild'

const root = join(import.meta.dirname, '..')

const INTRODUCTION = `# Step reference

<!-- Made by "npm run docs" from the step definitions and features/. -->

Copy a line, and change its values. A step that ends in a colon takes a doc string or a table; its link leads to
a whole example. Beneath each description are the step's other forms, in this notation:

| Notation | Meaning |
|---|---|
| \`[…]\`, \`a\\|b\` | Optional words; a choice. |
| \`FS\` | Optional: \`in "name" fs\`, for [another filesystem](filesystems.md). \`filesystem\` and \`file system\` work too. |
| \`"…"\` | Text in either kind of quotes, with \`\\"\` for a quote. [Variables](configuration.md#variables) such as \`$CWD\` expand. |
`

const SECTIONS = {
  native: ['Files', 'The `native` vocabulary is the default. [Files](files.md) has its rules.'],
  commands: ['Commands', 'The `commands` vocabulary is in the `cli` preset. See [Commands](commands.md).'],
  interactive: [
    'Interactive commands',
    'The `interactive` vocabulary is in the `cli` preset. See [Interactive commands](interactive.md).',
  ],
  snapshots: [
    'Snapshots',
    'The `snapshots` vocabulary is in the `cli` preset. See [Snapshots](snapshots.md).',
  ],
  faults: ['Faults', 'The `faults` vocabulary is in the `cli` preset. See [Faults](faults.md).'],
  aruba: ["aruba's file steps", 'The `aruba` vocabulary is in the `aruba` preset. See [aruba](aruba.md).'],
  'aruba-preset': ["aruba's other steps", 'These come only with the `aruba` preset.'],
}
const WITHIN = 'Tries any of our checks again, at least every 100 ms, until it passes or the time is up.'
const FROM_ONE_COMMAND = 'Reads only the latest run of that command.'

/** The steps, from a build in which each has its doc comment as `about`. */
async function loadSteps() {
  const keepComments = ({ path }) => ({
    loader: 'ts',
    contents: readFileSync(path, 'utf8').replace(
      /\/\*\*((?:(?!\*\/)[^])*)\*\/\s*(check|action|statement)`/g,
      (_, comment, tag) =>
        `documented(${JSON.stringify(comment.replace(/\s*\n\s*\*?/g, '').trim())}, ${tag})\``,
    ),
  })
  const { outputFiles } = await build({
    stdin: {
      contents: "export * from './vocabularies.ts'; export * from './step.ts'",
      resolveDir: join(root, 'src/steps'),
    },
    bundle: true,
    format: 'cjs',
    platform: 'node',
    packages: 'external',
    write: false,
    define: { 'import.meta.url': JSON.stringify(import.meta.url) },
    plugins: [
      { name: 'doc-comments', setup: (bundler) => bundler.onLoad({ filter: /\.ts$/ }, keepComments) },
    ],
  })
  const documented =
    (about, tag) =>
    (...wording) =>
    (...body) => ({ ...tag(...wording)(...body), about })
  const module = {}
  compileFunction(outputFiles[0].text, ['module', 'require', 'documented'])(
    module,
    createRequire(import.meta.url),
    documented,
  )
  return module.exports
}

/** Every step in features/, with the keyword that it stands under. */
function usesInFeatures() {
  const names = readdirSync(join(root, 'features'), { recursive: true }).map((name) =>
    name.replaceAll('\\', '/'),
  )
  return names
    .filter((name) => name.endsWith('.feature'))
    .toSorted((a, b) => (a < b ? -1 : 1))
    .flatMap((file) => {
      let keyword
      const lines = readFileSync(join(root, 'features', file), 'utf8').matchAll(
        /^ +(Given|When|Then|And|But) (.*?)\r?$/gm,
      )
      return Array.from(lines, ([, word, text]) => ({
        file,
        text,
        keyword: (keyword = /And|But/.test(word) ? keyword : word),
      }))
    })
}

function code(text) {
  const cell = text.replaceAll('|', '\\|')
  return text.includes('`') ? `\`\` ${cell} \`\`` : `\`${cell}\``
}

/** The plainest use: one that names no filesystem, has no `not`, and has nothing odd in its values. */
function exampleOf(step, uses) {
  const oddness = ({ text, file }) =>
    (file.startsWith('aruba/') ? 1 : 0) +
    (text.match(/" fs\b| not |[$\\<%~']|<\w+>/g)?.length ?? 0) +
    (text.length > 80 ? 1 : 0)
  return uses.filter(({ text }) => step.pattern.test(text)).toSorted((a, b) => oddness(a) - oddness(b))[0]
}

export async function stepReference() {
  const { STEP_SETS, stepsOf, notationOf } = await loadSteps()
  const uses = usesInFeatures()
  const rowOf = (step) => {
    const notation = notationOf(step)
    const example = exampleOf(step, uses)
    const about = notation.startsWith('within ')
      ? WITHIN
      : notation.includes(' from "command" should')
        ? FROM_ONE_COMMAND
        : step.about
    if (!example) throw new Error(`No scenario in features/ uses: ${notation}`)
    if (!about) throw new Error(`There is no doc comment above: ${notation}`)
    const keyword = step.role === 'check' ? 'Then' : example.keyword.replace('Then', 'When')
    const link = step.block ? ` [Example](../features/${example.file})` : ''
    const forms = /[[|]| FS/.test(notation) ? `<br><sub>${code(notation)}</sub>` : ''
    return `| ${code(`${keyword} ${example.text}`)} | ${about}${link}${forms} |`
  }
  const tableOf = (heading, steps) =>
    steps.length === 0 ? [] : [[`| ${heading} | What it does |`, '|---|---|', ...steps.map(rowOf)].join('\n')]
  const sections = Object.keys({ ...SECTIONS, ...STEP_SETS }).flatMap((name) => {
    const steps = name === 'native' ? stepsOf([name]).filter(({ block }) => block !== 'any') : STEP_SETS[name]
    const [title, lead] = SECTIONS[name]
    return [
      `## ${title}`,
      lead,
      ...tableOf(
        'To set up or act',
        steps.filter(({ role }) => role !== 'check'),
      ),
      ...tableOf(
        'To check',
        steps.filter(({ role }) => role === 'check'),
      ),
    ]
  })
  return `${INTRODUCTION}\n${sections.join('\n\n')}\n`
}

if (process.argv[1] === import.meta.filename)
  writeFileSync(join(root, 'docs/steps.md'), await stepReference())
