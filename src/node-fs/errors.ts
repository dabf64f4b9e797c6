import { constants } from 'node:os'
import { getSystemErrorMap } from 'node:util'
import { fieldsOf } from '../fs/fs-error.js'
import type { Task } from '../fs/task.js'
import { codeOf, messageOf } from '../support/errors.js'

/** The system call that Node names in an error, with the paths as the caller wrote them. */
type Blame = readonly [syscall: string, path?: string, dest?: string]

/** Errors with these codes keep their own message, which names the backend. */
const EXPLAINED = new Set(['ENOTSUP', 'EIO'])

let known: Map<string, { errno: number; meaning: string }> | undefined

function lookUp(code: string): { errno: number; meaning: string } | undefined {
  known ??= new Map([...getSystemErrorMap()].map(([errno, [name, meaning]]) => [name, { errno, meaning }]))
  return known.get(code)
}

export function codedError(code: string, message: string, Class: ErrorConstructor = Error): Error {
  return Object.assign(new Class(message), { code })
}

export function wrongType(name: string, wanted: string, value: unknown): Error {
  const message = `The "${name}" argument must be ${wanted}. Received ${value === null ? 'null' : typeof value}`
  return codedError('ERR_INVALID_ARG_TYPE', message, TypeError)
}

/** A failure that `blaming` will put into words. */
export function refusal(code: keyof typeof constants.errno): Error {
  return codedError(code, code)
}

export function systemError(code: string, [syscall, path, dest]: Blame, cause?: string): Error {
  const { errno, meaning } = lookUp(code) ?? {}
  const paths = (path === undefined ? '' : ` '${path}'`) + (dest === undefined ? '' : ` -> '${dest}'`)
  return Object.assign(
    new Error(`${code}: ${cause ?? meaning}, ${syscall}${paths}`),
    { errno, code, syscall },
    path !== undefined && { path },
    dest !== undefined && { dest },
  )
}

/** Runs a task, and words its failure as Node would. */
export function* blaming<Result>(blame: Blame, task: Task<Result>): Task<Result> {
  try {
    return yield* task
  } catch (error) {
    const code = codeOf(error) ?? ''
    if (!(code in constants.errno) || !lookUp(code) || /^E(?:CONN|HOST|NET|TIMED)/.test(code)) throw error
    const cause = EXPLAINED.has(code) ? (fieldsOf(error)?.reason ?? messageOf(error)) : undefined
    throw systemError(code, blame, cause)
  }
}

export function assertNotAborted(signal: AbortSignal | undefined): void {
  if (!signal?.aborted) return
  const error = new Error('The operation was aborted', { cause: signal.reason })
  throw Object.assign(error, { name: 'AbortError', code: 'ABORT_ERR' })
}
