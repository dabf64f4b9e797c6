export { gcsFs, type GcsOptions } from './backends/gcs/gcs-fs.js'
