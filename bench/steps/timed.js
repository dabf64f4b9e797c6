import { AfterStep, setDefaultTimeout } from '@cucumber/cucumber'
import { timings } from './peak-memory.js'

setDefaultTimeout(-1)

AfterStep(({ pickle, result: { duration } }) => {
  timings.push([pickle.name, duration.seconds * 1000 + duration.nanos / 1e6])
})
