import { GuardlintError } from '../errors.js';

// Each is well above real use: Linux's largest header has 24 MB and 220,000 directives.
export const MAX_FILE_BYTES = 64 * 1024 * 1024;
export const MAX_DIRECTIVES = 2_000_000;
/** Each of these costs far more memory than a `#define` does. */
export const MAX_OTHER_DIRECTIVES = 200_000;
export const MAX_USES = 100_000;
export const MAX_NESTING = 1000;

export function checkSize(bytes: number): void {
  if (bytes > MAX_FILE_BYTES) {
    throw new GuardlintError(`it is larger than the limit of ${MAX_FILE_BYTES / 1024 / 1024} MiB`);
  }
}
