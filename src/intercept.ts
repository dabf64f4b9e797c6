import { install } from './scenario/intercept/install.js'

install()

// oxlint-disable-next-line unicorn/require-module-specifiers -- Importing the module is all that it takes.
export {}
