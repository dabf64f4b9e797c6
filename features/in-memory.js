// The `memory` profile runs every scenario again with memory as the default filesystem.
process.env.CUCUMBER_FS_DEFAULT = 'mem'
