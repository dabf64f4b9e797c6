import { doc, steps, type CaseTable } from '../support/cases.js'

const holding = (content: string | Buffer, name = 'a') =>
  steps(`Given there is a file "${name}" with base64 content:`, doc(Buffer.from(content).toString('base64')))
const data = (content: string | Buffer, form: string, ...expected: string[]) =>
  steps(holding(content), `Then there should be a file "a" with ${form}:`, doc(...expected))
const rows = (content: string | Buffer, ...table: string[]) =>
  steps(holding(content), 'Then there should be a file "a" with rows:', ...table)
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le')
const PEOPLE = ['| name | note |', '| Zoë | a, b; c |', '| Bo | two\\nlines |']

export default {
  cases: {
    'JSON differences are given by place': {
      steps: data(
        '{"scripts":{"build":"tsc","x":1},"list":[1,2,3],"n":"1"}',
        'JSON',
        '{"scripts":{"build":"vite"},"list":[1,2],"n":1,"a b":null}',
      ),
      fails: `
        differs from the expected JSON in 5 places:

          ~ $.scripts.build    is "tsc", expected "vite"
          + $.scripts.x        unexpected 1
          + $.list[2]          unexpected 3
          ~ $.n                is "1", expected 1
          - $["a b"]           missing, expected null`,
    },
    'large integers in JSON': {
      steps: data('[9007199254740993]', 'JSON', '[9007199254740992]'),
      fails: 'is 9007199254740993, expected 9007199254740992',
    },
    'large integers in YAML': {
      steps: data('id: 9007199254740993', 'YAML', 'id: 9007199254740992'),
      fails: '$.id',
    },
    'spellings of one number': { steps: data('[100, 0.50, -0, 1e400]', 'JSON', '[1.0e2, 5e-1, 0, 10e399]') },
    'YAML numbers, merges and documents': {
      steps: data(
        'a: &x {n: 0x10, f: 1.0}\nb: {<<: *x}\n---\n2',
        'YAML',
        '- {a: {n: 16, f: 1}, b: {n: 16, f: 1}}',
        '- 2',
      ),
    },
    'containing allows more keys but no more items': {
      steps: data('{"more":1,"list":[{"a":1,"b":2},{}]}', 'JSON containing', '{"list":[{"a":1}]}'),
      fails: 'in 1 place:\n\n  + $.list[1]',
    },
    'a placeholder covers the whole string': {
      steps: data('v: 1.2.3-beta', 'YAML containing', 'v: <regexp:[\\d.]+/>'),
      fails: 'is "1.2.3-beta", expected "<regexp:[\\d.]+/>"',
    },
    '__proto__ is a key': {
      steps: data('{}', 'JSON containing', '{"__proto__": {}}'),
      fails: '- $.__proto__',
    },
    'JSON as Windows saves it': { steps: data(utf16('{\r\n"a\\"": "é"\r\n}'), 'JSON', '{"a\\"": "é"}') },
    'a file that is not JSON': {
      steps: data('{\n"a": 1,\n"b": oops\n}', 'JSON', '{}'),
      fails: /is not valid JSON: .* \(line 3\)/,
    },
    'an empty file is not JSON': { steps: data('', 'JSON', 'null'), fails: 'is not valid JSON' },
    'an expectation that is not JSON': {
      steps: data('{}', 'JSON', '{', '"a": "<regexp:\\d/>"', '}'),
      fails: ['Line 2 of the doc string: The expectation is not valid JSON', 'write \\ as \\\\'],
    },
    'a broken placeholder in data': {
      steps: data('a: b', 'YAML', 'x: y', 'a: <regexp:(/>'),
      fails: 'Line 2 of the doc string',
    },
    'a file that is not YAML': {
      steps: data('a: 1\na: 2', 'YAML', 'a: 2'),
      fails: /is not valid YAML: .*\(line 2\)/,
    },
    'JSON nested past the limit': {
      steps: data('['.repeat(257) + ']'.repeat(257), 'JSON', '[]'),
      fails: 'nesting limit of 256 levels',
    },
    'YAML nested past the limit': {
      steps: data('['.repeat(257) + ']'.repeat(257), 'YAML', '[]'),
      fails: 'nesting limit of 256 levels',
    },
    'YAML nested up to the limit': {
      steps: data(`${'['.repeat(256)}1${']'.repeat(256)}`, 'YAML', `${'['.repeat(256)}1${']'.repeat(256)}`),
    },
    'YAML that holds itself': { steps: data('a: &a [*a]', 'YAML', 'a: []'), fails: 'nesting limit' },
    'YAML aliases past the limit': {
      steps: data(
        Array.from({ length: 9 }, (_, n) => `a${n}: &a${n} [${(n ? `*a${n - 1},` : 'x,').repeat(10)}]`).join(
          '\n',
        ),
        'YAML',
        'a: b',
      ),
      fails: 'alias expansion limit of 1,000,000 entries',
    },
    'rows differ by row and column': {
      steps: rows('name,age,x\nAl,3,\nBo,4,\nCy,5,\n', '| name | age | y |', '| Al | 3 | |', '| Bo | 04 | |'),
      fails: [
        /- column "y" +missing/,
        /\+ column "x" +unexpected/,
        /row 2 of column "age" +is "4", expected "04"/,
        /\+ row 3 +unexpected: \| Cy/,
      ],
    },
    'one row too many is one difference': {
      steps: rows('n\n0\n1\n2\n', '| n |', '| 1 |', '| 2 |'),
      fails: 'in 1 place',
    },
    'columns in another order': {
      steps: rows('b,a\n2,1\n', '| a | b |', '| 1 | 2 |'),
      fails: 'is in another order',
    },
    'a ragged row': {
      steps: rows('a,b\n1,2,3\n', '| a | b |', '| 1 | 2 |'),
      fails: 'has 3 cells, but the header has 2',
    },
    'an empty file has no header': { steps: rows('', '| a |'), fails: 'column "a"' },
    'commas, a BOM, CRLF and empty last lines': {
      steps: rows('\ufeffname,note\r\nZoë,"a, b; c"\r\nBo,"two\r\nlines"\r\n,\r\n\r\n', ...PEOPLE),
    },
    semicolons: { steps: rows('name;note\nZoë;"a, b; c"\nBo;"two\nlines"', ...PEOPLE) },
    'tabs in UTF-16': { steps: rows(utf16('name\tnote\r\nZoë\ta, b; c\r\nBo\t"two\nlines"\r\n'), ...PEOPLE) },
    'a declared separator': { steps: rows('sep=;\r\na,b;c\r\n1,2;3', '| a,b | c |', '| 1,2 | 3 |') },
    'an ambiguous separator': {
      steps: rows('a,b;c\n1,2;3\n', '| a | b | c |', '| 1 | 2 | 3 |'),
      fails: 'ambiguous separator',
    },
    'a last row of empty cells that is expected': {
      steps: rows('a,b\n1,2\n,\n,\n', '| a | b |', '| 1 | 2 |', '| | |'),
    },
    'a cell in another normal form': {
      steps: rows('a\nZoe\u0308', '| a |', '| Zoë |'),
      fails: 'differs only in Unicode normal form',
    },
    'text in another normal form': {
      steps: steps(holding('Zoe\u0308'), 'Then there should be a file "a" containing "Zoë"'),
      fails: 'there in another Unicode normal form',
    },
    "tags of a document's own": {
      steps: data(
        'a: !Ref x\nb: !If [1, !Ref y]\nc: !Map {k: 2}\nd: ! 1',
        'YAML',
        'a: !Ref x',
        'b: {"!If": [1, !Ref y]}',
        'c: !Map {k: 2.0}',
        'd: "1"',
      ),
    },
    'another tag': { steps: data('a: !Ref x', 'YAML', 'a: !Sub x'), fails: ['$.a["!Sub"]', 'missing'] },
    'an unclosed quote': { steps: rows('a,b\n"1,2\n', '| a | b |'), fails: 'is not valid CSV' },
    'a doc string for a table': {
      steps: rows('a', doc('a')),
      fails: 'needs a table beneath it, not a doc string',
    },
  },
} satisfies CaseTable
