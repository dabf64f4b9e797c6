export type Method = (...args: unknown[]) => unknown

export type Form = 'sync' | 'callback' | 'promise'

/** Far above any real descriptor, so that one of ours given to the real `node:fs` by mistake is only EBADF. */
export const FIRST_DESCRIPTOR = 2 ** 30

/** Makes a call, and lets `edit` see or replace its result or its error on the way back. */
export function editingOutcome(
  form: Form,
  method: Method,
  args: unknown[],
  edit: { readonly result: (result: unknown) => unknown; readonly error?: (error: unknown) => unknown },
): unknown {
  const editError = edit.error ?? ((error: unknown) => error)
  const fail = (error: unknown): never => {
    throw editError(error)
  }
  if (form === 'promise') return (method(...args) as Promise<unknown>).then(edit.result, fail)
  if (form === 'sync') {
    try {
      return edit.result(method(...args))
    } catch (error) {
      return fail(error)
    }
  }
  const callback = args.at(-1)
  if (typeof callback !== 'function') return method(...args)
  return method(...args.slice(0, -1), (error: unknown, ...results: unknown[]) =>
    (callback as Method)(editError(error), ...(error ? results : results.map(edit.result))),
  )
}
