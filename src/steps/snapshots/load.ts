import { pastMockFs } from '../../support/mock-fs.js'

/** Most runs compare with nothing stored and update nothing, so this code is loaded on first use. */
export const loadStored = () => pastMockFs(() => import('./stored.js'))
