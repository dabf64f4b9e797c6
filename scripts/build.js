import { execFileSync } from 'node:child_process'
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build } from 'esbuild'
import { glueFor } from './editor-glue.js'

const root = join(import.meta.dirname, '..')
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
const entryPoints = Object.values(manifest.exports)
  .filter((entry) => entry.types)
  .map((entry) => entry.default.replace(/^\.\/dist\/(.*)\.js$/, 'src/$1.ts'))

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
await build({ ...bundling, entryPoints, outdir: 'dist', chunkNames: 'chunks/[name]-[hash]', splitting: true })

const vocabularies = join(root, 'dist/editor/vocabularies.js')
await build({ ...bundling, entryPoints: ['src/steps/vocabularies.ts'], outfile: vocabularies })
const { stepsOf, VOCABULARIES } = await import(pathToFileURL(vocabularies).href)
rmSync(vocabularies)
for (const name of Object.keys(VOCABULARIES)) {
  const glue = glueFor(name, stepsOf([name]), stepsOf(['native', name]))
  writeFileSync(join(root, `dist/editor/${name}.js`), glue)
}

execFileSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc')], {
  cwd: root,
  stdio: 'inherit',
})
