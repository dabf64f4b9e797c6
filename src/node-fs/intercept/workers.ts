import workerThreads, { type WorkerOptions } from 'node:worker_threads'
import { isUnintercepted } from '../../support/real-fs.js'
import { codedError } from '../errors.js'
import { callersOf, isMachinery } from './callers.js'
import { hasStoppedPreloading } from './load-order.js'
import type { Route } from './patch.js'

/** A worker has a `node:fs` of its own, and may outlive the scenario, so off the disk none may start. */
export function patchWorker(routeNow: () => Route | undefined): void {
  function construct(
    Worker: typeof workerThreads.Worker,
    [file, options]: unknown[],
    target: typeof Worker,
  ): object {
    if (!isUnintercepted() && routeNow()?.standIn && !isMachinery(callersOf(construct as never))) {
      throw codedError(
        'ENOTSUP',
        'Cannot start a worker thread: it sees only the disk, and this scenario works on another filesystem. ' +
          'Tag the scenario @fs:os.',
      )
    }
    // Given an environment, a worker reads NODE_OPTIONS again, and so does not look for this package.
    const given = options as WorkerOptions | undefined
    const own = hasStoppedPreloading() ? { ...given, env: given?.env ?? { ...process.env } } : given
    return Reflect.construct(Worker, [file, own], target) as object
  }
  Reflect.set(workerThreads, 'Worker', new Proxy(workerThreads.Worker, { construct }))
}
