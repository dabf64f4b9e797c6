import { constants } from 'node:os'
import { InputError } from '../support/errors.js'
import { unknownName } from '../text/spelling.js'

const CSI = '\x1b['

/** What xterm sends for each key. */
const KEYS: Record<string, string> = {
  Enter: '\r',
  Tab: '\t',
  Space: ' ',
  Escape: '\x1b',
  Backspace: '\x7f',
  Up: `${CSI}A`,
  Down: `${CSI}B`,
  Right: `${CSI}C`,
  Left: `${CSI}D`,
  Home: `${CSI}H`,
  End: `${CSI}F`,
  Insert: `${CSI}2~`,
  Delete: `${CSI}3~`,
  PageUp: `${CSI}5~`,
  PageDown: `${CSI}6~`,
  'Shift+Tab': `${CSI}Z`,
  ...Object.fromEntries(Array.from('PQRS', (letter, at) => [`F${at + 1}`, `\x1bO${letter}`])),
  ...Object.fromEntries([15, 17, 18, 19, 20, 21, 23, 24].map((code, at) => [`F${at + 5}`, `${CSI}${code}~`])),
}
const OTHER_NAMES: Record<string, string> = { return: 'enter', esc: 'escape', del: 'delete' }

export const CTRL_C = '\x03'
export const CTRL_D = '\x04'

/** What a key sends. It is one character, a name in any letter case, or either of those after `Ctrl+` or `Alt+`. */
export function sequenceOf(key: string): string {
  if (/^.$/su.test(key)) return key
  const control = /^(?:ctrl|control)[+-]([a-z[\\\]^_@])$/i.exec(key)?.[1]
  if (control) return String.fromCharCode(control.charCodeAt(0) & 0x1f)
  if (/^alt[+-]./i.test(key)) return `\x1b${sequenceOf(key.slice(4))}`
  const plain = key.toLowerCase().replace(/ |arrow/g, '')
  const name = Object.keys(KEYS).find((known) => [plain, OTHER_NAMES[plain]].includes(known.toLowerCase()))
  if (name) return KEYS[name]!
  throw new InputError(unknownName('key', key, [...Object.keys(KEYS), 'Ctrl+C', 'Alt+B']))
}

/** Takes `HUP` or `SIGHUP`. */
export function signalNamed(written: string): NodeJS.Signals {
  const name = `SIG${written.toUpperCase().replace(/^SIG/, '')}`
  if (Object.hasOwn(constants.signals, name)) return name as NodeJS.Signals
  const known = Object.keys(constants.signals).map((other) => other.slice(3))
  throw new InputError(unknownName('signal', written, known))
}
