import { lazy } from '../support/lazy.js'

export const childProcess = lazy<typeof import('node:child_process')>('node:child_process')

/** `spawn` that can also start what Windows cannot: `.cmd` shims, and scripts with a `#!` line. */
export const crossSpawn = lazy<typeof import('node:child_process').spawn>('cross-spawn')
