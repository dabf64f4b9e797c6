// Measures the built package beside each baseline, interleaved, and prints medians and ratios as Markdown.
// Arguments choose sections; ROUNDS sets how many times each side runs. SINCE names an earlier commit, and
// adds the section `since`, which measures beside that commit.
import { truncateSync, writeFileSync } from 'node:fs'
import { cpus } from 'node:os'
import { join } from 'node:path'
import { buildCommit } from './earlier-commit.js'
import { Project } from './project.js'
import { benchSftp } from './sftp.js'
import { commandRun, failingTree, GIB_WORKS, STEP_WORKS, wholeRun, writeFixtures } from './works.js'

const ROUNDS = Number(process.env.ROUNDS ?? 7)
const { SINCE } = process.env
const IN_MEMORY = { env: { CUCUMBER_FS_DEFAULT: 'mem' } }
const project = new Project()

const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(values.length * share)]
const median = (values) => quantile(values, 0.5)
const show = (value, unit) => `${Math.round(value).toLocaleString('en-US')} ${unit}`
const scenario = (name, step) => `Scenario: ${name}\n* ${step}\n`
const once = (step, options) => project.run(scenario('once', step), ['ours', 'timed'], options)

function printRow(work, ours, beside, result, target, isMet) {
  console.log(`| ${work} | ${ours} | ${beside} | ${result} | ${target} | ${isMet ? 'yes' : 'no'} |`)
}

function printRatio(work, ours, name, theirs, most, unit = 'ms') {
  const ratio = ours / theirs
  printRow(
    work,
    show(ours, unit),
    `${name}: ${show(theirs, unit)}`,
    `${ratio.toFixed(2)}×`,
    `≤ ${most}×`,
    ratio <= most,
  )
}

/** The ratio within each round cancels the machine's drift. The middle half of those ratios shows the noise that is left. */
function printRatioByRound(work, ours, name, theirs, most) {
  const ratios = ours.map((ms, round) => ms / theirs[round])
  const [low, middle, high] = [0.25, 0.5, 0.75].map((share) => quantile(ratios, share).toFixed(2))
  const [mine, beside] = [ours, theirs].map((times) => show(median(times), 'ms'))
  printRow(
    work,
    mine,
    `${name}: ${beside}`,
    `${middle}× (${low} to ${high})`,
    `≤ ${most}×`,
    median(ratios) <= most,
  )
}

/** Runs the measures in turn, and gives each one's results. Every other round runs backwards, as order has a cost. */
function interleave(measures, rounds = ROUNDS) {
  const results = measures.map(() => [])
  const order = [...measures.keys()]
  for (let round = 0; round < rounds; round++)
    for (const index of round % 2 ? order.toReversed() : order) results[index].push(measures[index]())
  return results
}

const written = new Set()
function needFixtures(scale) {
  if (!written.has(scale)) writeFixtures(project, scale)
  written.add(scale)
}

const SECTIONS = {
  runs() {
    const sides = [
      ['ours'],
      ['by-hand-promises'],
      ['by-hand-sync'],
      ['ours', IN_MEMORY],
      ['nothing'],
      ['ours-cli'],
      ['ours-cli', IN_MEMORY],
    ]
    const measures = sides.map(
      ([steps, options]) =>
        () =>
          project.run(wholeRun(1), [steps], options).ms,
    )
    const [disk, promises, sync, memory, nothing, cliDisk, cliMemory] = interleave(measures).map(median)
    printRatio('1,000 scenarios on the disk', disk, 'by hand, fs/promises', promises, 0.75)
    printRatio('1,000 scenarios on the disk', disk, 'by hand, sync calls', sync, 1)
    printRatio('1,000 scenarios in memory', memory, 'steps that do nothing', nothing, 1.3)
    printRatio('On the disk, with the `cli` preset', cliDisk, 'by hand, fs/promises', promises, 0.75)
    printRatio('On the disk, with the `cli` preset', cliDisk, 'by hand, sync calls', sync, 1)
    printRatio('In memory, with the `cli` preset', cliMemory, 'steps that do nothing', nothing, 1.3)
  },

  commands() {
    const measures = ['ours-commands', 'by-hand-commands', 'ours-cli'].map(
      (steps) => () => project.run(commandRun(), [steps]).ms,
    )
    const [ours, byHand, cli] = interleave(measures).map(median)
    printRatio('500 scenarios that run `cp`', ours, 'by hand, spawnSync', byHand, 1.25)
    printRatio('The same with the `cli` preset', cli, 'by hand, spawnSync', byHand, 1.25)
  },

  trees() {
    needFixtures(1)
    for (const [work, { ours, beside }] of Object.entries(STEP_WORKS)) {
      const round = scenario('ours', ours(1)) + beside.map(([name, , step]) => scenario(name, step)).join('')
      for (const [steps, title] of [
        ['ours', work],
        ['ours-cli', 'The same with the `cli` preset'],
      ]) {
        const { timings } = project.run(round.repeat(ROUNDS), [steps, 'peers', 'timed'])
        const timeOf = (wanted) => median(timings.filter(([name]) => name === wanted).map(([, ms]) => ms))
        for (const [name, most] of beside) printRatio(title, timeOf('ours'), name, timeOf(name), most)
      }
    }
  },

  memory() {
    for (const name of ['big', 'big-too']) {
      writeFileSync(join(project.dir, name), '')
      truncateSync(join(project.dir, name), 2 ** 30)
    }
    const steps = ['there should be a file "$TEST_DIR/big"', ...Object.values(GIB_WORKS)]
    const [idle, ...peaks] = interleave(
      steps.map((step) => () => once(step).mib),
      3,
    ).map(median)
    for (const [index, work] of Object.keys(GIB_WORKS).entries()) {
      const more = peaks[index] - idle
      printRow(
        `${work} 1 GiB`,
        show(peaks[index], 'MiB'),
        `an idle run: ${show(idle, 'MiB')}`,
        `${show(more, 'MiB')} more`,
        '< 64 MiB more',
        more < 64,
      )
    }
  },

  load() {
    const loads = { 'Loading cucumber-fs/register': '', 'Loading with the `cli` preset': 'cli' }
    const measures = Object.values(loads).map(
      (preset) => () => project.run('', ['load'], { env: { BENCH_PRESET: preset } }).timings[0][1],
    )
    const times = interleave(measures, 3 * ROUNDS).map(median)
    for (const [index, work] of Object.keys(loads).entries()) {
      const ms = show(times[index], 'ms')
      printRow(work, ms, 'Cucumber, already loaded', `${ms} more`, '≤ 30 ms more', times[index] <= 30)
    }
  },

  async sftp() {
    for (const { work, ms } of await benchSftp())
      printRow(work, show(ms, 'ms'), '20 ms a round trip', show(ms, 'ms'), '< 2,000 ms', ms < 2000)
  },

  scale() {
    needFixtures(1)
    needFixtures(10)
    const stepAlone = (step, options) => (scale) => {
      const { mib, timings } = once(step(scale), options)
      return { mib, ms: timings[0][1] }
    }
    const works = {
      'Scenarios on the disk': (scale) => project.run(wholeRun(scale), ['ours']),
      'Scenarios in memory': (scale) => project.run(wholeRun(scale), ['ours'], IN_MEMORY),
      ...Object.fromEntries(
        Object.entries(STEP_WORKS).flatMap(([work, { ours, scales = true }]) =>
          scales ? [[work, stepAlone(ours)]] : [],
        ),
      ),
      'A tree that fails on every entry': stepAlone(failingTree, { fails: true }),
    }
    for (const [work, measure] of Object.entries(works)) {
      const [small, large] = interleave([() => measure(1), () => measure(10)], 3)
      for (const [key, unit] of Object.entries({ ms: 'ms', mib: 'MiB' })) {
        const of = (results) => median(results.map((result) => result[key]))
        printRatio(`${work}, ten times the size`, of(large), 'itself', of(small), 12, unit)
      }
    }
  },
}

/** A ratio to other software moves with the machine. Only one to our own earlier code shows what a change costs. */
function since() {
  const root = buildCommit(SINCE, join(project.dir, 'earlier'))
  needFixtures(1)
  const repeated = (step) => (steps, options) => {
    // An outline, so that Cucumber reads a large tree only once.
    const outline = `${scenario('step', step)}Examples:\n|n|\n${'|1|\n'.repeat(7)}`
    const { timings } = project.run(outline, [steps, 'timed'], options)
    return median(timings.map(([, ms]) => ms))
  }
  const works = {
    '1,000 scenarios on the disk': (steps, options) => project.run(wholeRun(1), [steps], options).ms,
    '1,000 scenarios in memory': (steps, options) =>
      project.run(wholeRun(1), [steps], { ...options, ...IN_MEMORY }).ms,
    ...Object.fromEntries(Object.entries(STEP_WORKS).map(([work, { ours }]) => [work, repeated(ours(1))])),
  }
  for (const [work, measure] of Object.entries(works)) {
    const sides = [() => measure('ours', { root }), () => measure('ours'), () => measure('ours-cli')]
    const [earlier, now, cli] = interleave(sides)
    printRatioByRound(work, now, SINCE, earlier, 1.1)
    printRatioByRound('The same with the `cli` preset', cli, SINCE, earlier, 1.1)
  }
}

if (SINCE) Object.assign(SECTIONS, { since })
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS)
try {
  console.log(`Node ${process.version}, ${process.platform}, ${cpus().length} × ${cpus()[0].model}\n`)
  console.log('| Work | cucumber-fs | Beside | Result | Target | Met |\n|---|---|---|---|---|---|')
  for (const name of chosen) {
    if (!Object.hasOwn(SECTIONS, name))
      throw new Error(`The sections are ${Object.keys(SECTIONS).join(', ')}.`)
    await SECTIONS[name]()
  }
} finally {
  project.remove()
}
