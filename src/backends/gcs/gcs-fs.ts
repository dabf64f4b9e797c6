import type { Storage, StorageOptions } from '@google-cloud/storage'
import type { FileSystem, Operations } from '../../fs/file-system.js'
import { unsupported } from '../../fs/fs-error.js'
import type { AbsolutePath } from '../../path/absolute-path.js'
import { isPlainName } from '../../path/flavor.js'
import { InputError } from '../../support/errors.js'
import { inWords } from '../../text/show.js'
import { SharedStorage } from '../shared-storage.js'
import { timeoutFrom } from '../web/web-service.js'
import { accessThrough } from './access.js'
import { BucketApi } from './bucket-api.js'
import { stateOf, type BucketState } from './bucket-state.js'
import { Bucket } from './bucket.js'
import { isClient } from './client-headers.js'
import { baseOf, CONCURRENCY, connect, endpointFrom } from './connection.js'
import { withoutLabels } from './names.js'
import { readsOf } from './reads.js'
import { writesOf } from './writes.js'

/** The options of the official client, or a client of your own as `storage`. */
export interface GcsOptions extends StorageOptions {
  /** A client that is already set up. Only `timeout` and `userProject` can be given beside it. */
  storage?: Storage
  /** How many milliseconds of silence fail a request, retries included. 4000 by default. */
  timeout?: number
  /** The project to bill, for a bucket whose requester pays. */
  userProject?: string
}

const ADDRESS = /^gs:\/\/([a-z\d][a-z\d._-]*)(?:\/([^\r\n]*?)\/?)?$/
/** Large, because each append sends the whole object again. */
const CHUNK_SIZE = 64 * 1024 * 1024

/** The objects of a Google Cloud Storage bucket, as `gs://bucket/prefix`. The prefix is the root. */
export function gcsFs(address: string, options: GcsOptions = {}): FileSystem {
  const { storage, timeout: patience, userProject, ...client } = options
  const [, bucketName, prefix = ''] = ADDRESS.exec(address) ?? []
  if (!bucketName || (prefix && !prefix.split('/').every((part) => isPlainName(part, 'posix')))) {
    throw new InputError(
      'The address for gcsFs must be "gs://bucket" or "gs://bucket/prefix", with the bucket in lower case ' +
        'and no empty name, "." or ".." in the prefix.',
    )
  }
  if (storage !== undefined) checkStorage(storage, Object.keys(client))
  if (userProject !== undefined && (typeof userProject !== 'string' || userProject === ''))
    throw new InputError('The option userProject must be the ID of a project.')
  const timeout = timeoutFrom(patience)
  const given = storage?.apiEndpoint ?? (client.apiEndpoint || process.env.STORAGE_EMULATOR_HOST)
  const endpoint = endpointFrom(given || `storage.${client.universeDomain ?? 'googleapis.com'}`)
  const where = given && endpoint.host !== 'storage.googleapis.com' ? ` at ${endpoint.host}` : ''
  const name = `gs://${bucketName}${prefix ? `/${prefix}` : ''}${where}`
  const api = new BucketApi(bucketName, userProject, () => connect({ name, timeout, client, storage }))
  const bucketAddress = `gs://${bucketName} at ${baseOf(endpoint)}`
  const state = stateOf(bucketAddress)
  const traits = {
    flavor: 'posix',
    concurrency: CONCURRENCY,
    chunkSize: CHUNK_SIZE,
    storedName: withoutLabels,
    batch: (work: () => Promise<void>) => state.batch.join(work),
  } as const
  const operationsAt = (root: string): Operations => operationsOf(new Bucket(api, root, state), state, name)
  const own = operationsAt(prefix ? `${prefix}/` : '')
  return SharedStorage.at(bucketAddress, { ...traits, name: `gs://${bucketName}${where}` }).adopt(
    { ...traits, name, ...own },
    accessThrough(prefix, own, operationsAt('')),
  )
}

function operationsOf(bucket: Bucket, { batch }: BucketState, name: string): Operations {
  const lacking = (operation: string, path: AbsolutePath): Promise<never> =>
    Promise.reject(unsupported({ name }, operation, path))
  const writes = writesOf(bucket)
  return {
    ...readsOf(bucket),
    writeFile: (...args) => batch.join(() => writes.writeFile(...args)),
    appendFile: (...args) => batch.join(() => writes.appendFile(...args)),
    mkdir: (path) => batch.join(() => writes.mkdir(path)),
    rmdir: (path) => batch.join(() => writes.rmdir(path)),
    unlink: (path) => batch.join(() => writes.unlink(path)),
    rename: (from, to) => batch.join(() => writes.rename(from, to)),
    symlink: (_, path) => lacking('symlink', path),
    link: (_, path) => lacking('link', path),
    chmod: (path) => lacking('chmod', path),
    chown: (path) => lacking('chown', path),
    setTimes: (path) => lacking('setTimes', path),
  }
}

function checkStorage(storage: Storage | null, others: string[]): void {
  if (!isClient(storage))
    throw new InputError('The option storage must be a Storage from @google-cloud/storage.')
  if (others.length > 0)
    throw new InputError(
      `The option storage is a finished client, so ${inWords(others)} would have no effect.`,
    )
}
