import type * as Crypto from 'node:crypto';
import { createRequire } from 'node:module';
import { once } from './collections.js';

/** Node's module takes milliseconds to load, and most small runs hash nothing. */
const crypto = once(() => createRequire(import.meta.url)('node:crypto') as typeof Crypto);

export function hashFor(algorithm: 'sha1' | 'sha256'): Crypto.Hash {
  return crypto().createHash(algorithm);
}

export function digestOf(data: Buffer | string): string {
  return hashFor('sha256').update(data).digest('hex');
}
