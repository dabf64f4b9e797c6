import { isUint8Array } from 'node:util/types'
import { expectPermission } from '../check/attributes.js'
import { expectContent } from '../check/content.js'
import { expectEqual } from '../check/equal.js'
import { ruleOutOtherPaths } from '../check/path-readings.js'
import { expectKind, type Kind } from '../check/presence.js'
import type { Target } from '../check/target.js'
import { expectTree } from '../check/tree.js'
import { explainMissing } from '../report/explain-missing.js'
import { Mismatch } from '../report/mismatch.js'
import { InputError } from '../support/errors.js'
import { comparablePart, showMode } from '../text/mode.js'
import { parseTree } from '../tree/parse-tree.js'
import { shown, targetOf } from './target-of.js'

/** Something said about a path, which `.not` denies. */
export interface Claim {
  /** Throws a `Mismatch` if the claim is false. */
  check(): Promise<unknown>
  /** Throws if the path cannot be inspected. Otherwise `.not` would pass on a missing file. */
  evidence(): Promise<unknown>
  /** The message for when `.not` fails. */
  readonly despite: string
}

export interface ClaimMaker {
  readonly takesValue: boolean
  make(subject: unknown, value: unknown, includes: boolean): Claim
}

export const CLAIMS: Record<string, ClaimMaker> = {
  file: { takesValue: false, make: (subject) => kindClaim(subject, 'file') },
  directory: { takesValue: false, make: (subject) => kindClaim(subject, 'directory') },
  content: { takesValue: true, make: whole('content', contentClaim) },
  permission: { takesValue: true, make: whole('permission', permissionClaim) },
  sameFilesAs: { takesValue: true, make: whole('sameFilesAs', sameFilesClaim) },
  tree: { takesValue: true, make: treeClaim },
}

/** Ignoring `include` would let `.not.to.include.content(part)` pass on a file that holds the part. */
function whole(name: string, make: (subject: unknown, value: unknown) => Claim): ClaimMaker['make'] {
  return (subject, value, includes) => {
    if (includes) throw new InputError(`${name}() compares the whole: write "have.${name}", not "include".`)
    return make(subject, value)
  }
}

function kindClaim(subject: unknown, kind: Kind): Claim {
  const target = targetOf(subject, kind)
  return {
    check: () => expectKind(target, kind),
    evidence: async () => {
      await expectNoDanglingLink(target)
      if (await target.fs.lstat(target.path)) return
      await ruleOutOtherPaths(target, async ({ fs, path }) => (await fs.stat(path))?.kind === kind)
    },
    despite: `${target.label} should not be a ${kind}, but it is.`,
  }
}

function contentClaim(subject: unknown, expected: unknown): Claim {
  const target = targetOf(subject, 'file')
  if (typeof expected !== 'string' && !isUint8Array(expected)) {
    throw new InputError(`content() takes a string or bytes, not ${shown(expected)}.`)
  }
  const bytes = Buffer.from(expected)
  return {
    check: () => expectContent(target, bytes),
    evidence: async () => {
      await expectKind(target, 'file')
      await target.fs.readInto(target.path, new Uint8Array(1), 0)
    },
    despite: `${target.label} should not have this content, but it does: ${shown(expected)}`,
  }
}

function permissionClaim(subject: unknown, mode: unknown): Claim {
  const target = targetOf(subject)
  if (typeof mode !== 'number' || !Number.isInteger(mode) || mode < 0 || mode > 0o7777) {
    throw new InputError(`permission() takes a number from 0 to 0o7777, as 0o755, not ${shown(mode)}.`)
  }
  return {
    check: () => expectPermission(target, mode),
    evidence: async () => assertNoDecimalSlip(mode, (await expectKind(target)).mode),
    despite: `${target.label} should not have permission ${showMode(mode)}, but it does.`,
  }
}

/** 755 without `0o` is the mode 01363, which no file has, so `.not` would always pass. 511 is a plausible mode. */
function assertNoDecimalSlip(mode: number, actual: number | undefined): void {
  const isSuspect = /^[0-7]+$/.test(String(mode)) && (mode > 0o777 || [400, 440, 444, 500].includes(mode))
  const meant = Number(`0o${mode}`)
  if (!isSuspect || actual === undefined || comparablePart(actual, meant) !== meant) return
  throw new InputError(
    `permission() was given the decimal ${mode}, and the mode is ${showMode(actual)}. Write 0o${mode} for octal.`,
  )
}

function sameFilesClaim(subject: unknown, value: unknown): Claim {
  const [target, other] = [targetOf(subject), targetOf(value)]
  return {
    check: () => expectEqual(target, other, 'directory'),
    evidence: async () => {
      await expectKind(target, 'directory')
      await expectKind(other, 'directory')
    },
    despite: `${target.label} should not have the same files as ${other.label}, but it does.`,
  }
}

function treeClaim(subject: unknown, yaml: unknown, includes: boolean): Claim {
  const target = targetOf(subject)
  if (typeof yaml !== 'string') throw new InputError(`tree() takes YAML as a string, not ${shown(yaml)}.`)
  const tree = parseTree(yaml)
  return {
    check: () => expectTree(target, tree, { exact: !includes }),
    evidence: () => expectKind(target, 'directory'),
    despite: `${target.label} should not ${includes ? 'include' : 'have'} this tree, but it does.`,
  }
}

/** `.not.to.be.a.file()` passes on a missing path, but a dangling symlink is more likely a mistake. */
async function expectNoDanglingLink(target: Target): Promise<void> {
  let nearest = target.path
  while (nearest.name !== '' && !(await target.fs.lstat(nearest))) nearest = nearest.parent
  if (!(await target.fs.stat(nearest))) throw new Mismatch(`${target.label} ${await explainMissing(target)}`)
}
