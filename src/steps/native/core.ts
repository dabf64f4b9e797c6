import { expectPermission } from '../../check/attributes.js'
import { expectContent } from '../../check/content.js'
import { expectKind } from '../../check/presence.js'
import { expectTree } from '../../check/tree.js'
import { parseTree } from '../../tree/parse-tree.js'
import { changeDirectory } from '../change-directory.js'
import { rewriting } from '../rewrites.js'
import { content, docString, FS, inDirectory, kind, mode, path, subject, template, text } from '../slots.js'
import { action, check, statement } from '../step.js'

export const tree = docString((written, { expand }) => parseTree(written, expand))

/** The steps whose wording is that of godogx/aferosteps. */
export const coreSteps = [
  action`[the ]current|working directory is temporary`((c) => c.scenario.enterTempDirectory()),
  action`[the ]current|working directory is ${text('dir')}${FS}`((c, dir, fs) =>
    changeDirectory(c, c.at(dir, fs), fs),
  ),
  action`${subject}change[s] [the ]current|working directory to ${text('dir')}${FS}`((c, _, dir, fs) =>
    changeDirectory(c, c.at(dir, fs), fs),
  ),
  action`${subject}reset[s] [the ]current|working directory`((c) => c.scenario.resetDirectories()),

  statement`there is no file|directory ${path}${FS}`((c, p, fs) => c.at(p, fs).remove()),
  statement`there is a file ${path}${FS}`((c, p, fs) => c.file(p, fs).writeText('')),
  statement`there is a file ${path}${FS} with content:${content}`((c, p, fs, body) =>
    c.file(p, fs).writeText(body),
  ),
  statement`there is a directory ${path}${FS}`((c, p, fs) => c.at(p, fs).mkdir()),
  statement`${kind} ${path} permission${FS} is ${mode}`(
    async (c, wanted, p, fs, bits) => {
      const target = c.at(p, fs, wanted)
      await expectKind(target, wanted)
      await target.chmod(bits)
    },
    { asCheck: (written) => written.replace(/ is (\S+)$/, ' should be $1') },
  ),
  action`${subject}change[s] ${path} permission${FS} to ${mode}`(async (c, _, p, fs, bits) => {
    const target = c.at(p, fs)
    await expectKind(target)
    await target.chmod(bits)
  }),

  check`there should be a ${kind} ${path}${FS}`((c, wanted, p, fs) =>
    expectKind(c.at(p, fs, wanted), wanted),
  ),
  check`there should be a file ${path}${FS} with content:${content}`(
    (c, p, fs, body) => expectContent(c.file(p, fs), Buffer.from(body)),
    { rewrite: (c, p, fs) => rewriting.content(c, c.file(p, fs)) },
  ),
  check`there should be a file ${path}${FS} with content matches:${template}`(
    (c, p, fs, pattern) => expectContent(c.file(p, fs), pattern),
    { rewrite: (c, p, fs) => rewriting.template(c, c.file(p, fs)) },
  ),
  check`${kind} ${path} permission${FS} should be ${mode}`((c, wanted, p, fs, bits) =>
    expectPermission(c.at(p, fs, wanted), bits, wanted),
  ),
  check`there should be only these files${inDirectory}${FS}:${tree}`(
    (c, dir, fs, expected) =>
      expectTree(c.at(dir, fs), expected, { exact: true, escape: c.scenario.variables.escape }),
    { rewrite: (c, dir, fs) => rewriting.tree(c, c.at(dir, fs)) },
  ),
  check`there should be these files${inDirectory}${FS}:${tree}`((c, dir, fs, expected) =>
    expectTree(c.at(dir, fs), expected, { exact: false, escape: c.scenario.variables.escape }),
  ),
]
