// The Cucumber language service finds steps by parsing source files for calls such as Given('…'). It offers one
// completion for each Cucumber expression, but one for each *use* of a regular expression, labelled with its
// source. So the usual wordings become expressions, and a single parameter type recognises all the others.

const KEYWORDS = { statement: 'Given', action: 'When', check: 'Then' }
const CHOICE = /[\w-]+(?:\|[\w-]+)+/

/**
 * The text of a file that shows a vocabulary's steps to an editor, and does nothing when loaded. `withNative` are
 * the steps beside the native vocabulary, whose `within` then takes this one's checks too: the service joins
 * parameter types of one name across files.
 */
export function glueFor(name, steps, withNative) {
  const otherWording = `other ${name} wording`
  const types = new Map([[otherWording, steps.map(({ pattern }) => pattern.source)]])
  for (const slot of withNative.flatMap(({ wording }) => wording.filter(takesWholeStep))) {
    // Anchored, or the service would use it in the snippets that it writes for undefined steps.
    types.set(typeNameOf(slot), [...(types.get(typeNameOf(slot)) ?? []), `${slot.source}$`])
  }
  const definitions = new Set(
    steps.flatMap(({ role, wording }) =>
      expressionsOf(wording).map((form) => definition(KEYWORDS[role], form)),
    ),
  )
  const calls = [
    ...definitions,
    definition('Given', `{${otherWording}}`),
    ...[...types].map(
      ([type, sources]) => `defineParameterType({ name: '${type}', regexp: ${literal(sources)} })`,
    ),
  ]
  return [
    `// The ${name} steps of cucumber-fs, for editors to read. Nothing calls this function.`,
    'export function forEditors(Given, When, Then, defineParameterType) {',
    ...calls.map((call) => `  ${call}`),
    '}\n',
  ].join('\n')
}

/** The service unescapes a string's quotes and nothing else, so backslashes are not doubled. */
function definition(keyword, expression) {
  return `${keyword}('${expression.replaceAll("'", "\\'")}')`
}

/** The service reads `\\"` as `\"`, so a backslash is written by its code. */
function literal(sources) {
  return String(new RegExp(sources.join('|').replaceAll('\\\\', '\\x5c') || '(?!)'))
}

const takesWholeStep = (part) => part.expressions?.length === 0
const typeNameOf = (slot) => slot.notation.replace(/[^\w ]/g, '')

/** The plainest form, and one more for each way in which a single part can differ from it. */
function expressionsOf(wording) {
  const last = wording.at(-1)
  // Optional words at the very end, as in `should exist[ anymore]`, are not part of the usual wording.
  const usual = typeof last === 'string' ? wording.with(-1, last.replace(/\[ [^\]]+\]$/, '')) : wording
  const parts = usual.flatMap((part) => (typeof part === 'string' ? piecesOf(part) : [formsOf(part)]))
  const plain = parts.map(([first]) => first)
  const choices = parts.map((forms, index) => {
    const [before, after] = [plain.slice(0, index).join(''), plain.slice(index + 1).join('')]
    // An expression's a/b reaches to the next space on either side.
    const standsAlone = /(?:^| )$/.test(before) && /^(?: |$)/.test(after)
    return standsAlone && forms.every((form) => /^[\w-]+$/.test(form)) ? [forms.join('/')] : forms
  })
  const base = choices.map(([first]) => first)
  return choices.flatMap((forms, index) => forms.map((form) => base.with(index, form).join('')))
}

function formsOf(slot) {
  if (takesWholeStep(slot)) return [`{${typeNameOf(slot)}}`]
  // Nearly every step can name a filesystem, and offering that would double the list.
  return slot.notation === ' FS' ? [''] : slot.expressions
}

/** Literal words as lists of forms. Optional words are written out, and an optional ending stays optional. */
function piecesOf(words) {
  return words
    .replace(/[\\/({]/g, '\\$&')
    .replace(/(?<=\w)\[(\w+)\]/g, '($1)')
    .replace(/[[\]]/g, '')
    .split(new RegExp(`(${CHOICE.source})`))
    .map((piece) => (CHOICE.test(piece) ? piece.split('|') : [piece]))
}
