export { githubFs, type GithubOptions } from './backends/github/github-fs.js'
