import type { Case, CaseTable } from '../../harness/cases.js'

const r = String.raw
const file = (name: string): string => `Given there is a file '${name}'`
/** A file with this text, whatever is in it. */
const holding = (text: string): string => `Given the file f holds ${Buffer.from(text).toString('hex')}`
const printing = (text: string): string =>
  `When I run \`node -e "process.stdout.write(Buffer.from('${Buffer.from(text).toString('hex')}', 'hex'))"\``
const onDisk = (steps: string): Case['only'] => (steps.includes('I run') ? 'os' : undefined)
const passes = (...lines: string[]): Case => ({ steps: lines.join('\n'), only: onDisk(lines.join()) })
const fails = (said: Case['fails'], ...lines: string[]): Case => ({ ...passes(...lines), fails: said })

interface Refusal {
  /** Makes what the other reading finds. */
  given: string
  /** Makes what the text stands for as written. */
  givenLiteral: string
  /** The start of the step, which a spelling completes. */
  start: string
  written: string
  found: string
  meant: string
  /** The step for `meant`, where that does not complete `start`. */
  meantStep?: string
  literal: string
}

/** The refusal, and that each spelling it offers finds its own meaning. */
function refusal(name: string, one: Refusal): Record<string, Case> {
  const { given, givenLiteral, start, found, meant, literal } = one
  const meantStep = `Then ${one.meantStep ?? `${start} ${meant}`}`
  const said = [found, `If you mean that, write: ${meant}`, `If you mean it as written, write: ${literal}`]
  return {
    [name]: fails(said, given, `Then ${start} ${one.written}`),
    [`${name}: the other spelling finds it`]: fails(/finds|should not|expected none/, given, meantStep),
    [`${name}: the other spelling can pass`]: passes(
      start.includes('output') ? printing('-') : holding('-'),
      meantStep,
    ),
    [`${name}: the literal spelling passes`]: passes(given, `Then ${start} ${literal}`),
    [`${name}: the literal spelling can fail`]: fails(
      /finds|should not/,
      givenLiteral,
      `Then ${start} ${literal}`,
    ),
  }
}

const [NFC, NFD] = ['caf\u00e9', 'cafe\u0301']

function path(
  name: string,
  there: string,
  written: string,
  meant: string,
  literal: string,
): Record<string, Case> {
  const start = 'there should be no file'
  const meantStep = meant.startsWith('there')
    ? meant
    : meant.startsWith('the step')
      ? `${start} "${written}"`
      : undefined
  const [given, givenLiteral] = [file(there), file(written)]
  return refusal(name, {
    given,
    givenLiteral,
    start,
    written: `"${written}"`,
    found: there.slice(0, 3),
    meant,
    meantStep,
    literal,
  })
}

const NATIVE = 'there should be a file "f"'
const ARUBA = 'the file "f"'
const OUTPUT = 'the output'

function text(
  name: string,
  start: string,
  [there, literally]: [string, string],
  written: string,
  meant: string,
  literal: string,
) {
  const make = start === OUTPUT ? printing : holding
  return refusal(name, {
    given: make(there),
    givenLiteral: make(literally),
    start,
    written,
    found: ' | ',
    meant,
    literal,
  })
}

const RED = '\x1b[31mred\x1b[0m'
const CRLF = holding('ok\r\nERROR 42\r\n')

export default {
  options: `vocabularies: ['native', 'aruba', 'commands'], variables: { OUT: 'dist', LINES: 'a\\r\\nb' }`,
  env: { FROM_OUTSIDE: 'dist' },
  support: `Given(/^the file f holds (\\w*)$/, (hex) => files.path('f').writeBytes(Buffer.from(hex, 'hex')))`,
  cases: {
    ...path('a glob', 'a.log', '*.log', 'there should be no files matching "*.log"', r`"<regexp:\*/>.log"`),
    ...path(
      'a glob in a directory',
      'd/a.js',
      'd/?.js',
      'there should be no files matching "/d/?.js"',
      r`"d/<regexp:\?/>.js"`,
    ),
    ...path(
      'braces',
      'a.ts',
      'a.{js,ts}',
      'there should be no files matching "/a.{js,ts}"',
      r`"a.<regexp:\{/>js,ts}"`,
    ),
    ...path(
      'a placeholder in a path',
      'a.log',
      '<regexp:a+/>.log',
      'the step as it is',
      r`"<regexp:</>regexp:a+/>.log"`,
    ),
    ...path('a variable in braces', 'dist/a', '${OUT}/a', '"$OUT/a"', r`"<regexp:\$\{/>OUT}/a"`),
    ...path('a backslash for a slash', 'd/a', r`d\a`, '"d/a"', r`"d<regexp:\\/>a"`),
    ...path(
      'a name in the other normal form',
      NFD,
      NFC,
      r`"caf<regexp:(?:\x{e9}|e\x{301})/>"`,
      r`"caf<regexp:\x{e9}/>"`,
    ),
    ...path('a stray space', 'a.log', 'a.log ', '"a.log"', '"a.log<regexp: />"'),
    'a glob that we cannot read': fails(
      'looks like a glob',
      file('a.js'),
      'Then there should be no file "@(a|b).js"',
    ),
    'the working directory in braces': fails(
      'write: "$CWD/a.log"',
      file('a.log'),
      'Then there should be no file "${CWD}/a.log"',
    ),
    'a variable and a glob': fails(
      'd/a.log',
      file('d/a.log'),
      'Then there should be no file "${CWD}/d/*.log"',
    ),
    'a glob at any depth': fails('d/a.log', file('d/a.log'), 'Then there should be no file "*.log"'),
    'a placeholder over several names': fails(
      'd/a.log',
      file('d/a.log'),
      'Then there should be no file "<regexp:.*/>.log"',
    ),
    'a glob for directories': fails(
      ['tmp-1', 'write: the step as it is'],
      'Given there is a directory "tmp-1"',
      'Then there should be no directory "tmp-*"',
    ),
    'an environment variable': fails(
      '"$FROM_OUTSIDE/a", with FROM_OUTSIDE in the option "variables"',
      file('dist/a'),
      'Then there should be no file "$FROM_OUTSIDE/a"',
    ),
    ...Object.fromEntries(
      ['~', '$HOME', '${HOME}'].map((home) => [
        `the home directory as ${home}`,
        fails(
          'write: "$HOME/.rc"',
          'Given I set the environment variable "HOME" to "$CWD/home"',
          file('home/.rc'),
          `Then there should be no file "${home}/.rc"`,
        ),
      ]),
    ),
    "a glob in aruba's step": fails(
      'write: the step as it is',
      file('a.log'),
      'Then the file "*.log" should not exist',
    ),
    "a glob in aruba's table": fails(
      'as a glob',
      file('a.log'),
      'Then the following files should not exist:\n| b |\n| *.log |',
    ),
    'a glob with a size': fails('as a glob', file('a.log'), 'Then a 0 byte file "*.log" should not exist'),
    'a glob for a regexp': fails(
      r`write: %r<(?:(?:^|/)d/[^/]*\.log$)>`,
      file('d/app.log'),
      'Then a file matching %r<d/*.log> should not exist',
    ),
    'and the regexp for it': fails(
      'holds d/app.log',
      file('d/app.log'),
      r`Then a file matching %r<(?:(?:^|/)d/[^/]*\.log$)> should not exist`,
    ),
    'a regexp in the other normal form': fails(
      'normal form',
      file(NFD),
      `Then a file matching %r<${NFC}> should not exist`,
    ),
    'a regexp with a variable in braces': fails(
      'as a variable',
      file('a'),
      'Then a file matching %r<${CWD}/a> should not exist',
    ),
    ...Object.fromEntries(
      ['$PWD', '${PWD}', '$(pwd)'].map((start) => [
        `a path from ${start}`,
        fails('write: "$CWD/a.log"', file('a.log'), `Then there should be no file "${start}/a.log"`),
      ]),
    ),
    'a route beside a name of one letter': passes(
      file('pages/i.tsx'),
      'Then there should be no file "pages/[id].tsx"',
    ),
    'a set at the start of a name': fails(
      'as a glob',
      file('b.log'),
      'Then there should be no file "[abc].log"',
    ),
    'a glob with a space that no reading finds': passes(
      file('my.log'),
      'Then there should be no files matching "my *.log"',
    ),
    'paths that no reading finds': passes(
      'Given I set the environment variable "HOME" to "$CWD/home"',
      ...['home/.rc', 'a.txt', 'pages/[id].tsx', 'name.txt', 'dist/a'].map(file),
      ...[
        '*.log',
        '~',
        './~/.rc',
        '$HOME',
        '${CWD}',
        '~/.other',
        '[id].tsx',
        '{{name}}.txt',
        '${name}.txt',
        '$$OUT/a',
        '~$a.txt',
        'a (1).txt',
        '<regexp:',
        '[',
        'a.txt/*',
        NFC,
      ].map((name) => `Then there should be no file "${name}"`),
      'And a 1 byte file "*.txt" should not exist',
      'And a file matching %r<(?:pages/*.tsx)> should not exist',
    ),

    ...text(
      'an anchor',
      NATIVE,
      ['ok\nERROR\n', 'ERROR'],
      'not containing "<regexp:^ERROR/>"',
      'not containing "<regexp:(?m)(?:^ERROR)/>"',
      'not containing "<regexp:(?-m)(?:^ERROR)/>"',
    ),
    ...text(
      'an anchor in plain text',
      ARUBA,
      ['ok\nERROR\n', '^ERROR'],
      'should not contain "^ERROR"',
      'should not match /^ERROR/',
      r`should not match /\^ERROR/`,
    ),
    ...text(
      'a placeholder in plain text',
      ARUBA,
      ['E 42', r`E <regexp:\d+/>`],
      r`should not contain "E <regexp:\d+/>"`,
      r`should not match /E (?:\d+)/`,
      r`should not match /E \x{3c}regexp:\\d\+/\x{3e}/`,
    ),
    ...text(
      'a Windows path',
      OUTPUT,
      [r`C:\new\temp`, 'C:\new\temp'],
      r`should not contain "C:\new\temp"`,
      r`should not match /C:\\new\\temp/`,
      r`should not match /C\x{3a}\new\temp/`,
    ),
    ...text(
      'a doubled backslash',
      ARUBA,
      [r`a\b`, r`a\\b`],
      r`should not contain "a\\b"`,
      r`should not match /a\\b/`,
      r`should not match /a\\\\b/`,
    ),
    ...text(
      'an escape for CR',
      NATIVE,
      ['a\r\n', r`\r`],
      r`not containing "\r"`,
      r`not containing "<regexp:\r/>"`,
      r`not containing "<regexp:\\r/>"`,
    ),
    ...text(
      'an escape for ESC',
      OUTPUT,
      [RED, r`\e[`],
      r`should not contain "\e["`,
      r`should not match /\x{1b}\[/`,
      r`should not match /\\e\[/`,
    ),
    ...text(
      'text in the other normal form',
      NATIVE,
      [NFD, NFC],
      `not containing "${NFC}"`,
      r`not containing "<regexp:caf(?:\x{e9}|e\x{301})/>"`,
      r`not containing "<regexp:caf\x{e9}/>"`,
    ),
    'the other normal form, the other way': fails(
      'normal form',
      printing(NFC),
      `Then the output should not match /${NFD}$/`,
    ),
    'a placeholder in a doc string': fails(
      'with a placeholder',
      CRLF,
      'Then the file "f" should not contain exactly:',
      '"""',
      'ok',
      r`ERROR <regexp:\d+/>`,
      '"""',
    ),
    'a placeholder in a regexp': fails(
      'with a placeholder',
      CRLF,
      r`Then the file "f" should not match /R <regexp:\d+/>/`,
    ),
    'a Windows path in a regexp': fails(
      'as itself',
      holding(r`C:\new\temp`),
      r`Then the file "f" should not match /C:\new\temp/`,
    ),
    'the working directory in text': fails(
      'as a variable',
      'Given a file "f" with "in $CWD"',
      'Then the file "f" should not contain "${CWD}"',
    ),
    'a regexp that ends with the last newline': fails(
      'on line 2',
      CRLF,
      r`Then the file "f" should not match /42\n/`,
    ),
    'text that no reading finds': passes(
      holding('"a": "1.2.3"\r\ndist\r\n'),
      ...[r`\n`, '^1.2.3', '^', '$', '${OUT}', '<regexp:^1/>', r`<regexp:\Adist/>`, NFC].map(
        (part) => `Then ${NATIVE} not containing "${part}"`,
      ),
      ...[r`<regexp:\d{9}/>`, '<regexp:(/>', r`C:\new`].map(
        (part) => `And ${ARUBA} should not contain "${part}"`,
      ),
      r`And the file "f" should not match /\s$/`,
      r`And the file "f" should not match /[^\r]\n/`,
    ),

    'CR in a placeholder': fails('on line 1', CRLF, r`Then ${NATIVE} not containing "<regexp:\r/>"`),
    'CR in a regexp': fails('on line 1', CRLF, r`Then the file "f" should not match /\r/`),
    'CR in a range': fails('on line 1', CRLF, r`Then the file "f" should not match /[\x0b-\x1f]/`),
    'CR in a variable': fails('on line 1', holding('a\r\nb'), `Then ${NATIVE} not containing "$LINES"`),
    'CR in output': fails('It does, here', printing('a\r\n'), r`Then the output should not match /\r\n/`),
    'CR that is not there': fails('does not match', holding('a\n'), r`Then the file "f" should match /\r\n/`),
    'a byte order mark': fails(
      'on line 1',
      holding('\ufeffa'),
      r`Then the file "f" should not match /\x{FEFF}/`,
    ),
    'a byte order mark in output': fails(
      'It does',
      printing('\ufeffa'),
      r`Then the output should not match /^\x{feff}/`,
    ),
    'a byte order mark as bytes': fails(
      'as a byte order mark',
      holding('\ufeffa'),
      r`Then the file "f" should not match /^\xEF\xBB\xBF/`,
    ),
    'colour that was asked about': fails(
      'It does',
      printing(RED),
      r`Then the output should not match /\x1b\[/`,
    ),
    'a sequence that is never closed': fails(
      'It does',
      printing('\x1b]0;title\nERROR\n\x07done'),
      'Then the output should not contain "ERROR"',
    ),
    'what is named is seen, and nothing else': passes(
      holding('\ufeffok\r\n'),
      r`Then ${NATIVE} containing "<regexp:^ok\r\n/>"`,
      r`And the file "f" should match /^\x{feff}ok$/`,
      r`And the file "f" should match /^[^\r\n]+$/`,
      r`And the file "f" should match /ok\r?\n/`,
      printing(`${RED}\r\n`),
      r`Then the output should match /\033\[0m$/`,
      r`And the output should match /^red\r\n/`,
      'And the output should not contain "31"',
    ),
  },
} satisfies CaseTable
