import { defineSeven } from './seven.js'

const one = (_a) => {}
const two = (_a, _b) => {}

defineSeven({ mkdir: one, write: two, empty: one, copy: two, contains: two, exists: one, absent: one })
