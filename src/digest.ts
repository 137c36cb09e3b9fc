import { createHash } from 'node:crypto';

export function digestOf(data: Buffer | string): string {
  return createHash('sha256').update(data).digest('hex');
}
