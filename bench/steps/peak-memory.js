import { writeFileSync } from 'node:fs'

export const timings = []

process.on('exit', () => {
  writeFileSync(
    process.env.BENCH_REPORT,
    JSON.stringify({ mib: process.resourceUsage().maxRSS / 1024, timings }),
  )
})
