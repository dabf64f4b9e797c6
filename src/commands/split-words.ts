import { InputError } from '../support/errors.js'
import type { Expand } from '../text/template.js'

const PIECE = /[ \t]+|'[^']*'|"(?:[^"\\]|\\.)*"|\\.|[^ \t'"\\]+|./gsu

/**
 * Splits at spaces, minding quotes and backslashes as a POSIX shell does. Nothing else is special.
 * Variables expand within each piece of a word, so a value is never split or unquoted.
 */
export function splitWords(line: string, expand: Expand): string[] {
  const words: string[] = []
  let word: string | undefined
  for (const piece of [...(line.match(PIECE) ?? []), ' ']) {
    if (!/^[ \t]/.test(piece)) word = (word ?? '') + readPiece(piece, expand)
    else if (word !== undefined) {
      words.push(word)
      word = undefined
    }
  }
  return words
}

/** The first operator that a shell would obey in this line. */
export function operatorIn(line: string): string | undefined {
  const unquoted = line.match(PIECE)?.filter((piece) => !/^['"\\]/.test(piece))
  return unquoted?.join(' ').match(/[|&;<>]+/)?.[0]
}

function readPiece(piece: string, expand: Expand): string {
  if (piece === '\\') throw new InputError('The command ends in a backslash. Write \\\\ to pass one.')
  if (piece === '"' || piece === "'")
    throw new InputError(`The command has a ${piece} that is never closed. Write \\${piece} to pass one.`)
  if (piece.startsWith('\\')) return piece.slice(1)
  if (piece.startsWith("'")) return expand(piece.slice(1, -1))
  if (!piece.startsWith('"')) return expand(piece)
  return piece
    .slice(1, -1)
    .split(/\\(["$\\`])/)
    .map(expand)
    .join('')
}

/** A line that splits into these words. */
export function joinWords(words: readonly string[]): string {
  return words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : inSingleQuotes(word))).join(' ')
}

function inSingleQuotes(word: string): string {
  return `'${word.replaceAll("'", String.raw`'\''`)}'`
}
