import { doc, type Case, type CaseTable } from '../../harness/cases.js'

const GIVEN = String.raw`Given a file "dir/a.txt" with "one\ntwo\n"`

/** The steps follow the making of dir/a.txt. */
const fails = (steps: string, said: Case['fails']): Case => ({
  steps: `${GIVEN}\n${steps}`,
  fails: said,
})

export default {
  options: `vocabularies: ['native', 'aruba'], variables: { TILDE: '~', ESCAPE: 'a\\\\nb', DOT: '.' }`,
  files: { 'spec/fixtures/app/a.txt': 'fixed', 'fixtures/later/b.txt': 'later' },
  support: `
    Before({ tags: '@fs:os' }, () => {
      fs.rmSync(files.testDir + '/fixtures/link', { force: true })
      fs.symlinkSync('later', files.testDir + '/fixtures/link', 'junction')
    })`,
  cases: {
    'a missing file': fails('Then the file "dir/b.txt" should exist', 'Did you mean "a.txt"?'),
    'a file for a directory': fails('Then a directory "dir/a.txt" should exist', 'expected a directory'),
    'a file that is there': fails('Then the file "dir/a.txt" should not exist anymore', 'but it is a file'),
    'a directory where no file should be': fails('Then the file "dir" should not exist', 'it is a directory'),
    'a dangling link': fails(
      'And there is a symlink "l" to "gone"\nThen the file "l" should not exist',
      'dangling symlink',
    ),
    'the first row counts, and every bad row is told': fails(
      'Then the following directories should exist:\n| first |\n| dir |\n| dir/a.txt |',
      ['2 of 3 paths are not as expected', /"first" in "\w+" fs does not exist/, 'expected a directory'],
    ),
    'a row that should not exist': fails(
      'Then the following files should not exist:\n| dir/a.txt |\n| b |',
      '1 of 2 paths is not as expected',
    ),
    'no path matches': fails(
      String.raw`Then a file matching %r<\.log$> should exist`,
      'holds dir/ and dir/a.txt',
    ),
    'only a directory matches': fails('Then a file matching %r<^dir$> should exist', 'No file in'),
    'a dotfile matches': fails(
      'And an empty file "dir/.lock"\nThen a file matching %r<lock> should not exist',
      'should match %r<lock>, but it holds dir/.lock',
    ),
    'another size': fails('Then a 9 byte file "dir/a.txt" should exist', 'has 8 bytes, expected 9 bytes'),
    'that very size': fails('Then a 8 byte file "dir/a.txt" should not exist', 'not be a file of 8 bytes'),
    'text that is not there': fails('Then the file "dir/a.txt" should contain "three"', 'does not contain'),
    'text that is there': fails('Then the file "dir/a.txt" should not contain "two"', 'It does, on line 2'),
    'a final newline is sought too': fails(
      String.raw`Then the file "dir/a.txt" should contain "on\n"`,
      'does not contain, at the end of a line',
    ),
    'and in a doc string': fails(
      `Then the file "dir/a.txt" should contain:\n      ${doc('tw', '')}`,
      'does not contain, at the end of a line',
    ),
    'the end of the file stands for a newline': fails(
      String.raw`And a file "b" with "8080\n81"
      Then the file "b" should not contain "8\n"
      And the file "b" should contain "81\n"
      And the file "b" should not contain "81\n"`,
      'It does, on line 2',
    ),
    'the empty text': fails('Then the file "dir/a.txt" should contain ""', 'proves nothing'),
    'a doc string has no escapes': fails(
      `Then the file "dir/a.txt" should contain:\n      ${doc(String.raw`one\ntwo`)}`,
      'does not contain',
    ),
    'a file has no escapes': fails(
      `And a file "b" with:\n      ${doc(String.raw`a\nb`)}\n${String.raw`Then the file "b" should contain "a\nb"`}`,
      'does not contain',
    ),
    'only a part': fails(`Then the file "dir/a.txt" should contain exactly:\n      ${doc('one')}`, /\+ ?two/),
    'only one final newline is ignored': fails(
      `${String.raw`And a file "b" with "one\n\n"`}\nThen the file "b" should contain exactly:\n      ${doc('one')}`,
      'differs from the expected text',
    ),
    'exactly that': fails(
      `Then the file "dir/a.txt" should not contain exactly:\n      ${doc('one', 'two')}`,
      'should not contain exactly',
    ),
    'no match': fails('Then the file "dir/a.txt" should match /^wo/', ['does not match /^wo/', '2 | two']),
    'a match': fails('Then the file "dir/a.txt" should not match %r<^t.o$>', 'It does, on line 2'),
    'a variable in a regexp is text': fails(
      'Then the file "dir/a.txt" should match /t$DOT/',
      'does not match',
    ),
    'a lookahead': fails('Then the file "dir/a.txt" should not match /(?=x)/', 'is not valid RE2'),
    'the empty regexp': fails('Then the file "dir/a.txt" should match //', 'proves nothing'),
    ...Object.fromEntries(
      [
        'contain "x"',
        `contain exactly:\n      ${doc('x')}`,
        'match /x/',
        'be equal to file "dir/a.txt"',
        'have permissions "0600"',
      ].map((rest) => [
        `a missing file fails should not ${rest.split('\n')[0]}`,
        fails(`Then the file "gone" should not ${rest}`, /"gone" in "\w+" fs does not exist/),
      ]),
    ),
    'unequal files': fails('Then the file "dir/a.txt" should be equal to file "%/app/a.txt"', 'fixed'),
    'equal files': fails(
      'And I copy the file "dir/a.txt" to "b"\nThen the file "b" should not be equal to file "dir/a.txt"',
      'the same bytes',
    ),
    'a file and itself': fails(
      'Then the file "dir/a.txt" should be equal to file "~/dir/a.txt"',
      'same path',
    ),
    'other permissions': fails(
      'Then the directory "dir" should have permissions "700"',
      'is 0755, expected 0700',
    ),
    'those permissions': fails(
      'Then the file "dir/a.txt" should not have permissions "644"',
      'should not have permission 0644',
    ),
    'those permissions, and setuid': fails(
      'And an empty file "b" with mode "4755"\nThen the file "b" should not have permissions "0755"',
      'Its mode is 4755',
    ),

    'copying contents into themselves': fails('When I copy the directory "." to "dir"', 'into itself'),
    'set-up under Then': fails('Then the file "dir/a.txt" does not exist', [
      'Nothing was changed',
      'Then the file "dir/a.txt" should not exist',
    ]),
    'an empty directory that is not': fails('And an empty directory "dir"', 'is not empty: it holds a.txt'),
    'overwriting nothing': fails(`When I overwrite "b" with:\n      ${doc('x')}`, 'does not exist'),
    'removing nothing': fails('When I remove the file "b"', 'does not exist'),
    'copying nothing': fails('When I copy the file "b" to "c"', 'does not exist'),
    'moving nothing': fails('When I move the file "b" to "c"', 'does not exist'),
    'entering a file': fails('When I cd to "dir/a.txt"', 'expected a directory'),
    'a bad mode': fails('And an empty file "b" with mode "rwx"', 'is not a mode'),
    'an unknown fixture': fails('And I use the fixture "apq"', 'Did you mean "app"?'),
    'a fixture outside the fixtures': fails('And I use the fixture "../../features"', 'leads outside'),
    'writing to a fixture': fails('When I append to "%/app/a.txt" with "x"', 'fixtures are only read'),
    'copying onto a fixture': fails('When I copy the file "dir/a.txt" to "%/app"', 'fixtures are only read'),
    'moving a fixture': fails('When I move the directory "%/app" to "app"', 'fixtures are only read'),

    'a fixture that is a link is still copied': {
      only: 'os',
      steps: `
      Given I use the fixture "link"
      When I remove the file "b.txt"
      Then the file "%/later/b.txt" should exist`,
    },
    'the value of a variable is no home and has no escapes': {
      steps: String.raw`
      Given a file "$TILDE/a" with "$ESCAPE"
      Then there should be a file "./~/a" with content "a\nb"`,
    },
  },
} satisfies CaseTable
