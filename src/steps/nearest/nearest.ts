import type { Block, Step } from '../step.js'
import { meaningOf, NEGATION, spellChecker, SUBJECTS } from './meanings.js'
import { formsOf, HOLE, phraseOf, type Phrase, type PhraseValue } from './phrase.js'

/** A step that matched no definition. */
export interface Guess {
  readonly text: string
  readonly block: Block
  readonly isOutcome: boolean
}

export interface Neighbour {
  readonly step: Step
  /** The step with the guess's values in it. There is none unless the two seem to mean the same. */
  readonly text: string | undefined
  readonly distance: number
}

const WITHIN = /^within\s+(\d+(?:\.\d+)?)\s*(?:s|secs?|seconds?),?\s+/i

/** The steps that share a meaningful word with the guess, nearest first. */
export function neighboursOf(guess: Guess, steps: readonly Step[]): Neighbour[] {
  const [waiting = '', seconds] = WITHIN.exec(guess.text) ?? []
  const forms = steps.flatMap((step) =>
    formsOf(step.wording).map((form) => ({ step, form, phrase: phraseOf(form) })),
  )
  const written = phraseOf(guess.text.slice(waiting.length))
  const correct = spellChecker(forms.flatMap(({ phrase }) => phrase.words))
  const mine = {
    words: written.words.map(correct),
    values: written.values.map((value) => ({ ...value, after: value.after.map(correct) })),
  }
  const mustCheck =
    guess.isOutcome || waiting !== '' || mine.words.some((word) => /^(?:should|must)/.test(word))
  const block =
    guess.block === undefined ? undefined : typeof guess.block === 'string' ? 'doc string' : 'table'

  const ranked = forms
    .flatMap(({ step, form, phrase }): Neighbour[] => {
      const likeness = compare(mine, phrase)
      if (!likeness) return []
      const isCheck = step.role === 'check'
      const takesBlock = block ? step.block === block : !step.block || guess.text.endsWith(':')
      const filled = likeness.isClose && takesBlock && (isCheck || !mustCheck) && fill(form, phrase, mine)
      const text = filled && step.pattern.test(filled) ? filled : undefined
      const distance = likeness.distance + (isCheck === mustCheck ? 0 : 15) + (text ? 0 : 1000)
      return [{ step, distance, text: text && seconds ? `within ${seconds} seconds ${text}` : text }]
    })
    .toSorted((a, b) => a.distance - b.distance)
  return ranked.filter(({ step }, index) => ranked.findIndex((other) => other.step === step) === index)
}

/** The order of the words is ignored: `the file "a" should exist` is `there should be a file "a"`. */
function compare(mine: Phrase, ours: Phrase): { distance: number; isClose: boolean } | undefined {
  const [said, meant] = [meaningsIn(mine), meaningsIn(ours)]
  const shared = said.filter((meaning) => meant.includes(meaning))
  if (shared.length === 0) return undefined
  const extra = said.length - shared.length
  const missing = meant.filter((meaning) => !said.includes(meaning))
  const mayMiss = shared.some((meaning) => SUBJECTS.has(meaning)) && !missing.includes(NEGATION) ? 1 : 0
  const otherDelimiters = mine.values.filter(
    ({ delimiter }, index) => delimiter.replace("'", '"') !== ours.values[index]?.delimiter,
  )
  const otherWords = [...wordsOnlyIn(mine, ours), ...wordsOnlyIn(ours, mine)]
  return {
    distance: 20 * (extra + missing.length) + 3 * otherDelimiters.length + otherWords.length,
    isClose: extra === 0 && missing.length <= mayMiss && mine.values.length === ours.values.length,
  }
}

function meaningsIn({ words }: Phrase): string[] {
  return [...new Set(words.flatMap((word) => meaningOf(word) ?? []))]
}

/** Endings are ignored, so that `contains` is nearer to `containing` than to `content`. */
function wordsOnlyIn(one: Phrase, other: Phrase): string[] {
  const stem = (word: string): string => word.replace(/(?<=\w{3})(?:s|ing)$/, '')
  return one.words.filter((word) => !other.words.some((each) => stem(each) === stem(word)))
}

/** A value goes to the slot that follows the same word, so `I append "x" to "a"` is not turned around. */
function fill(form: string, ours: Phrase, mine: Phrase): string {
  const free = [...mine.values]
  const placed: (PhraseValue | undefined)[] = []
  for (const keyOf of [wordBefore, prepositionBefore, () => 'any']) {
    for (const [index, hole] of ours.values.entries()) {
      const at = free.findIndex((value) => keyOf(hole) !== undefined && keyOf(value) === keyOf(hole))
      if (at >= 0) placed[index] ??= free.splice(at, 1)[0]
    }
  }
  return form.replace(HOLE, (hole) => {
    const { text = '', delimiter } = placed.shift() ?? {}
    // A regexp with flags that we do not know. Between two more slashes it would mean something else.
    if (hole === '/0/' && delimiter === '' && text.startsWith('/')) return text
    const around = hole === '0' ? '' : hole === '""' && delimiter === "'" ? "'" : hole[0]!
    return around + text + around
  })
}

function wordBefore({ after }: PhraseValue): string | undefined {
  return after.map(meaningOf).findLast((meaning) => meaning === 'file' || meaning === 'directory')
}

function prepositionBefore({ after }: PhraseValue): string | undefined {
  return after.findLast((word) => /^(?:in|into|to|with|from)$/.test(word))?.replace('into', 'to')
}
