import { doc, steps, type CaseTable } from '../../harness/cases.js'

const only = (...lines: string[]) => `Then there should be only these files:\n      ${doc(...lines)}`
const some = (...lines: string[]) => `Then there should be these files:\n      ${doc(...lines)}`
const given = (...names: string[]) => names.map((name) => `Given there is a file "${name}"`).join('\n      ')
const refused = (fails: string | string[], ...lines: string[]) => ({ steps: steps(only(...lines)), fails })

const laughs = ['- a0: &a0 [a, b, c, d, e, f, g, h, i, j]']
for (let n = 1; n < 9; n++) laughs.push(`- a${n}: &a${n} {${'abcdefghij'.replace(/./g, `$&: *a${n - 1}, `)}}`)

export default {
  support: `Given('{string} links to {string}', (name, target) => files.path(name).symlinkTo(target))`,
  cases: {
    'every difference is listed, sorted, with the actual tree': {
      steps: steps(
        given('dist/app.mjs', 'dist/bin/run.sh'),
        'Then there should be only these files in "dist":',
        doc('- bin:', `    - run.sh 'perm:"0755"'`, '- app.js'),
      ),
      fails: `
        fs differs from the expected tree in 3 places:

          - app.js        missing
          + app.mjs       unexpected
          ~ bin/run.sh    permission is 0644, expected 0755

        The actual tree:

          - app.mjs
          - bin:
              - run.sh 'perm:"0644"'`,
    },
    'at least: a missing entry': {
      steps: steps(given('a.txt', 'lib/utils.ts'), some('- lib/util.ts', '- src:', '    - a.ts')),
      fails: ['- lib/util.ts    missing (did you mean "utils.ts"?)', '- src/           missing, with a.ts'],
      without: 'unexpected',
    },
    'dotfiles, empty directories and links count': {
      steps: steps(given('.env'), 'And there is a directory "empty"', 'And "link" links to "empty"', only()),
      fails: [
        /\+ \.env +unexpected/,
        /\+ empty\/ +unexpected/,
        /\+ link +unexpected/,
        `- link 'link:"empty"'`,
      ],
    },
    'a bare name is not a directory': {
      steps: steps('Given there is a directory "a"', some('- a')),
      fails: 'is a directory, expected a file (a directory has ":" or "/" after its name)',
    },
    'a link to a directory is not followed': {
      steps: steps(given('src/a'), 'And "latest" links to "src"', some('- latest:', '    - a')),
      fails: 'is a symlink, expected a directory',
    },
    'an empty directory that is not': {
      steps: steps(given('a/b'), only('- a/')),
      fails: '+ a/b    unexpected',
    },
    'content stands beneath its line': {
      steps: steps('Given there is a file "a" with content:', doc('one'), some('a: |', '  one')),
      fails: ['~ a    content differs\n      --- expected', 'the file has no final newline', '- a: "one"'],
    },
    'every tag can fail': {
      steps: steps(
        given('a', 'b', 'c', 'f'),
        'And there is a directory "d"',
        'And directory "d" permission is 1755',
        'And "e" links to "a"',
        some(
          `- a 'size:"3"'`,
          `- b 'sha256:"${'0'.repeat(64)}"'`,
          `- c 'type:"Setuid"'`,
          `- d 'mode:"Dir"':`,
          `- e 'link:"b"'`,
          `- f 'link:"b"'`,
        ),
      ),
      fails: [
        'has 0 bytes, expected 3 bytes',
        'sha256 is e3b0c442',
        'type is "", expected at least "Setuid"',
        'mode is "Dir|Sticky", expected "Dir"',
        'links to "a", expected "b"',
        'is a file, expected a symlink',
      ],
    },
    'a flag that POSIX never sets': {
      steps: steps(given('a'), some(`- a 'type:"Append"'`)),
      fails: 'expected at least "Append"',
    },
    'one entry cannot serve two names': {
      steps: steps(given('a.js'), some('- a.js', '- <regexp:.+/>.js')),
      fails: '- <regexp:.+/>.js    missing',
    },
    'patterns are paired so that all are served': {
      steps: steps(given('a1.js', 'b1.js'), only('- <regexp:.+/>.js', '- a<regexp:[^/]+/>.js')),
    },
    'patterns are paired by what the entries hold': {
      steps: steps(
        given('x1/a', 'x2/b'),
        only('- x<regexp:\\d/>:', '    - b', '- x<regexp:\\d/>:', '    - a'),
      ),
    },
    'a pattern reports how its entry differs': {
      steps: steps(given('app-1.js'), only(`- app-<regexp:\\d/>.js 'perm:"0600"'`)),
      fails: '~ app-1.js    permission is 0644, expected 0600',
    },
    'names are the text as written': {
      steps: steps(
        given('1.10', '007', 'true', 'null', '__proto__/constructor'),
        only('- 1.10', '- 007', '- true', '- null', '- __proto__:', '    - constructor'),
      ),
    },
    '__proto__ can be missing': { steps: steps(some('__proto__: x')), fails: '- __proto__    missing' },
    'another normal form is shown': {
      steps: steps(given('cafe\u0301'), only('- caf\u00e9')),
      fails: ['+ cafe\\u{301}', 'differs only in Unicode normal form'],
    },
    'only the first 50 are listed': {
      steps: steps(only(...Array.from({ length: 60 }, (_, n) => `- f${n + 10}`))),
      fails: ['in 60 places', '- f59    missing\n  … and 10 more'],
    },
    'a missing directory is not an empty one': {
      steps: steps('Then there should be only these files in "out":', doc()),
      fails: 'does not exist',
    },
    'an empty tree of at least': { steps: steps(some('# nothing')), fails: 'The tree is empty' },
    'aliases repeat a directory': {
      steps: steps(given('a/x', 'b/x'), only('- a: &same', '    - x', '- b: *same')),
    },
    'YAML that does not parse': refused(
      'Line 2 of the doc string: The tree is not valid YAML',
      '- a',
      '- b: c: d',
    ),
    'an unknown tag': refused(
      'Line 2 of the doc string: Unknown tag "prem". Did you mean "perm"?',
      '- a',
      `- b 'prem:"0755"'`,
    ),
    'a tag without quotes': refused('Cannot read the tags', `- b 'perm:0755'`),
    'an unknown flag': refused('Unknown flag "Dri"', `- b 'mode:"Dri"'`),
    'a bad mode in a tag': refused('Line 1 of the doc string: "0999" is not a mode', `- b 'perm:"0999"'`),
    'a name given twice': refused(
      'Line 3 of the doc string: The name "b" is given twice, first on line 1',
      '- a/b',
      '- a:',
      '    - b',
    ),
    'a key given twice': refused('is given twice', 'a: x', 'a: y'),
    'both file and directory': refused('"a" is both a file and a directory', '- a', '- a/b'),
    'an empty name': refused('Line 2 of the doc string: A name is empty', '- a', '-', '- b'),
    'an absolute name': refused('is absolute', '- /etc'),
    'a variable that makes a name absolute': refused('is absolute', '- $CWD/a'),
    'a way out': refused('leads out of the tree', '- a/../../b'),
    'a forgotten colon': refused(
      ['Line 2 of the doc string', 'If "src" is a directory, it needs a colon'],
      '- a',
      '- src',
      '    - b',
    ),
    'a forgotten colon before content': refused(
      'If "src" is a directory, it needs a colon',
      '- src',
      '    - b: text',
    ),
    'a name with @': refused('Put it in quotes: - "@types":', '- @types:', '    - a'),
    'a name in brackets': refused('Put it in quotes: - "[id].tsx"', '- [id].tsx'),
    'a name that is a list': refused('Put it in quotes: - "[id]":', '- [id]:', '    - a'),
    'a name in braces': refused('Put it in quotes: - "{slug}"', '- {slug}'),
    'a name with a star': refused(['Line 2', 'Put it in quotes: - "*.log"'], '- a', '- *.log'),
    'content that is all comment': refused(
      ['Line 2', 'takes the "#"', '"run.sh"'],
      '- a',
      '- run.sh: #!/bin/sh',
    ),
    'content that a comment cuts short': refused('takes the "#"', '- a.css: color #fff'),
    'content that starts with an anchor': refused('takes the "&"', '- b: &copy; 2024'),
    'content that starts with a tag': refused('takes the "!"', '- b: !important'),
    'comments, and an anchor that is used': {
      steps: steps(
        'Given there are these files:',
        doc('- d: # empty', '- a: &same x # twice', '- b: *same'),
        only('- d/', '- a: x', '- b: x'),
      ),
    },
    'a name with !': refused('Put it in quotes: - "!x"', '- !x'),
    'a name with #': refused('Put it in quotes: - "#x#"', '- #x#'),
    'bare JSON as content': refused(`p.json: '{"a": 1}'`, '- p.json: {"a": 1}'),
    'a broken placeholder in content': refused(
      'Line 3 of the doc string: The placeholder',
      '- a: |',
      '    one',
      '    <regexp:(/>',
    ),
    'two documents': refused('one YAML document', '- a', '---', '- b'),
    'aliases past the limit': refused('alias expansion limit of 1,000,000 entries', ...laughs),
    'nesting past the limit': refused(
      'nesting limit of 256 levels',
      `${'{a: '.repeat(257)}x${'}'.repeat(257)}`,
    ),
    'nesting far past the limit': refused('nesting limit of 256 levels', '{a: '.repeat(20_000)),
    'a path past the limit': refused('nesting limit of 256 levels', `- ${'a/'.repeat(256)}a`),
    'nesting up to the limit': {
      steps: steps(
        given(`${'a/'.repeat(255)}a`),
        only(...Array.from({ length: 256 }, (_, n) => `${'  '.repeat(n)}- a${n < 255 ? ':' : ''}`)),
      ),
    },
  },
} satisfies CaseTable
