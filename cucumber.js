const shared = { import: ['features/support/*.js'], format: ['progress'] }

export default shared

export const memory = { ...shared, import: [...shared.import, 'features/in-memory.js'], tags: 'not @disk' }
