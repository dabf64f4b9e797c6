import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'

export const ROOT = join(import.meta.dirname, '../..')
export const isRoot = process.getuid?.() === 0

let base: string | undefined

/** A new empty directory, removed when the test file is done. */
export function scratch(): string {
  if (!base) {
    const made = (base = realpathSync(mkdtempSync(join(tmpdir(), 'cfs-test-'))))
    process.on('exit', () => {
      if (process.platform !== 'win32') execFileSync('chmod', ['-R', 'u+rwX', made])
      rmSync(made, { recursive: true, force: true })
    })
  }
  return mkdtempSync(join(base, 'd'))
}

export function writeFiles(directory: string, files: Record<string, string | Uint8Array>): string {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true })
    writeFileSync(join(directory, name), content)
  }
  return directory
}

/** Removes the indentation that all lines share, and the blank lines around them. */
export function dedent(text: string): string {
  const lines = text.replace(/^\s*\n|\n\s*$/g, '').split('\n')
  const margin = Math.min(...lines.filter((line) => line.trim()).map((line) => line.search(/\S/)))
  return lines.map((line) => line.slice(margin)).join('\n')
}
