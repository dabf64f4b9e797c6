import { it } from 'node:test'
import { expect } from 'chai'
import { readOutput } from '../../src/commands/read-output.js'

const read = (text: string) => readOutput([Buffer.from(text)]).pieces[0]

it('removes terminal codes, and none of the text beside them', () => {
  const codes = [
    '\x1b7',
    '\x1b(B',
    '\x1bc',
    '\x1b[m',
    '\x1b[4:3m',
    '\x1b[38:5:196m',
    '\x1b[?25l',
    '\x1b[2 q',
    '\x9b1m',
    '\x1b]0;a title, é\x07',
    '\x1b]8;;file:///a b\x1b\\',
    '\x1bP1$r\x1b\\',
  ]
  for (const code of codes) expect(read(`1${code}Error${code}2`), JSON.stringify(code)).to.equal('1Error2')
})

it('keeps what follows a code that never ends', () => {
  expect(read('\x1b]title\nError')).to.equal('title\nError')
  expect(read('\x1b[1\nError')).to.equal('\x1b[1\nError')
})

it('takes no text for a code', () => {
  for (const text of [
    '\x1bError',
    '\x1b Error',
    '\x1b[1 Error',
    '\x1bPassword',
    '\x9d Error \x9c',
    '\x9bError',
  ])
    expect(read(text)).to.equal(text)
  expect(read('\x1b]0;title\nError\n\x07done')).to.equal('0;title\nError\n\x07done')
  expect(read('\x1b]0;title\rError\x07')).to.contain('Error')
})

it('reads megabytes of unfinished codes in linear time', () => {
  const started = performance.now()
  for (const unit of ['\x1b]a', '\x9d', '\x1b[1', '\x1b ']) read(unit.repeat(500_000))
  for (const start of ['\x1b]', '\x1b[']) read(start + '1'.repeat(20_000_000))
  expect(readOutput([Buffer.alloc(40_000_000, 'a\0')]).otherReading?.()).to.have.length(20_000_000)
  expect(performance.now() - started).to.be.below(30_000)
})
