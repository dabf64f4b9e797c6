const MISREAD_NAME = /^(\s*(?:- +)?)((?:[@`*!&%[\]{},#|>]|\? ).*?)(:(?: .*)?)?$/

/** For a line whose name YAML takes for syntax: the same line with the name in quotes. */
export function quotingHint(source: string, line: number): string | undefined {
  const text = source.split('\n')[line - 1]?.trimEnd() ?? ''
  const [, lead = '', name, rest = ''] = MISREAD_NAME.exec(text) ?? []
  if (name === undefined || (name.startsWith('#') && !lead.includes('-'))) return undefined
  return `YAML cannot hold the name ${name} bare. Put it in quotes: ${lead.trimStart()}${JSON.stringify(name)}${rest}`
}

/** For a line that is indented under a name without a colon: that name. */
export function nameWithoutColon(source: string, line: number): { name: string; line: number } | undefined {
  const lines = source.split('\n').slice(0, line)
  const depth = lines.at(-1)?.search(/\S/) ?? 0
  const above = lines.findLastIndex((text) => /\S/.test(text) && text.search(/\S/) < depth)
  const name = /^\s*(?:- +)?(\S.*?)\s*$/.exec(lines[above] ?? '')?.[1]
  return name === undefined || /:(?: |$)/.test(name) ? undefined : { name, line: above + 1 }
}
