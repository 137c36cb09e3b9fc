import { closeSync, constants, fstatSync, openSync, readSync, type Stats } from 'node:fs';
import { GuardlintError } from '../errors.js';
import { checkSize, MAX_FILE_BYTES } from '../source/limits.js';
import { tuneForHeavyWork } from './v8-tuning.js';
import { diskPath } from '../file-names.js';

/** Changes whenever a file is written or replaced. */
export function stampOf({ ino, size, mtimeMs }: Stats): string {
  return `${ino}:${size}:${mtimeMs}`;
}

const USUAL_SIZE = 1 << 20;
let buffer = Buffer.allocUnsafeSlow(0);

/** The bytes are valid until the next call: one buffer serves all files, to spare the collector. */
export function readShared(root: string, path: string): { bytes: Buffer; stats: Stats } {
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
    let length = 0;
    for (let count = 1; count > 0 && length < stats.size; length += count) {
      count = readSync(descriptor, buffer, length, stats.size - length, length);
    }
    return { bytes: buffer.subarray(0, length), stats };
  } finally {
    closeSync(descriptor);
  }
}
