/** Each ASCII character, with those that most fonts draw like it and that NFKD leaves as they are. */
const IMITATIONS: Record<string, string> = {
  '"': '\u201C\u201D\u201E\u201F',
  "'": '\u2018\u2019\u201B\u2032\u02BC',
  '-': '\u2010\u2012\u2013\u2014\u2015\u2212',
  ',': '\u201A',
  ':': '\u2236\uA789',
  '/': '\u2044\u2215',
  '*': '\u2217',
  '|': '\u2223\u2502',
  A: '\u0391\u0410',
  B: '\u0392\u0412',
  C: '\u0421',
  E: '\u0395\u0415',
  H: '\u0397\u041D',
  I: '\u0399\u0406',
  J: '\u0408',
  K: '\u039A\u041A',
  M: '\u039C\u041C',
  N: '\u039D',
  O: '\u039F\u041E',
  P: '\u03A1\u0420',
  S: '\u0405',
  T: '\u03A4\u0422',
  X: '\u03A7\u0425',
  Y: '\u03A5\u04AE',
  Z: '\u0396',
  a: '\u0251\u0430',
  c: '\u0441',
  d: '\u0501',
  e: '\u0435',
  g: '\u0261',
  h: '\u04BB',
  i: '\u0456',
  j: '\u0458',
  o: '\u03BF\u043E',
  p: '\u0440',
  s: '\u0455',
  v: '\u03BD',
  x: '\u00D7\u0445',
  y: '\u0443',
}

const IMITATED = new Map(
  Object.entries(IMITATIONS).flatMap(([ascii, others]) => others.split('').map((other) => [other, ascii])),
)

const NAMES: Record<string, string> = {
  '\t': 'a tab',
  '\r': 'a carriage return',
  '\u00A0': 'a no-break space',
  '\u200B': 'a zero-width space',
  '\uFEFF': 'a byte order mark',
}

/** A form that is the same for texts that a reader could not tell apart. */
export function appearance(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .replace(/[^ -~]/gu, (character) => IMITATED.get(character) ?? character)
}

/** Names a character that is invisible or passes for an ASCII one. Any other gives undefined. */
export function nameIfDeceptive(character: string): string | undefined {
  if (/[ -~\n]/.test(character)) return undefined
  const code = `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`
  if (NAMES[character]) return `${NAMES[character]} (${code})`
  if (/[\p{Cc}\p{Cf}\p{Z}\p{Default_Ignorable_Code_Point}]/u.test(character))
    return `an invisible character (${code})`
  const imitated = appearance(character)
  return /^[!-~]$/.test(imitated) ? `${character} (${code}), which only looks like ${imitated}` : undefined
}
