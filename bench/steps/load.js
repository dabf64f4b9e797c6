import '@cucumber/cucumber'
import { timings } from './peak-memory.js'

const started = performance.now()
await import('cucumber-fs/register')
timings.push(['load', performance.now() - started])
