/** A number with every digit kept, so that 9007199254740993 is not 9007199254740992. */
export class ExactNumber {
  readonly written: string
  /** The same for every spelling of one value: `100`, `100.0`, `1e2`. Leading zeros count: `0644` may be octal. */
  readonly value: string

  constructor(written: string, decimal = written) {
    this.written = written
    const [, sign, whole = '', fraction = '', exponent = '0'] =
      /^([-+]?)(\d*)(?:\.(\d*))?(?:e([-+]?\d+))?$/i.exec(decimal) ?? []
    const digits = (whole + fraction).replace(/^0+/, '')
    let length = digits.length
    while (digits[length - 1] === '0') length--
    const power = BigInt(exponent) + BigInt(digits.length - length - fraction.length)
    const exact =
      sign === undefined
        ? decimal
        : length === 0
          ? '0'
          : `${sign === '-' ? '-' : ''}${digits.slice(0, length)}e${power}`
    this.value = (/^[-+]?(0+)\d/.exec(written)?.[1] ?? '') + exact
  }
}

/** What JSON and YAML hold. Objects are maps, so `__proto__` is a key like any other. */
export type Data<Text = string> = null | boolean | Text | ExactNumber | Data<Text>[] | Map<string, Data<Text>>

export type DataFormat = 'JSON' | 'JSONC' | 'JSON Lines' | 'YAML'
