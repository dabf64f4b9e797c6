import { install } from './scenario/intercept/install.js'

install()
