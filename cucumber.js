const shared = { import: ['features/support/*.js'], format: ['progress'], tags: 'not @aruba-preset' }

export default shared

export const memory = {
  ...shared,
  import: [...shared.import, 'features/in-memory.js'],
  tags: `${shared.tags} and not @disk`,
}

export const aruba = { ...shared, import: ['features/aruba/preset.js'], tags: '@aruba-preset' }

// Windows has no permission bits or signals. Wine makes no symlinks, and has no `sh` and no working terminal.
const BEYOND_WINE = '@modes or @signals or @symlinks or @sh or @terminal'

export const wine = { ...shared, tags: `${shared.tags} and not (${BEYOND_WINE})` }
