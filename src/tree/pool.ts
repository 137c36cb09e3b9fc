/**
 * Spreads an order over worker threads, synchronously, so that rules can stay plain functions.
 * Threads take batches from a shared counter. The main thread works too and never waits: at the end it
 * repeats what has not arrived, so a worker that is slow to start, or dies, costs only time.
 */
import { availableParallelism } from 'node:os';
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import { batchRunner, type Order, type Task } from './jobs.js';
import { rowsOf, type Row, type Sheet } from './sheet.js';
import { tuneForHeavyWork } from './v8-tuning.js';

export interface Assignment {
  order: Order;
  /** Text crosses threads much faster than objects do. */
  batches: string[];
  nextBatch: Int32Array;
  port: MessagePort;
}

export type Delivery = [batch: number, sheets: Sheet[]];
export type Progress = (done: number, total: number) => void;

const BATCH_SIZE = 64;
/** Below this, starting a thread costs more than it saves. */
const FILES_PER_WORKER = 1500;
const MAX_WORKERS = 3;
/** A worker keeps nothing from one batch to the next, so more room for new objects would only hold garbage. */
const WORKER_OPTIONS = { execArgv: [], resourceLimits: { maxYoungGenerationSizeMb: 24 } };

export class Pool {
  private readonly workers: Worker[] = [];

  constructor(private readonly onProgress?: Progress) {}

  /** Sets the workers going. The function that it returns does the rest, and gives each job's rows. */
  start(order: Order, tasks: Task[] | string[]): () => Row[][] {
    const batches: string[] = [];
    const size = order.jobs.length ? BATCH_SIZE : 8 * BATCH_SIZE;
    for (let at = 0; at < tasks.length; at += size) batches.push(JSON.stringify(tasks.slice(at, at + size)));
    const nextBatch = new Int32Array(new SharedArrayBuffer(4));
    const ports = this.workersFor(tasks.length).map((worker) => {
      const { port1, port2: port } = new MessageChannel();
      worker.postMessage({ order, batches, nextBatch, port } satisfies Assignment, [port]);
      return port1;
    });

    const run = batchRunner(order);
    const done = new Map<number, Sheet[]>();
    const finish = (batch: number): Sheet[] => {
      for (const port of ports) {
        for (let mail = receiveMessageOnPort(port); mail; mail = receiveMessageOnPort(port))
          done.set(...(mail.message as Delivery));
      }
      const sheets = done.get(batch) ?? run(batches[batch] ?? '[]');
      done.set(batch, sheets);
      if (order.jobs.length) this.onProgress?.(Math.min(done.size * size, tasks.length), tasks.length);
      return sheets;
    };
    return () => {
      for (let batch; (batch = Atomics.add(nextBatch, 0, 1)) < batches.length;) finish(batch);
      const rows: Row[][] = [];
      for (const batch of batches.keys()) {
        (done.get(batch) ?? finish(batch)).forEach((sheet, job) => (rows[job] ??= []).push(...rowsOf(sheet)));
      }
      for (const port of ports) port.close();
      if (order.jobs.length && tasks.length) this.onProgress?.(tasks.length, tasks.length);
      return rows;
    };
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
