import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build } from 'esbuild'
import { writeDeclarations } from './declarations.js'
import { glueFor } from './editor-glue.js'

const root = join(import.meta.dirname, '..')
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
const entries = Object.values(manifest.exports).flatMap((entry) =>
  entry.import ? basename(entry.import.default, '.js') : [],
)
const entryPoints = entries.map((name) => `src/${name}.ts`)

rmSync(join(root, 'dist'), { recursive: true, force: true })

// Bundled, because Node spends about a millisecond on each module that it loads.
const bundling = {
  absWorkingDir: root,
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
}
const splitting = {
  ...bundling,
  entryPoints,
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  splitting: true,
  metafile: true,
  // V8 compiles this a fifth faster. Names stay, and lines stay short, so that a stack trace can be read.
  minifyWhitespace: true,
  lineLimit: 120,
}

// esbuild makes a chunk for each set of entry points that share a file. So that the core is one chunk, every entry
// point imports it, and so does every module that is loaded on first use.
const { outputs } = (await build({ ...splitting, write: false })).metafile
const starts = Object.values(outputs).flatMap(({ entryPoint }) => (entryPoint ? join(root, entryPoint) : []))
const importCore = `import ${JSON.stringify(join(root, 'src/manager/fs-manager.ts'))};`
const load = ({ path }) =>
  starts.includes(path) ? { contents: importCore + readFileSync(path, 'utf8'), loader: 'ts' } : undefined
const oneCoreChunk = { name: 'one-core-chunk', setup: ({ onLoad }) => onLoad({ filter: /\.ts$/ }, load) }
const { metafile } = await build({ ...splitting, plugins: [oneCoreChunk] })

// CommonJS hosts get the same modules, through files that TypeScript lets them require.
for (const name of entries) {
  const lines = metafile.outputs[`dist/${name}.js`].exports.map((key) => `exports.${key} = esm.${key}\n`)
  const head = `const esm = require('./${name}.js')\nObject.defineProperty(exports, '__esModule', { value: true })\n`
  writeFileSync(join(root, `dist/${name}.cjs`), head + lines.join(''))
}

// Node programs that commands start load this with --require, which on any version of Node takes CommonJS.
await build({
  ...bundling,
  format: 'cjs',
  entryPoints: ['src/fault-preload.ts'],
  outfile: 'dist/fault-preload.cjs',
})

const vocabularies = join(root, 'dist/editor/vocabularies.js')
await build({ ...bundling, entryPoints: ['src/steps/vocabularies.ts'], outfile: vocabularies })
const { stepsOf, STEP_SETS } = await import(pathToFileURL(vocabularies).href)
rmSync(vocabularies)
for (const name of Object.keys(STEP_SETS)) {
  const glue = glueFor(name, name === 'native' ? stepsOf([name]) : STEP_SETS[name], stepsOf(['native', name]))
  writeFileSync(join(root, `dist/editor/${name}.js`), glue)
}

writeDeclarations(root, entries)
