/** The entry of a worker thread; see `pool.ts`. */
import { parentPort } from 'node:worker_threads';
import { batchRunner } from './jobs.js';
import type { Assignment, Delivery } from './pool.js';

parentPort?.on('message', ({ order, batches, nextBatch, port }: Assignment) => {
  const run = batchRunner(order);
  for (let batch; (batch = Atomics.add(nextBatch, 0, 1)) < batches.length;) {
    port.postMessage([batch, run(batches[batch] ?? '[]')] satisfies Delivery);
  }
});
