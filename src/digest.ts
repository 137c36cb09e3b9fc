import { createRequire } from 'node:module';
import { once } from './collections.js';

/** Loading it takes a tenth of a small run, which mostly has no use for it. */
const crypto = once(() => createRequire(import.meta.url)('node:crypto') as typeof import('node:crypto'));

export function digestOf(data: Buffer | string): string {
  return crypto().createHash('sha256').update(data).digest('hex');
}
