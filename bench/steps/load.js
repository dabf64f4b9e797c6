import '@cucumber/cucumber'
import { timings } from './peak-memory.js'

const started = performance.now()
await import(process.env.BENCH_PRESET ? './ours-cli.js' : 'cucumber-fs/register')
timings.push(['load', performance.now() - started])
