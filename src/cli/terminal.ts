/** Standard input and output. Writes are synchronous, so an exit never cuts them short. */
import { readSync, writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { causeOf, codeOf, GuardlintError } from '../errors.js';
import { printable } from '../report/text.js';

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

/** A pipe or terminal that the parent made non-blocking says "try again" when it is not ready. */
function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

export function write(descriptor: number, output: string | Uint8Array): void {
  const bytes = typeof output === 'string' ? Buffer.from(output) : output;
  try {
    for (let done = 0; done < bytes.length;) done += patiently(() => writeSync(descriptor, bytes, done));
  } catch (error) {
    // A reader that has seen enough, such as `head`, is no failure.
    const isClosed = ['EPIPE', 'ECONNRESET', 'EOF'].includes(codeOf(error) ?? '');
    if (!isClosed && descriptor !== STDERR)
      throw new GuardlintError(`cannot write the output: ${causeOf(error)}`);
  }
}

export function warn(message: string): void {
  write(STDERR, `guardlint: ${printable(message)}\n`);
}

/** What standard input has next: a line, from a terminal. Empty at its end. */
export function readSome(size = 1 << 16): Buffer {
  const buffer = Buffer.alloc(size);
  try {
    return buffer.subarray(
      0,
      patiently(() => readSync(STDIN, buffer)),
    );
  } catch (error) {
    if (codeOf(error) === 'EOF') return Buffer.alloc(0);
    throw new GuardlintError(`cannot read standard input: ${causeOf(error)}`);
  }
}

export function readAll(): Buffer {
  const chunks: Buffer[] = [];
  for (let chunk = readSome(); chunk.length; chunk = readSome()) chunks.push(chunk);
  return Buffer.concat(chunks);
}

export function wantsColor(flag: boolean | undefined, descriptor: number | undefined): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (flag !== undefined || NO_COLOR || descriptor === undefined) return flag ?? false;
  return FORCE_COLOR ? FORCE_COLOR !== '0' : TERM !== 'dumb' && isatty(descriptor);
}

const QUIET_START_MS = 400;
const REDRAW_MS = 100;

/** A line that counts files on a terminal, and is gone when they are read. */
export function progressLine(): ((done: number, total: number) => void) | undefined {
  if (process.env.TERM === 'dumb' || !isatty(STDERR)) return undefined;
  let due = performance.now() + QUIET_START_MS;
  let isShown = false;
  return (done, total) => {
    if (done === total && isShown) write(STDERR, '\r\x1b[K');
    if (done === total) isShown = false;
    if (done === total || performance.now() < due) return;
    write(STDERR, `\r\x1b[KReading ${done} of ${total} files`);
    [due, isShown] = [performance.now() + REDRAW_MS, true];
  };
}

const LOG_EVERY_MS = 30_000;
const MAX_STEP = 56;

/** On a terminal, one line that is gone at the end. In a log, a line per step, and a sign of life in a long one. */
export function verifyProgress(): (step: string, done: number, total: number) => void {
  const isLog = process.env.TERM === 'dumb' || !isatty(STDERR);
  let due = 0;
  let lastStep = '';
  return (step, done, total) => {
    if (done === total) return isLog ? undefined : write(STDERR, '\r\x1b[K');
    const isFresh = isLog ? step !== lastStep : done === 0;
    if (!isFresh && performance.now() < due) return;
    [due, lastStep] = [performance.now() + (isLog ? LOG_EVERY_MS : REDRAW_MS), step];
    const count = total > 1 ? `: ${done} of ${total} units` : '';
    // A line that wraps could not be erased.
    if (isLog) warn(step + count);
    else write(STDERR, `\r\x1b[K${printable(step).slice(0, MAX_STEP)}${count}`);
  };
}
