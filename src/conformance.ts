export {
  conformanceTests,
  type ConformanceOptions,
  type ConformanceTest,
} from './conformance/conformance-tests.js'
