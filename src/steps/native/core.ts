import { expectPermission } from '../../check/attributes.js'
import { expectContent } from '../../check/content.js'
import { expectKind } from '../../check/presence.js'
import { expectTree } from '../../check/tree.js'
import { parseTree } from '../../tree/parse-tree.js'
import { changeDirectory } from '../change-directory.js'
import { content, docString, FS, inDirectory, kind, mode, path, subject, template, text } from '../slots.js'
import { action, check, statement } from '../step.js'

export const tree = docString((written, { expand }) => parseTree(written, expand))

/** The steps whose wording is that of godogx/aferosteps. */
export const coreSteps = [
  /** Enters a fresh temp directory, which is removed after the scenario. */
  action`[the ]current|working directory is temporary`((c) => c.scenario.enterTempDirectory()),
  /** Changes the scenario's working directory. */
  action`[the ]current|working directory is ${text('dir')}${FS}`((c, dir, fs) =>
    changeDirectory(c, c.at(dir, fs), fs),
  ),
  /** The same. The subject is up to three words, such as `I` or `the user`. */
  action`${subject}change[s] [the ]current|working directory to ${text('dir')}${FS}`((c, _, dir, fs) =>
    changeDirectory(c, c.at(dir, fs), fs),
  ),
  /** Goes back to where the scenario started, on every filesystem. */
  action`${subject}reset[s] [the ]current|working directory`((c) => c.scenario.resetDirectories()),

  /** Removes whatever is there, if anything. */
  statement`there is no file|directory ${path}${FS}`((c, p, fs) => c.at(p, fs).remove()),
  /** Makes an empty file. */
  statement`there is a file ${path}${FS}`((c, p, fs) => c.file(p, fs).writeText('')),
  /** Makes a file from the doc string. No newline is added. */
  statement`there is a file ${path}${FS} with content:${content}`((c, p, fs, body) =>
    c.file(p, fs).writeText(body),
  ),
  /** Makes a directory. */
  statement`there is a directory ${path}${FS}`((c, p, fs) => c.at(p, fs).mkdir()),
  /** Sets the mode, which is octal: `755`, `0755` or `0o755`. */
  statement`${kind} ${path} permission${FS} is ${mode}`(
    async (c, wanted, p, fs, bits) => {
      const target = c.at(p, fs, wanted)
      await expectKind(target, wanted)
      await target.chmod(bits)
    },
    { asCheck: (written) => written.replace(/ is (\S+)$/, ' should be $1') },
  ),
  /** Changes the mode of a file or directory. */
  action`${subject}change[s] ${path} permission${FS} to ${mode}`(async (c, _, p, fs, bits) => {
    const target = c.at(p, fs)
    await expectKind(target)
    await target.chmod(bits)
  }),

  /** It exists, and is of that kind. Symlinks are followed. */
  check`there should be a ${kind} ${path}${FS}`((c, wanted, p, fs) =>
    expectKind(c.at(p, fs, wanted), wanted),
  ),
  /** The file has exactly these bytes. */
  check`there should be a file ${path}${FS} with content:${content}`(
    (c, p, fs, body) => expectContent(c.file(p, fs), Buffer.from(body)),
    { rewrite: (rewriting, c, p, fs) => rewriting.content(c, c.file(p, fs)) },
  ),
  /** Text with placeholders covers the whole file. One final newline is optional. */
  check`there should be a file ${path}${FS} with content matches:${template}`(
    (c, p, fs, pattern) => expectContent(c.file(p, fs), pattern),
    { rewrite: (rewriting, c, p, fs) => rewriting.template(c, c.file(p, fs)) },
  ),
  /** It has this mode. Setuid, setgid and sticky count only if you give one of them. */
  check`${kind} ${path} permission${FS} should be ${mode}`((c, wanted, p, fs, bits) =>
    expectPermission(c.at(p, fs, wanted), bits, wanted),
  ),
  /** The directory holds this [tree](trees.md) and nothing else. */
  check`there should be only these files${inDirectory}${FS}:${tree}`(
    (c, dir, fs, expected) =>
      expectTree(c.at(dir, fs), expected, { exact: true, escape: c.scenario.variables.escape }),
    { rewrite: (rewriting, c, dir, fs) => rewriting.tree(c, c.at(dir, fs)) },
  ),
  /** The directory holds this [tree](trees.md), and perhaps more. */
  check`there should be these files${inDirectory}${FS}:${tree}`((c, dir, fs, expected) =>
    expectTree(c.at(dir, fs), expected, { exact: false, escape: c.scenario.variables.escape }),
  ),
]
