import type * as Crypto from 'node:crypto';
import { createRequire } from 'node:module';
import type * as Zlib from 'node:zlib';
import { once } from './collections.js';

/** Node's modules take milliseconds to load, and most small runs hash nothing. */
const crypto = once(() => createRequire(import.meta.url)('node:crypto') as typeof Crypto);
const zlib = once(() => createRequire(import.meta.url)('node:zlib') as Partial<typeof Zlib>);

export function digestOf(data: Buffer | string): string {
  return crypto().createHash('sha256').update(data).digest('hex');
}

/** 32 bits that show damage. They differ between versions of Node, which has the faster `crc32` since 20.15. */
export function checksumOf(pieces: Buffer[]): number {
  const { crc32 } = zlib();
  // For an empty piece, zlib may start afresh.
  if (crc32) return pieces.reduce((sum, piece) => (piece.length ? crc32(piece, sum) : sum), 0);
  const hash = crypto().createHash('sha1');
  for (const piece of pieces) hash.update(piece);
  return hash.digest().readUInt32LE();
}
