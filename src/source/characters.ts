export const LF = 0x0a;
export const CR = 0x0d;
export const DOUBLE_QUOTE = 0x22;
export const HASH = 0x23;
export const SINGLE_QUOTE = 0x27;
export const STAR = 0x2a;
export const SLASH = 0x2f;
export const BACKSLASH = 0x5c;

export function isLineEnd(code: number): boolean {
  return code === LF || code === CR;
}

/** White space within a line. Compilers treat a zero, and the end-of-file mark of DOS, as such. */
export function isBlank(code: number): boolean {
  return code === 0x20 || code === 0x09 || code === 0x0b || code === 0x0c || code === 0 || code === 0x1a;
}

export function isDigit(code: number): boolean {
  return code >= 0x30 && code <= 0x39;
}

/** A character of an identifier or a number; `$` and letters outside ASCII count, as in GCC. */
export function isWordCharacter(code: number): boolean {
  const letter = code | 0x20;
  return (
    (letter >= 0x61 && letter <= 0x7a) || code === 0x5f || isDigit(code) || code === 0x24 || code >= 0x80
  );
}

/** -1 outside the text. After one read out of bounds, V8 makes that `charCodeAt` three times slower for good. */
export function codeAt(text: string, at: number): number {
  return at >= 0 && at < text.length ? text.charCodeAt(at) : -1;
}

/** Where a match from `at` on ends, or -1. Over more than a few characters, a pattern outruns any loop. */
export function matchEnd(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

export function escapeRegExp(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}
