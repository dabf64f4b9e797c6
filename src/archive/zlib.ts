import { lazy } from '../support/lazy.js'

export const zlib = lazy<typeof import('node:zlib')>('node:zlib')
