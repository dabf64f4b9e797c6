const shared = { import: ['features/support/*.js'], format: ['progress'], tags: 'not @aruba-preset' }

export default shared

export const memory = {
  ...shared,
  import: [...shared.import, 'features/in-memory.js'],
  tags: `${shared.tags} and not @disk`,
}

export const aruba = { ...shared, import: ['features/aruba/preset.js'], tags: '@aruba-preset' }
