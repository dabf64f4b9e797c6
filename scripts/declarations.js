import { execFileSync } from 'node:child_process'
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'

/**
 * Writes the declarations that the entry points reach, once for `import` and once for `require`.
 * With `module: node16`, TypeScript refuses to require a module that is declared as ESM.
 */
export function writeDeclarations(root, entries) {
  const [all, esm, cjs] = ['all', 'esm', 'cjs'].map((name) => join(root, 'dist/types', name))
  const tsc = join(root, 'node_modules/typescript/bin/tsc')
  execFileSync(process.execPath, [tsc, '--outDir', all], { cwd: root, stdio: 'inherit' })

  const reached = new Set(entries.map((name) => `${name}.d.ts`))
  for (const file of reached) {
    for (const [, path] of readFileSync(join(all, file), 'utf8').matchAll(/['"](\.\.?\/[^'"]*)\.js['"]/g))
      reached.add(join(file, '..', `${path}.d.ts`))
    for (const directory of [esm, cjs]) cpSync(join(all, file), join(directory, file))
  }
  writeFileSync(join(cjs, 'package.json'), '{ "type": "commonjs" }\n')
  rmSync(all, { recursive: true })
}
