/** The entry of a worker thread; see `pool.ts`. */
import { parentPort } from 'node:worker_threads';
import { jobRunner } from './jobs.js';
import { runBatch, type Assignment, type Delivery } from './pool.js';

parentPort?.on('message', ({ root, job, batches, nextBatch, port }: Assignment) => {
  const run = jobRunner(root, job);
  for (let batch; (batch = Atomics.add(nextBatch, 0, 1)) < batches.length;) {
    port.postMessage([batch, runBatch(run, batches[batch] ?? '[]')] satisfies Delivery);
  }
});
