/** Every reading of words with `[…]` and `a|b` in them. */
export function readings(literal: string): string[] {
  const found = /\[([^[\]]*)\]/.exec(literal) ?? /[\w-]+(?:\|[\w-]+)+/.exec(literal)
  if (!found) return [literal]
  const options = found[1] === undefined ? found[0].split('|') : ['', found[1]]
  const [before, after] = [literal.slice(0, found.index), literal.slice(found.index + found[0].length)]
  return options.flatMap((option) => readings(before + option + after))
}
