/**
 * Spreads a job over worker threads, synchronously, so that the index can be read on demand.
 * Threads take batches from a shared counter. The main thread works too and never waits: at the end it
 * repeats what has not arrived, so a worker that is slow to start, or dies, costs only time.
 */
import { availableParallelism } from 'node:os';
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import { tuneForHeavyWork } from './v8-tuning.js';
import { jobRunner, type Job, type Result, type Task } from './jobs.js';

export interface Assignment {
  root: string;
  job: Job;
  /** Each a JSON list of tasks. Text crosses threads much faster than objects do. */
  batches: string[];
  nextBatch: Int32Array;
  port: MessagePort;
}

export type Delivery = [batch: number, results: string];
export type Progress = (done: number, total: number) => void;

const BATCH_SIZE = 64;
/** Below this, starting a thread costs more than it saves. */
const FILES_PER_WORKER = 1500;
const MAX_WORKERS = 3;
/** A worker keeps nothing from one batch to the next, so more room for new objects would only hold garbage. */
const WORKER_OPTIONS = { execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 24 } };

/** The round trip through JSON also frees the file's text, which slices of it would keep alive. */
export function runBatch(run: (task: Task) => Result, batch: string): string {
  return JSON.stringify((JSON.parse(batch) as Task[]).map(run));
}

export class Pool {
  private readonly workers: Worker[] = [];

  constructor(
    private readonly root: string,
    private readonly onProgress?: Progress,
  ) {}

  /** Results are delivered as they come, in any order. */
  run(job: Job, tasks: Task[], deliver: (index: number, result: Result) => void): void {
    const batches: string[] = [];
    for (let at = 0; at < tasks.length; at += BATCH_SIZE)
      batches.push(JSON.stringify(tasks.slice(at, at + BATCH_SIZE)));
    const nextBatch = new Int32Array(new SharedArrayBuffer(4));
    const ports = this.workersFor(tasks.length).map((worker) => {
      const { port1, port2: port } = new MessageChannel();
      worker.postMessage({ root: this.root, job, batches, nextBatch, port } satisfies Assignment, [port]);
      return port1;
    });

    const run = jobRunner(this.root, job);
    const done = new Set<number>();
    const accept = ([batch, json]: Delivery): void => {
      if (done.has(batch)) return;
      done.add(batch);
      (JSON.parse(json) as Result[]).forEach((result, index) => deliver(batch * BATCH_SIZE + index, result));
    };
    const finish = (batch: number): void => {
      for (const port of ports) {
        for (let mail = receiveMessageOnPort(port); mail; mail = receiveMessageOnPort(port))
          accept(mail.message as Delivery);
      }
      if (!done.has(batch)) accept([batch, runBatch(run, batches[batch] ?? '[]')]);
      this.onProgress?.(Math.min(done.size * BATCH_SIZE, tasks.length), tasks.length);
    };
    for (let batch; (batch = Atomics.add(nextBatch, 0, 1)) < batches.length;) finish(batch);
    for (const batch of batches.keys()) if (!done.has(batch)) finish(batch);
    for (const port of ports) port.close();
  }

  private workersFor(files: number): Worker[] {
    if (files <= BATCH_SIZE) return [];
    if (files >= FILES_PER_WORKER) this.startWorkers(files);
    return this.workers;
  }

  private startWorkers(files: number): void {
    tuneForHeavyWork();
    const count = Math.min(Math.floor(files / FILES_PER_WORKER), availableParallelism() - 1, MAX_WORKERS);
    while (this.workers.length < count) {
      const worker = new Worker(new URL('./worker.js', import.meta.url), WORKER_OPTIONS);
      worker.on('error', () => undefined).unref();
      this.workers.push(worker);
    }
  }

  close(): void {
    for (const worker of this.workers.splice(0)) void worker.terminate();
  }
}
