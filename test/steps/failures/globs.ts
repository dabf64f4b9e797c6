import { doc, steps, type Case, type CaseTable } from '../../harness/cases.js'

const files = (...names: string[]) =>
  steps('Given there are these files:', doc(...names.map((name) => `- ${JSON.stringify(name)}`)))

/** A file, a glob that must not pass as "no files" beside it, and what the failure says. */
const FOUND: [string, string, string][] = [
  ['node_modules/p/i.js', '{*.map,node_modules/}', 'node_modules/p/i.js'],
  ['deep/x.log', '{*.log,tmp/x}', 'deep/x.log'],
  ['a.log', '{/a.log,b}', 'has 1 file'],
  ['a.log', '{$CWD/*.tmp,$CWD/*.log}', 'has 1 file'],
  ['d/c', '{{a,b},c}', 'd/c'],
  ['a/c', 'a/{,b}/c', 'a/c'],
  ['part7.csv', 'part{1..10}.csv', 'has 1 file'],
  ['part07.csv', 'part{01..10}.csv', 'has 1 file'],
  ['$b', '${a,b}', 'has 1 file'],
  ['pages/[...slug].tsx', 'pages/[...slug].tsx', 'has 1 file'],
  ['app/[[...all]]/[post-id]/x1.ts', 'app/[[...all]]/[post-id]/x[0-9].ts', 'has 1 file'],
  ['[...a]/b', '{[...a]/{b,c},d}', 'has 1 file'],
  ['é', '[[:alpha:]]', 'has 1 file'],
  ['😀', '?', 'has 1 file'],
  ['tmp/a', 'tmp/ ', 'has 1 file'],

  ['node_modules/p/i.js', 'node_modules', 'with directories too, it finds:\n\n  node_modules/\n'],
  ['node_modules/', 'node_modules', 'write: "node_modules/"'],
  ['dist/sub/a', 'dist/*', 'dist/sub/'],
  ['cafe\u0301.txt', 'caf\u00e9.*', 'other Unicode normal form'],
  ['caf\u00e9/e\u0301/a', 'cafe\u0301/\u00e9/*', 'caf'],
  ['cafe\u0301', 'caf?', 'other Unicode normal form'],
  ['dist/a.js', 'dist\\*.js', 'write: "dist/*.js"'],
  ['a\\b', 'a\\b', 'as part of the name'],
  ['a.js', '*.{js}', 'write: "*.js"'],
  ['{a,b}/c', '{a,b}', 'braces as part of the name'],
  ['src/a/b.js', 'src/**.js', 'write: "src/**/*.js"'],
  ['a.js', 'a?(.min).js', 'write: "a{,.min}.js"'],
  ['out-x/a', 'out-$FLAVOUR/*', 'with $FLAVOUR from the environment'],
  ['a.js', '$CWD/*.{js}', 'write: "$CWD/*.js"'],
  ['a.log', ' *.log', 'write: "*.log"'],
  ['a.log', '*.map *.log', 'write: "{*.map,*.log}"'],
  ['a.log', '*.map;*.log', 'as a list of globs'],
  ['a.log', '^a\\.log$', 'write: "a.log"'],
  ['run12.log', 'run\\d+\\.log', 'as a regular expression'],
  ['a.log', '$PWD/*.log', 'write: "$CWD/*.log"'],
  ['a.log', '$(pwd)/*.log', 'write: "$CWD/*.log"'],

  ['a.map', '*.{js, map}', 'A space in braces'],
  ['a.js', '*.@(js|ts)', 'Write {a,b} for a choice'],
  ['a.js', '*.(js|ts)', 'Write {a,b} for a choice'],
  ['a.js', '!(b).js', 'cannot be used'],
  ['a.js', '*.+(js)', 'not supported'],
  ['b.txt', '!*.js', 'only before a glob in a list to ignore'],
  ['b.txt', '{a,!*.js}', 'only before a glob in a list to ignore'],
  ['a.c', '*.[ch', 'never closed'],
  ['a.js', '{*.{js,ts,x}', 'never closed'],
  ['a2', 'a{1-3}', 'Write a range as'],
  ['a2', 'a{1...3}', 'Write a range as'],
  ['a2', 'a{1..99999}', 'more than 10,000'],
  ['a2', 'a[[:digits:]]', 'digit'],
  ['a.log', '.*\\.log', 'no regular expression'],
  ['a.log', '<regexp:.*/>.log', 'no regular expression'],
  ['a.log', '${CWD}/a.log', 'Write $CWD'],
  ['a', '{,}', 'hold nothing'],
]

/** The right use nearest to each refusal: a file, and a glob that counts it and passes as "no files" without it. */
const RIGHT: [string, string][] = [
  ['a copy.txt', 'a{, copy}.txt'],
  ['a. map', '*.{js,\\ map}'],
  ['a b', '{a b,c d}'],
  ['a|b', 'a\\|b'],
  ['a@(b)', 'a@\\(b)'],
  ['photo (1).jpg', '*(1).jpg'],
  ['app/(shop)/@modal/+page.ts', 'app/(shop)/@modal/+page.ts'],
  ['!a', '\\!a'],
  ['a!', '*!'],
  ['a[', '*\\['],
  ['a|', 'a[|,(]'],
  ['{{name}}.txt', '*{{*'],
  ['{name}.txt', '{name}.txt'],
  ['{1-3}', '\\{1-3}'],
  ['a2', 'a[[:digit:]]'],
  ['a\\', 'a\\\\'],
  ['.a.log', '.*.log'],
  ['${CWD}', '\\${CWD}'],
  ['${name}.txt', '${name}.txt'],
  ['~/a.rc', '~/*.rc'],
  ['$slug.tsx', '$slug.*'],
  ['a,b', 'a\\,b'],
  ['a,b.txt', '$ODD.txt'],
]

const ignoring = (list: string) => `Then directory "got" should equal "want" ignoring "${list}"`

export default {
  options: `variables: { ODD: 'a,b' }`,
  env: { FLAVOUR: 'x' },
  support: `Given('a file {string} at home', (name) => files.path(process.env.HOME).join(name).writeText(''))`,
  cases: {
    ...Object.fromEntries(
      ['~', '$HOME', '${HOME}'].map((home): [string, Case] => [
        `a glob that was meant to start at ${home}`,
        {
          steps: steps(
            'Given a file "a.log" at home',
            `Then there should be no files matching "${home}/*.log"`,
          ),
          fails: ['a.log', 'write: "$HOME/*.log", with HOME in the option "variables"'],
        },
      ]),
    ),
    'a directory that is really named ~': {
      steps: steps(
        'Given a file "a.log" at home',
        'Then there should be no files matching "[~]/*.log"',
        files('~/other'),
        'Then there should be no files matching "~/*.log"',
      ),
    },
    ...Object.fromEntries(
      FOUND.map(([file, glob, fails], row): [string, Case] => [
        `${row}: no files matching ${glob}`,
        { steps: steps(files(file), `Then there should be no files matching "${glob}"`), fails },
      ]),
    ),
    ...Object.fromEntries(
      RIGHT.map(([file, glob]): [string, Case] => [
        `a right use of ${glob}`,
        {
          steps: steps(
            files('other/file.txt'),
            `Then there should be no files matching "${glob}"`,
            files(file),
            `Then there should be 1 file matching "${glob}"`,
          ),
        },
      ]),
    ),
    'the glob that is recommended for a list': {
      steps: 'Then there should be no files matching "*.map, node_modules/"',
      fails: 'Write "{*.map,node_modules/}"',
    },
    'a file that two alternatives match counts once': {
      steps: steps(files('d/a.js'), 'Then there should be 1 file matching "{*.js,d/,$CWD/d/a.js}"'),
    },
    'empty directories are not files': {
      steps: steps(
        files('tmp/sub/', 'a.log/'),
        'Then there should be no files matching "{*,*.log,tmp/,tmp/*}"',
      ),
    },
    'a count leaves directories out': {
      steps: steps(files('a.js', 'chart.js/readme'), 'Then there should be 1 file matching "*.js"'),
    },
    'a link to a directory': {
      steps: steps(
        files('store/a'),
        'And there is a symlink "node_modules" to "store"',
        'Then there should be no files matching "node_modules/"',
      ),
      fails: 'with directories too',
    },
    'no match lists what is there': {
      steps: steps(files('a.js', 'lib/b.js'), 'Then there should be 1 file matching "*.ts"'),
      fails: 'has 0 files matching "*.ts", expected 1. It holds:\n\n  a.js\n  lib/\n  lib/b.js',
    },
    'no match lists the nearest directory': {
      steps: steps(files('a.js', 'lib/b.js'), 'Then there should be 1 file matching "lib/esm/*.js"'),
      fails: 'It holds:\n\n  lib/b.js',
    },
    'no match among many': {
      steps: steps(
        files(...Array.from({ length: 60 }, (_, at) => `f${at + 10}`)),
        'Then there should be 1 file matching "*.ts"',
      ),
      fails: '  f59\n  … and more',
    },
    'no match in an empty directory': {
      steps: 'Then there should be 1 file matching "*.ts"',
      fails: 'expected 1. It is empty.',
    },

    ...Object.fromEntries(
      Object.entries({
        '/**': 'ignores everything',
        '?*': 'ignores everything',
        '{.*,[!.]*}': 'ignores everything',
        '!a, *': 'ignores everything',
        'a, b': 'left nothing to compare',
        '*, !*/, !*.jss': 'left nothing to compare',
        '/*, !*.{js,ts}': 'add "!*/"',
        '!*.{js, ts}': 'A space in braces',
        '{x,$CWD/got/a}': 'is relative to the directory',
      }).map(([list, fails]): [string, Case] => [
        `ignoring ${list}`,
        { steps: steps(files('got/a', 'want/b'), ignoring(list)), fails },
      ]),
    ),
    'a tree, ignoring everything': {
      steps: steps(files('a', 'b'), 'Then there should be only these files ignoring "/**":', doc('- a')),
      fails: 'ignores everything',
    },
    'each alternative to ignore is a glob of its own': {
      steps: steps(files('got/a', 'got/d/x.log', 'got/tmp/x', 'want/a'), ignoring('{*.log,tmp/}')),
    },
    'nothing but ignored files may be expected': {
      steps: steps(
        files('got/a.log', 'want/'),
        ignoring('*.log'),
        files('want/.gitkeep'),
        ignoring('*.log, .gitkeep'),
        'And there should be only these files in "got" ignoring "*.log":',
        doc(),
      ),
    },
  },
} satisfies CaseTable
