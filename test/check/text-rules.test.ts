import { describeCases, doc, steps } from '../harness/cases.js'

const LOG = steps(
  'Given there is a file "log" with content:',
  doc('DEBUG x', 'took 12ms in a\\b', 'id 7', ''),
)
const onLog = (...check: string[]): string => LOG + steps(...check)
const printed = (...check: string[]): string =>
  steps("When I run `node -p \"'took ' + 12 + 'ms'\"`", ...check)

describeCases('normalize', {
  options: String.raw`vocabularies: ['native', 'aruba', 'commands'],
    normalize: (text) => text === 'no string' ? 1 :
      text.replace(/\d+ms/g, '0ms').replaceAll('\\', '/').replace(/^DEBUG.*\n?/gm, '')`,
  cases: {
    'exact content': {
      steps: onLog('Then there should be a file "log" with content:', doc('took 5ms in a/b', 'id 7', '')),
    },
    'a failure shows only what still differs': {
      steps: onLog('Then there should be a file "log" with content:', doc('took 5ms in a/b', 'id 8', '')),
      fails: ['-id 8', '+id 7'],
      without: '12ms',
    },
    'the inside of a placeholder is left alone': {
      steps: onLog(
        'Then there should be a file "log" with content matches:',
        doc('took 5ms in a/b', String.raw`id <regexp:\d/>`),
      ),
    },
    'a placeholder still has to match': {
      steps: onLog(
        'Then there should be a file "log" with content matches:',
        doc('took 5ms in a/b', 'id <regexp:[a-z]/>'),
      ),
      fails: '+id 7',
    },
    'parts, in both vocabularies': {
      steps: onLog(
        'Then there should be a file "log" containing "5ms in a/b"',
        'And there should be a file "log" containing "took <regexp:12/>ms"',
        'And the file "log" should contain "5ms in a/b"',
        'And the file "log" should match /0ms/',
        'And the file "log" should contain exactly:',
        doc('took 5ms in a/b', 'id 7'),
      ),
    },
    'a part that is scrubbed away is not found everywhere': {
      steps: onLog('Then there should be a file "log" containing "DEBUG y"'),
      fails: 'does not contain',
    },
    'nor is it under the rules of aruba': {
      steps: onLog('Then the file "log" should contain "DEBUG y"'),
      fails: 'does not contain',
    },
    'a negative check sees what is scrubbed away': {
      steps: onLog('Then there should be a file "log" not containing "DEBUG"'),
      fails: 'DEBUG x',
    },
    'a negative check sees the normalized text': {
      steps: onLog('Then the file "log" should not contain "5ms"'),
      fails: 'should not contain',
    },
    'a negative regexp sees the text as written': {
      steps: onLog('Then the file "log" should not match /took 12/'),
      fails: 'took 12ms',
    },
    'a negative check can pass': { steps: onLog('Then there should be a file "log" not containing "error"') },
    'trees, data and rows': {
      steps: steps(
        'Given there are these files:',
        doc(String.raw`- a.json: '{"t": "12ms", "p": "a\\b"}'`, String.raw`- b.csv: "t\n12ms"`),
        'Then there should be these files:',
        doc(String.raw`- b.csv: "t\n5ms"`),
        'And there should be a file "a.json" with JSON:',
        doc('{"t": "5ms", "p": "a/b"}'),
        'And there should be a file "b.csv" with rows:',
        '| t |',
        '| 5ms |',
      ),
    },
    'set-up and should equal keep every byte': {
      steps: steps(
        'Given there is a file "a" with content "12ms"',
        'And there is a file "b" with content "13ms"',
        'Then file "a" should equal "b"',
      ),
      fails: ['-13ms', '+12ms'],
    },
    output: {
      only: 'os',
      steps: printed(
        'Then the output should contain "took 5ms"',
        'And the stdout should contain exactly "took 5ms"',
      ),
    },
    'a negative check of output': {
      only: 'os',
      steps: printed('Then the output should not contain "took 1"'),
      fails: 'took 12ms',
    },
    'a result that is no string': {
      steps: onLog('Then there should be a file "log" containing "no string"'),
      fails: 'What the option normalize returns must be a string, not 1.',
    },
  },
})

const files = {
  'prices.csv': Buffer.from('name,price\ncaf\xe9,\x80 5 \x96 \x9f\n', 'latin1'),
  'marked.txt': Buffer.from('\xef\xbb\xbfcaf\xe9', 'latin1'),
  'utf8.txt': 'café',
}
const inProject = (name: string): string => `Then there should be a file "$TEST_DIR/${name}" in "os" fs`

describeCases('fallbackEncoding', {
  options: "fallbackEncoding: 'windows-1252'",
  files,
  cases: {
    'reads Windows-1252, which is not Latin-1': {
      steps: steps(
        `${inProject('prices.csv')} with rows:`,
        '| name | price |',
        '| café | € 5 – Ÿ |',
        `${inProject('prices.csv')} with content:`,
        doc('name,price', 'café,€ 5 – Ÿ', ''),
      ),
    },
    'a negative check finds such text': {
      steps: `${inProject('prices.csv')} not containing "€"`,
      fails: 'It does, on line 2',
    },
    'UTF-8 comes first': { steps: `${inProject('utf8.txt')} containing "café"` },
    'a byte order mark rules it out': {
      steps: `${inProject('marked.txt')} containing "caf"`,
      fails: 'no other encoding is tried',
    },
  },
})

describeCases('without fallbackEncoding', {
  files,
  cases: {
    'the refusal names the option': {
      steps: `${inProject('prices.csv')} containing "caf"`,
      fails: "fallbackEncoding: 'windows-1252'",
    },
  },
})
