export { gcsFs, type GcsOptions } from './fs/backends/gcs/gcs-fs.js'
