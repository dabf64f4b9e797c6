import fs from 'fs-extra'

const FILE = '.tool/config.json'

/** Writes a new file and then renames it, so that a failure never costs the user their settings. */
export async function setOption(name, value) {
  const config = (await fs.pathExists(FILE)) ? await fs.readJson(FILE) : {}
  const draft = `${FILE}.new`
  try {
    await fs.outputJson(draft, { ...config, [name]: value })
    await fs.rename(draft, FILE)
  } finally {
    await fs.remove(draft)
  }
}
