import { InputError } from '../../support/errors.js'
import { indent, visible } from '../../text/show.js'
import { notationOf, type Step } from '../step.js'
import { STEP_SETS } from '../vocabularies.js'
import { neighboursOf, type Guess } from './nearest.js'

const MOST_SHOWN = 3

const everyStep = (): Step[] => Object.values(STEP_SETS).flat()

/** For text given to `files.step`, which can run a step of any vocabulary. */
export function noSuchStep(guess: Guess): InputError {
  const nearest = neighboursOf(guess, everyStep())
    .slice(0, MOST_SHOWN)
    .map(({ step, text }) => (text ? visible(text) : notationOf(step)))
  const offer =
    nearest.length > 0
      ? `The nearest:\n\n${indent(nearest.join('\n'), 2)}`
      : 'files.step runs only the steps of cucumber-fs, and none of your own.'
  return new InputError(`No step matches: ${visible(guess.text)}\n${offer}`)
}

/** For a step of a feature file that has several definitions. There is no advice unless one is ours. */
export function adviceOnAmbiguous({ text }: Guess, defined: readonly Step[]): string | undefined {
  const ours = defined.find(({ pattern }) => pattern.test(text))
  if (!ours) return undefined
  return (
    `This step is ambiguous: ${visible(text)}\nOne of its definitions is from cucumber-fs: ${notationOf(ours)}\n` +
    `Remove yours, or leave ours out, in all those forms, with the option omit: [${JSON.stringify(text)}]`
  )
}

/** For an undefined step of a feature file. There is no advice unless it is close to one of ours. */
export function adviceOnUndefined(guess: Guess, defined: readonly Step[]): string | undefined {
  // A step that is missing from a loaded vocabulary was left out on purpose, with the option `omit`.
  const others = Object.entries(STEP_SETS).filter(([, steps]) => !steps.some((it) => defined.includes(it)))
  const homeOf = (step: Step) => others.find(([, steps]) => steps.includes(step))?.[0]
  const isOmitted = (step: Step): boolean => !defined.includes(step) && !homeOf(step)
  const matching = everyStep().filter(({ pattern }) => pattern.test(guess.text))
  const omitted = matching.find(isOmitted)
  const heading = `This step is undefined: ${visible(guess.text)}`
  if (omitted)
    return `${heading}\nThe option omit leaves out all forms of: ${notationOf(omitted)}\nDefine this one yourself, or use ours for all.`
  const candidates = everyStep().filter((step) => !isOmitted(step))
  const close = neighboursOf(guess, candidates).filter(({ text }) => text)
  const exact = matching.at(0)
  const loaded = close.find(({ step }) => !homeOf(step))
  const toLoad = (step: Step): string =>
    homeOf(step) === 'aruba-preset'
      ? "set the option preset: 'aruba'"
      : `add '${homeOf(step)}' to the option vocabularies`

  const lines = [heading]
  if (exact && homeOf(exact)) lines.push(`cucumber-fs has it. To load it, ${toLoad(exact)}.`)
  const offer = loaded ?? (exact ? undefined : close[0])
  if (offer) {
    const lead = !loaded
      ? `If you ${toLoad(offer.step)}, you can write:`
      : exact
        ? 'Or write:'
        : 'The nearest step of cucumber-fs is:'
    lines.push(`${lead}\n\n  ${visible(offer.text!)}`)
  }
  return lines.length > 1 ? lines.join('\n') : undefined
}
