export {
  conformanceTests,
  type ConformanceOptions,
  type ConformanceTest,
} from './conformance/conformance-tests.js'
export type { Feature } from './conformance/subject.js'
