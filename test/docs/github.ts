import { chmodSync } from 'node:fs'
import { join } from 'node:path'
import { GithubServer, Repository } from '../harness/github-server.js'
import { writeFiles } from '../harness/scratch.js'

export default async () => {
  const repository = new Repository()
  writeFiles(repository.dir, { 'README.md': '# repo\n', 'bin/install.sh': 'true\n' })
  chmodSync(join(repository.dir, 'bin/install.sh'), 0o755)
  repository.git('tag', 'v1.0.0', repository.commit())
  const server = await Object.assign(new GithubServer(repository), { token: 'token' }).start()
  return { env: { GITHUB_TOKEN: server.token, GITHUB_API_URL: server.url }, close: () => server.close() }
}
