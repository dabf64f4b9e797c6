import { readdirSync } from 'node:fs'
import { join } from 'node:path'

/** The test files whose path holds one of these texts, or all of them. */
export function testFiles(wanted) {
  const files = readdirSync('test', { recursive: true, encoding: 'utf8' })
    .map((name) => join('test', name))
    .filter((file) => file.endsWith('.test.ts'))
    .filter((file) => wanted.length === 0 || wanted.some((part) => file.includes(part)))
  if (files.length === 0) throw new Error(`No test file matches ${wanted.join(' or ')}`)
  return files
}
