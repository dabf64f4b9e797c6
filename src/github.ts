export { githubFs, type GithubOptions } from './fs/backends/github/github-fs.js'
