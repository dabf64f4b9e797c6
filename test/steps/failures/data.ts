import { doc, steps, type CaseTable } from '../../harness/cases.js'

const holding = (content: string | Buffer, name = 'a') =>
  steps(`Given there is a file "${name}" with base64 content:`, doc(Buffer.from(content).toString('base64')))
const data = (content: string | Buffer, form: string, ...expected: string[]) =>
  steps(holding(content), `Then there should be a file "a" with ${form}:`, doc(...expected))
const rows = (content: string | Buffer, ...table: string[]) =>
  steps(holding(content), 'Then there should be a file "a" with rows:', ...table)
const content = (found: string, ...expected: string[]) =>
  steps(holding(found), 'Then there should be a file "a" with content:', doc(...expected))
const withCwd = (unwanted: string) =>
  steps(
    `Given there is a file "a" with content '{"out": "$CWD/x"}'`,
    'Then there should be a file "a" with JSON not containing:',
    doc(unwanted),
  )
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le')
const PEOPLE = ['| name | note |', '| Zoë | a, b; c |', '| Bo | two\\nlines |']

export default {
  options: "variables: { KEY: 'a' }",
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
      fails: /is not valid JSON: .* \(line 3, column 6\)/,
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
      fails: /is not valid YAML: .*\(line 2, column 1\)/,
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

    'a JSON key given twice in the file': {
      steps: data('{"a": 1, "a": 2}', 'JSON', '{"a": 2}'),
      fails: 'is refused: the key "a" is given twice (line 1, column 10)',
    },
    'a JSON key given twice in the expectation, once by an escape': {
      steps: data('{"a": 2}', 'JSON containing', '{"a": 1,', '"\\u0061": 2}'),
      fails: ['Line 2 of the doc string', 'the key "a" is given twice'],
    },
    'a key given twice by a variable': {
      steps: data('{"a": 2}', 'JSON', '{"$KEY": 1, "a": 2}'),
      fails: 'The key "a" is given twice',
    },
    'one key in several objects': {
      steps: data(
        '{"a": {"a": 1}, "b": [{"a": 2}, {"a": 3}]}',
        'JSON',
        '{"b": [{"a": 2}, {"a": 3}], "$KEY": {"a": 1}}',
      ),
    },
    'a YAML key given twice, once in quotes': {
      steps: data('1: a\n"1": b', 'YAML', '1: b'),
      fails: 'line 2',
    },
    'one list where two documents are wanted': {
      steps: data('[{kind: A}, {kind: B}]', 'YAML', 'kind: A', '---', 'kind: B'),
      fails: 'holds 1 YAML document, expected 2. That document is a list.',
    },
    'two documents where two are wanted': {
      steps: data('---\nkind: A\n---\nkind: B\n', 'YAML', 'kind: A', '---', 'kind: B'),
    },
    'a mode that lost its leading zero': {
      steps: data('mode: 644', 'YAML', 'mode: 0644'),
      fails: 'is 644, expected 0644',
    },
    'numbers that gained a leading zero': {
      steps: data('[007, -01, 00, 01.5, 0644]', 'YAML', '[07, -1, 0, 1.5, 644]'),
      fails: 'in 5 places',
    },
    'leading zeros that agree, and a zero before a point': {
      steps: data('[0644, 0.5, 0, 0x0F]', 'YAML', '[0644, .5, 0.0, 15]'),
    },
    'a leading zero in JSON': {
      steps: data('{"mode": 0644}', 'JSON', '{"mode": 644}'),
      fails: 'a number has a leading zero (line 1, column 10)',
    },
    'curly quotes in JSON': {
      steps: data('{\n  "a": \u201Cb\u201D\n}', 'JSON', '{}'),
      fails: [
        '(line 2, column 8).\n\n  2 |   "a": \u201Cb\u201D\n             ^\n',
        'Line 2, column 8 holds \u201C (U+201C), which only looks like ".',
      ],
    },
    'a no-break space in expected JSON': {
      steps: data('{}', 'JSON', '{"a":\u00A01}'),
      fails: ['(column 6)', '{"a":\\u{A0}1}', 'a no-break space (U+00A0)'],
    },
    'a tab inside a JSON string': {
      steps: data('["ab\tc"]', 'JSON', '[]'),
      fails: ['line 1, column 5', 'a tab'],
    },
    'curly quotes inside a JSON string are not blamed': {
      steps: data('["\u201Cb\u201D", oops]', 'JSON', '[]'),
      fails: 'unexpected "oops"',
      without: 'U+201C',
    },
    'a no-break space after a YAML colon': {
      steps: data('a: 1\nb:\u00A02\nc: 3', 'YAML', 'a: 1'),
      fails: 'Line 2, column 3 holds a no-break space',
    },
    'a tab that indents YAML': {
      steps: data('a:\n\tb: 1', 'YAML', 'a: 1'),
      fails: 'Line 2, column 1 holds a tab',
    },
    'a diff of look-alike letters': {
      steps: content('one\np\u0430ss \u00E9\n', 'two', 'pass \u00E9', ''),
      fails: ['-pass \u00E9', '+p\\u{430}ss \u00E9'],
    },
    'a diff of normal forms': {
      steps: content('Zoe\u0308', 'Zo\u00EB'),
      fails: ['-Zo\\u{EB}', '+Zoe\\u{308}'],
    },
    'a diff of a variation selector': { steps: content('\u2714\uFE0F', '\u2714'), fails: '+\u2714\\u{FE0F}' },
    'a diff of a tab and its escape': { steps: content('a\tb', 'a\\tb'), fails: ['-a\\\\tb', '+a\\tb'] },
    'a diff of a trailing space and a dot': { steps: content('a ', 'a·'), fails: ['-a\\u{B7}', '+a·'] },
    'a diff of long lines that differ in different places': {
      steps: content(`a\n${'x'.repeat(300)}1`, 'b', `${'x'.repeat(300)}2`),
      fails: ['x1', 'x2'],
    },
    'a diff of letters that are plainly different': {
      steps: content('caf\u00E9 \u0434\u0430', 'cafe \u0434\u0430'),
      fails: '+caf\u00E9 \u0434\u0430',
    },
    'a diff of a placeholder and its spelling': {
      steps: steps(
        holding('<regexp:a/>'),
        'Then there should be a file "a" with content matches:',
        doc('<regexp:a/>'),
      ),
      fails: 'This is a placeholder',
    },
    'look-alike keys and values': {
      steps: data('{"a b": "1\u20132", "c \u043E": 1}', 'JSON', '{"a b": "1-2", "c o": 1}'),
      fails: ['is "1\\u{2013}2", expected "1-2"', '+ $["c \\u{43E}"]', '- $["c o"]'],
    },

    'a closing bracket under its key': {
      steps: data(
        'run: |\n  f() {\n  }\nos: [\n  a,\n  b\n]\nx:\n  y: {\n    z: 1\n  }\n',
        'YAML',
        'run: "f() {\\n}\\n"',
        'x: {y: {z: 1}}',
        'os: [',
        '  a, b',
        ']',
      ),
    },
    'a fault after a closing bracket keeps its column': {
      steps: data('a: [\n  1\n]\nb: [\n  2\n, ,]', 'YAML', 'a: 1'),
      fails: 'line 6, column 1',
    },
    'empty documents do not count': {
      steps: data('---\n# Source: a\n---\n# Source: b\nkind: Service\n---\n', 'YAML', 'kind: Service'),
    },
    'a document that says null counts': {
      steps: data('kind: Service\n---\nnull', 'YAML', 'kind: Service'),
      fails: 'a list of 2 items',
    },
    'tags outside the core schema': {
      steps: data(
        'f: !!python/name:a.b\nd: !!binary aGk=\ns: !!set {a}\no: !!omap [a: 1]\nu: !<tag:x.test,2000:y> z\nm: !!map\nt: !!str 1',
        'YAML',
        'f: {"!!python/name:a.b": ""}',
        'd: {"!!binary": aGk=}',
        's: {"!!set": {a: null}}',
        'o: {"!!omap": [{a: 1}]}',
        'u: {"!<tag:x.test,2000:y>": z}',
        'm: {}',
        't: "1"',
      ),
    },
    'a number key overrides a merged one': {
      steps: data(
        'd: &d\n  200: ok\n  404: missing\nx:\n  <<: *d\n  404: gone',
        'YAML containing',
        'x: {200: ok, 404: gone}',
      ),
    },
    'true and null override merged keys': {
      steps: data(
        'd: &d {true: 1, null: 1}\nx: {<<: *d, true: 2, null: 2}',
        'YAML containing',
        'x: {true: 2, null: 2}',
      ),
    },
    'a bracket that is never closed': {
      steps: data('a: [\n  1\nb: 2', 'YAML', 'a: [1]'),
      fails: 'a bracket or quote is not closed',
    },
    'a merge of an included file': {
      steps: data('<<: !include common.yaml\nname: x', 'YAML', 'name: x', '"<<": !include common.yaml'),
    },
    'more than 10,000 merged keys': {
      steps: data(
        `d: &d {${Array.from({ length: 110 }, (_, n) => `k${n}: 1`).join(', ')}}\nl:\n${'- <<: *d\n'.repeat(100)}`,
        'YAML containing',
        'd: {k0: 1}',
      ),
    },
    'a merge list past the limit': {
      steps: data(`d: &d {a: 1}\nx: {<<: [${'*d, '.repeat(101)}]}`, 'YAML', 'a: 1'),
      fails: 'is refused: it passes the merge limit',
    },
    'comments are not JSON': {
      steps: data('{\n  // note\n  "strict": true,\n}', 'JSON', '{"strict": true}'),
      fails: ['comments are not allowed (line 2, column 3)', 'with JSONC'],
    },
    'comments are JSONC': { steps: data('{\n  // note\n  "strict": true,\n}', 'JSONC', '{"strict": true}') },
    'JSON Lines is not JSON': {
      steps: data('{"a":1}\n{"a":2}\n', 'JSON', '{"a":1}'),
      fails: 'with JSON Lines',
    },
    'JSON Lines': {
      steps: data('{"a":1,"t":5}\r\n\r\n{"a":2}\r\n', 'JSON Lines containing', '{"a":1}', '{"a":2}'),
    },
    'one line too many': { steps: data('{"a":1}\n{"a":2}\n', 'JSON Lines', '{"a":1}'), fails: '+ $[1]' },
    'a bad line': { steps: data('{"a":1}\n{"a":}\n', 'JSON Lines', '{}'), fails: 'line 2, column 6' },
    'one placeholder matches a number': { steps: data('{"pid": 42}', 'JSON', '{"pid": "<regexp:\\\\d+/>"}') },
    'text, or a placeholder with text, matches no number': {
      steps: data('[42, 42, true]', 'JSON', '["42", "4<regexp:2/>", "<regexp:.*/>"]'),
      fails: 'in 3 places',
    },
    'nothing that is listed is there': {
      steps: data(
        '{"debug": false, "id": 1, "tags": ["a"], "db": {"host": "x"}}',
        'JSON not containing',
        '{"debug": true, "id": null, "tags": ["b", "<regexp:c.*/>"], "db": {"password": "<regexp:.*/>"}}',
      ),
    },
    'one of the things listed is there': {
      steps: data('{"a": 1, "tags": ["x", "y"]}', 'JSON not containing', '{"a": 2, "b": 1, "tags": ["y"]}'),
      fails: 'holds JSON that it should not in 1 place:\n\n  + $.tags[1]    is "y"',
    },
    'a placeholder finds a key with any value': {
      steps: data(
        '[{"k": "a\\nb"}, {"k": 1}, {"k": null}, {"k": true}, {"k": {}}, {"k": []}, {"j": 1}]',
        'JSON not containing',
        '{"k": "<regexp:.*/>"}',
      ),
      fails: 'in 6 places',
    },
    'a YAML key without a value finds that key in any document': {
      steps: data('a: 1\n---\npassword: x', 'YAML not containing', 'password:'),
      fails: '$[1].password',
    },
    'unwanted data in another normal form': {
      steps: data('e\u0301: e\u0301', 'YAML not containing', '\u00E9: \u00E9'),
      fails: 'in 1 place',
    },
    'an unwanted key without its colon': {
      steps: data('password: x', 'YAML not containing', '- password'),
      fails: 'To forbid a key, write: password:',
    },
    'a placeholder in an unwanted key': {
      steps: data('secret: 1', 'YAML not containing', '<regexp:sec.*/>: 1'),
      fails: 'A key cannot hold a placeholder',
    },
    'unwanted data with a variable in braces': {
      steps: withCwd('{"out": "${CWD}/x"}'),
      fails: ['Read with ${…} as a variable', '{"out": "$CWD/x"}', '{"out": "<regexp:[$]/>{CWD}/x"}'],
    },
    'unwanted data with braces that are meant': {
      steps: withCwd('{"out": "<regexp:[$]/>{CWD}/x"}'),
    },
    'unwanted data with a Windows path': {
      steps: data('{"out": "C:\\\\new"}', 'JSON not containing', '{"out": "C:\\new"}'),
      fails: ['Read with each backslash as itself', '"C:\\\\new"', '"C:\\u000aew"'],
    },
    'unwanted data with a newline that is meant': {
      steps: data('{"out": "C:\\\\new"}', 'JSON not containing', '{"out": "C:\\u000aew"}'),
    },
    'an empty list of unwanted data': {
      steps: data('[1]', 'JSON not containing', '{}'),
      fails: 'lists nothing',
    },
    'a blank line above the header': { steps: rows('\na,b\n1,2\n', '| a | b |', '| 1 | 2 |') },
    'a title above the header': {
      steps: rows('Report\n"a";"b"\n"1";"2"\n', '| a | b |', '| 1 | 2 |'),
      fails: ['has a title row above its header', '1 | Report'],
    },
    'a quotation mark inside a cell': {
      steps: rows('a,b\n27" screen,2\n', '| a | b |', '| 27" screen | 2 |'),
    },
    'TSV that is not quoted': {
      steps: rows('a\tb\n"x\t1\ny"\t2\n', '| a | b |', '| "x | 1 |', '| y" | 2 |'),
    },
    'TSV that is quoted': { steps: rows('"a"\t"b"\n"x"\t"1"\n', '| a | b |', '| x | 1 |') },
    'spaces around cells': {
      steps: rows('a, b\n1, 2\n', '| a | b |', '| 1 | 2 |'),
      fails: 'use a placeholder',
    },
    'placeholders in cells': {
      steps: rows('a, b\n1, 2\n', '| $KEY | <regexp: */>b |', '| <regexp:[0-9]/> | <regexp: */>2 |'),
    },
    'a placeholder covers the whole cell': {
      steps: rows('a\n12\n', '| a |', '| <regexp:[0-9]/> |'),
      fails: 'is "12"',
    },
    'one column with a comma that is not quoted': {
      steps: rows('name\nDoe, Jane\n', '| name |', '| Doe, Jane |'),
      fails: 'has 2 cells, but the header has 1',
    },
    'one column with a comma that is quoted': {
      steps: rows('name\n"Doe, Jane"\n', '| name |', '| Doe, Jane |'),
    },
  },
} satisfies CaseTable
