import { posix } from 'node:path'

/** Turns each Markdown page in `cwd`/pages into HTML in `cwd`/dist. It takes its `fs`, so it runs on any. */
export function buildSite({ cwd, fs }) {
  const [pages, dist] = ['pages', 'dist'].map((name) => posix.join(cwd, name))
  fs.rmSync(dist, { recursive: true, force: true })
  fs.mkdirSync(dist)
  const built = []
  for (const name of fs.readdirSync(pages).toSorted()) {
    if (!name.endsWith('.md') || name.startsWith('_')) continue
    const page = name.replace(/\.md$/, '.html')
    fs.writeFileSync(posix.join(dist, page), render(fs.readFileSync(posix.join(pages, name), 'utf8')))
    built.push(page)
  }
  fs.writeFileSync(posix.join(dist, 'build.log'), `${new Date().toISOString()} built ${built.join(', ')}\n`)
}

function render(markdown) {
  return markdown
    .split('\n')
    .filter((line) => line.trim() !== '')
    .map((line) => line.replaceAll('&', '&amp;').replaceAll('<', '&lt;'))
    .map((line) => (line.startsWith('# ') ? `<h1>${line.slice(2)}</h1>\n` : `<p>${line}</p>\n`))
    .join('')
}
