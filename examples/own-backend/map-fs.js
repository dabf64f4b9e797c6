// A backend over a Map, such as one for a key-value store would be. It has files and directories only.

const DIRECTORY = Symbol('directory')

function failure(code, operation, path) {
  return Object.assign(new Error(`${code}: ${operation} '${path}'`), { code })
}

/** @returns {import('cucumber-fs').FileSystem} */
export function mapFs() {
  /** From a path's text to its bytes, or to DIRECTORY. */
  const store = new Map([['/', DIRECTORY]])

  const get = (path) => store.get(path.toString())
  const kindOf = (value) => (value === DIRECTORY ? 'directory' : 'file')
  const keysBeneath = (path) => {
    const prefix = path.name === '' ? '/' : `${path}/`
    return [...store.keys()].filter((key) => key !== '/' && key.startsWith(prefix))
  }

  /** What is at a path whose directory must exist. */
  function peek(operation, path) {
    if (path.name !== '' && existing(operation, path.parent) !== DIRECTORY)
      throw failure('ENOTDIR', operation, path)
    return get(path)
  }

  function existing(operation, path) {
    const value = peek(operation, path)
    if (!value) throw failure('ENOENT', operation, path)
    return value
  }

  function asBytes(value, operation, path) {
    if (value === DIRECTORY) throw failure('EISDIR', operation, path)
    return value ?? Buffer.alloc(0)
  }

  function assertEmptyDirectory(operation, path) {
    if (existing(operation, path) !== DIRECTORY) throw failure('ENOTDIR', operation, path)
    if (path.name === '') throw failure('EBUSY', operation, path)
    if (keysBeneath(path).length > 0) throw failure('ENOTEMPTY', operation, path)
  }

  async function stat(path) {
    const value = get(path)
    return value && { kind: kindOf(value), size: value.length ?? 0 }
  }

  const unsupported = (operation) => async () => {
    throw Object.assign(new Error(`ENOTSUP: map does not support ${operation}`), { code: 'ENOTSUP' })
  }

  return {
    name: 'map',
    flavor: 'posix',
    volatile: true,

    stat,
    lstat: stat,
    async list(path) {
      if (existing('list', path) !== DIRECTORY) throw failure('ENOTDIR', 'list', path)
      return keysBeneath(path)
        .map((key) => path.resolve(key))
        .filter((entry) => entry.parent.equals(path))
        .map((entry) => ({ name: entry.name, kind: kindOf(get(entry)) }))
    },
    async readLink(path) {
      existing('readLink', path)
      throw failure('EINVAL', 'readLink', path)
    },
    async realpath(path) {
      existing('realpath', path)
      return path
    },
    async readFile(path) {
      return Buffer.from(asBytes(existing('read', path), 'read', path))
    },
    async readInto(path, buffer, position) {
      return asBytes(existing('read', path), 'read', path).subarray(position).copy(buffer)
    },

    async writeFile(path, bytes, options) {
      const value = peek('write', path)
      if (value && options?.exclusive) throw failure('EEXIST', 'write', path)
      asBytes(value, 'write', path)
      store.set(path.toString(), Buffer.from(bytes))
    },
    async appendFile(path, bytes) {
      store.set(path.toString(), Buffer.concat([asBytes(peek('append', path), 'append', path), bytes]))
    },
    async mkdir(path) {
      if (peek('mkdir', path)) throw failure('EEXIST', 'mkdir', path)
      store.set(path.toString(), DIRECTORY)
    },
    async rmdir(path) {
      assertEmptyDirectory('rmdir', path)
      store.delete(path.toString())
    },
    async unlink(path) {
      asBytes(existing('unlink', path), 'unlink', path)
      store.delete(path.toString())
    },
    async rename(from, to) {
      const [moved, replaced] = [existing('rename', from), peek('rename', to)]
      if (from.equals(to)) return
      if (from.contains(to)) throw failure('EINVAL', 'rename', from)
      if (moved !== DIRECTORY) asBytes(replaced, 'rename', to)
      else if (replaced) assertEmptyDirectory('rename', to)
      for (const key of [from.toString(), ...keysBeneath(from)]) {
        store.set(to.toString() + key.slice(from.toString().length), store.get(key))
        store.delete(key)
      }
    },

    symlink: unsupported('symlink'),
    link: unsupported('link'),
    chmod: unsupported('chmod'),
    chown: unsupported('chown'),
    setTimes: unsupported('setTimes'),
  }
}
