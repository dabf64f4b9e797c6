import { doc, steps, type CaseTable } from '../../harness/cases.js'

const files = (...lines: string[]) => steps('Given there are these files:', doc(...lines))
const only = (...lines: string[]) => steps('Then there should be only these files:', doc(...lines))

export default {
  support: `
    Given('the bytes of {string} are {word}', (name, hex) => files.path(name).writeBytes(Buffer.from(hex, 'hex')))
    Then('the bytes of {string} should be {word}', async (name, hex) => assert.equal((await files.path(name).readBytes()).toString('hex'), hex))`,
  cases: {
    'a placeholder cannot be built': {
      steps: files('- a', '- b: <regexp:x/>'),
      fails: 'Line 2 of the doc string: Cannot build "b"',
    },
    'a pipe cannot be built': {
      steps: files(`- a 'mode:"NamedPipe"'`),
      fails: 'can be checked, but not made',
    },
    'a hash that is not the content’s': {
      steps: files(`- a 'sha256:"${'0'.repeat(64)}"': x`),
      fails: 'sha256',
    },
    'a file where the tree wants a directory': {
      steps: steps(files('- b'), files('- a', '- b/c')),
      fails: 'Line 2 of the doc string: Cannot build "b": a file is there, where a directory is wanted',
    },
    'a tree replaces a link, and does not write through it': {
      steps: steps(
        files('- real: safe', `- link 'link:"real"'`),
        files('- link: new'),
        only('- real: safe', '- link: new'),
      ),
    },
    'a locked directory is filled first': {
      steps: steps(
        files(`- a 'perm:"0500" mode:"Dir|Sticky"':`, `    - b 'size:"3"'`),
        only(`- a 'perm:"1500"':`, '    - b: "\\0\\0\\0"'),
      ),
    },
    'a tree under Then': {
      steps: steps('Then there are these files:', doc('- a')),
      fails: 'Then there should be these files:',
    },
    'bad base64': {
      steps: steps('Given there is a file "a" with base64 content:', doc('aGk', 'a*k=')),
      fails: 'Line 2 of the doc string: This is not base64: "*"',
    },
    'copying what is not there': { steps: 'When I copy "a" to "b"', fails: 'does not exist' },
    'copying onto a directory': {
      steps: steps(files('- a', '- b/'), 'When I copy "a" to "b"'),
      fails: 'give the full new path',
    },
    'copying a file to a name with a slash': {
      steps: steps(files('- a'), 'When I copy "a" to "b/"'),
      fails: 'ends in a separator',
    },
    'copying into itself': {
      steps: steps(files('- a/b'), 'When I copy "a" to "a/c"'),
      fails: 'onto or into itself',
    },
    'moving onto itself': {
      steps: steps(files('- a'), 'When I move "a" to "./a"'),
      fails: 'onto or into itself',
    },
    'moving a link onto its target': {
      steps: steps(files('- a', `- b 'link:"a"'`), 'When I move "b" to "a"'),
      fails: 'onto the file that it leads to',
    },
    'a copy replaces a link, a locked file, and a file by a directory': {
      steps: steps(
        files(
          `- a 'perm:"0755"': new`,
          '- safe: old',
          `- link 'link:"safe"'`,
          `- locked 'perm:"0444"': old`,
          '- d/e',
          '- f',
        ),
        'When I copy "a" to "link"',
        'And I copy "a" to "locked"',
        'And I move "d" to "f"',
        only('- a: new', '- safe: old', '- link: new', `- locked 'perm:"0755"': new`, '- f/e'),
      ),
    },
    'moving onto a hard link to the same file': {
      steps: steps(
        files('- a: x'),
        'And there is a hard link "b" to "a"',
        'When I move "a" to "b"',
        only('- b: x'),
      ),
    },
    'a hard link to itself': {
      steps: steps(files('- a'), 'And there is a hard link "a" to "a"'),
      fails: 'to itself',
    },
    'a link over a directory': {
      steps: steps(files('- a/b'), 'And there is a symlink "a" to "x"'),
      fails: 'where a link is wanted',
    },
    'replacing what is not there': {
      steps: steps(files('- a: x'), 'When I replace "y" with "z" in file "a"'),
      fails: 'does not contain "y"',
    },
    'replacing is literal, and spares other bytes': {
      steps: steps(
        'Given the bytes of "a" are 2eff0d0a2e',
        'When I replace "." with "$&" in file "a"',
        'Then the bytes of "a" should be 2426ff0d0a2426',
      ),
    },
    'replacing keeps UTF-16': {
      steps: steps(
        'Given the bytes of "a" are feff00610062',
        'When I replace "a" with "c" in file "a"',
        'Then the bytes of "a" should be feff00630062',
      ),
    },
  },
} satisfies CaseTable
