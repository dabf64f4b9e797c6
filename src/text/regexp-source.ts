const REGEXP_TOKEN = /\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\P{M}\p{M}*/gsu

export function hasAnchor(source: string): boolean {
  return source.match(REGEXP_TOKEN)?.some((token) => token === '^' || token === '$') ?? false
}

/** The regexp with each accented letter, alone or in a class, in both of its spellings. */
export function inEitherForm(source: string): string {
  if (source.normalize('NFC') === source.normalize('NFD')) return source
  return source.normalize('NFC').replace(REGEXP_TOKEN, (token) => {
    if (token.startsWith('[^') || token.startsWith('\\')) return token
    const letters = token.startsWith('[') ? Array.from(token) : [token]
    const others = letters.map((letter) => letter.normalize('NFD')).filter((one, at) => one !== letters[at])
    return others.length === 0 ? token : `(?:${[token, ...others].join('|')})`
  })
}

/** The source with nothing left in it that could be read in another way, or would end its quotes. */
export function unmistakable(source: string): string {
  const code = (character: string): string => `\\x{${character.codePointAt(0)!.toString(16)}}`
  return source
    .replace(/[^ -~]|["']|<(?=regexp:)|(?<=\/)>|(?<=^[a-zA-Z]):(?=\\\w)/gu, code)
    .replace(/\\xEF(?=\\xBB)/gi, '\\x{ef}')
}
