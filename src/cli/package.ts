/** Files that ship in the package. Every bundle lies directly in `dist`. */
import { readFileSync } from 'node:fs';

export function readPackaged(path: string): string {
  return readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');
}

export function version(): string {
  return (JSON.parse(readPackaged('package.json')) as { version: string }).version;
}
