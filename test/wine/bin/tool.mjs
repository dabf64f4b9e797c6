#!/usr/bin/env node
import { writeFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { join, resolve } from 'node:path'
import { createInterface } from 'node:readline/promises'

const [command, ...args] = process.argv.slice(2)
if (command === 'echo') console.log(JSON.stringify(args))
if (command === 'save') writeFileSync(join(homedir(), '.toolrc'), args[0])
if (command === 'where') {
  const path = resolve(args[0])
  writeFileSync('where.txt', path)
  writeFileSync('where.json', JSON.stringify({ path }))
  console.log(`It is ${path}`)
}
if (command === 'ask') {
  const lines = createInterface(process.stdin, process.stdout)
  console.log(`Hello, ${await lines.question('Name? ')}`)
  lines.close()
}
if (command === 'fail') process.exit(3)
