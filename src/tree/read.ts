import { closeSync, constants, fstatSync, openSync, readSync, type Stats } from 'node:fs';
import { GuardlintError } from '../errors.js';
import { diskPath } from '../file-names.js';
import { checkSize, MAX_FILE_BYTES } from '../source/limits.js';
import { decode, encodingOf, readable } from '../source/text.js';
import type { Stamp } from './sheet.js';
import { tuneForHeavyWork } from './v8-tuning.js';

/** Changes whenever a file is written or replaced. */
export function stampOf({ ino, size, mtimeMs }: Stamp): string {
  return `${ino}:${size}:${mtimeMs}`;
}

export interface Reading {
  bytes: Buffer;
  /** Only for bytes from the disk. */
  stats?: Stats;
  /** Any later write will give the file another stamp. */
  isSettled?: boolean;
}

/** How long a file system's clock may stand still. One that counts in whole seconds may tick every two. */
function tickOf({ ctimeMs }: Stats): number {
  return ctimeMs % 10 === 0 ? 3000 : 100;
}

const USUAL_SIZE = 1 << 20;
const SAMPLE_SIZE = 1 << 13;
let buffer = Buffer.allocUnsafeSlow(0);

function readInto(descriptor: number, size: number): Buffer {
  let length = 0;
  for (let count = 1; count > 0 && length < size; length += count)
    count = readSync(descriptor, buffer, length, size - length, length);
  return buffer.subarray(0, length);
}

/** The bytes are valid until the next call: one buffer serves all files, to spare the collector. */
export function readShared(root: string, path: string): Reading {
  const now = Date.now();
  // Without O_NONBLOCK, opening a pipe that took a file's place would wait for ever.
  const descriptor = openSync(diskPath(root, path), constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new GuardlintError('it is not a regular file');
    checkSize(stats.size);
    if (stats.size > USUAL_SIZE) tuneForHeavyWork();
    // Pages that are never touched cost nothing, whereas outgrown buffers would linger.
    if (buffer.length < stats.size)
      buffer = Buffer.allocUnsafeSlow(stats.size > USUAL_SIZE ? MAX_FILE_BYTES : USUAL_SIZE);
    // Large files are often assets, and their start is enough to tell.
    const sample = stats.size > USUAL_SIZE ? readInto(descriptor, SAMPLE_SIZE + (stats.size % 2)) : undefined;
    const bytes = sample && !encodingOf(sample) ? sample : readInto(descriptor, stats.size);
    return { bytes, stats, isSettled: stats.ctimeMs + tickOf(stats) < now };
  } finally {
    closeSync(descriptor);
  }
}

/** A small file that only gives hints, such as a licence. One that cannot be read gives none. */
export function readNote(root: string, path: string): string {
  try {
    return readable(decode(readShared(root, path).bytes)?.text ?? '');
  } catch {
    return '';
  }
}
