/** Steps over splices, comments and literals. Each function returns its argument when there is none. */
import { isUtf8 } from 'node:buffer';
import {
  codeAt,
  BACKSLASH,
  isBlank,
  isDigit,
  isLineEnd,
  isWordCharacter,
  matchEnd,
  SINGLE_QUOTE,
  SLASH,
  STAR,
} from './characters.js';
import { afterLineEnd, beforeLineEnd, lineEnd } from './lines.js';

/**
 * In Shift-JIS and GBK, the second byte of a character may equal a backslash.
 * It then follows an odd run of high bytes that is not UTF-8.
 */
function isTrailByte(text: string, backslash: number): boolean {
  let start = backslash;
  while (codeAt(text, start - 1) >= 0x80 && codeAt(text, start - 1) <= 0xff) start--;
  return (backslash - start) % 2 === 1 && !isUtf8(Buffer.from(text.slice(start, backslash), 'latin1'));
}

/** Where the backslash is that joins the line ending at `end` to the next, or -1. */
export function spliceBefore(text: string, end: number): number {
  let at = end - 1;
  while (at >= 0 && isBlank(codeAt(text, at))) at--;
  return at >= 0 && codeAt(text, at) === BACKSLASH && !isTrailByte(text, at) ? at : -1;
}

export function skipSplices(text: string, at: number): number {
  while (codeAt(text, at) === BACKSLASH) {
    let end = at + 1;
    while (isBlank(codeAt(text, end))) end++;
    if (!isLineEnd(codeAt(text, end))) break;
    at = afterLineEnd(text, end);
  }
  return at;
}

/** Steps back over the splices that end at an offset. */
export function skipSplicesBack(text: string, at: number): number {
  while (at > 0 && isLineEnd(codeAt(text, at - 1))) {
    const backslash = spliceBefore(text, beforeLineEnd(text, at));
    if (backslash < 0) break;
    at = backslash;
  }
  return at;
}

/** A line comment stops before its line end. An unclosed block comment runs to the end of the text. */
export function skipComment(text: string, at: number): number {
  if (codeAt(text, at) !== SLASH) return at;
  const second = skipSplices(text, at + 1);
  if (codeAt(text, second) === SLASH) {
    let end = lineEnd(text, second);
    while (end < text.length && spliceBefore(text, end) > second)
      end = lineEnd(text, afterLineEnd(text, end));
    return end;
  }
  if (codeAt(text, second) !== STAR) return at;
  for (let slash = text.indexOf('/', second + 2); slash >= 0; slash = text.indexOf('/', slash + 1)) {
    const star = skipSplicesBack(text, slash) - 1;
    if (star > second && codeAt(text, star) === STAR) return slash + 1;
  }
  return text.length;
}

const WORD = /[\w$\x80-\uffff]*/y;

/** Steps over white space, line ends, splices and comments, up to `limit`. */
export function skipTrivia(text: string, at: number, limit: number): number {
  while (at < limit) {
    const code = codeAt(text, at);
    if (isBlank(code) || isLineEnd(code)) at++;
    else if (code !== SLASH && code !== BACKSLASH) return at;
    else {
      const next = skipComment(text, skipSplices(text, at));
      if (next === at) return at;
      at = next;
    }
  }
  return limit;
}

/** Steps over an identifier or a number, even one that is spliced in the middle. */
export function skipWord(text: string, at: number): number {
  for (;;) {
    at = matchEnd(WORD, text, at);
    const resumed = skipSplices(text, at);
    if (resumed === at || !isWordCharacter(codeAt(text, resumed))) return at;
    at = resumed;
  }
}

const RAW_PREFIX = /^(u8|[uUL])?R$/;
const RAW_OPENING = /"([^\s()\\]{0,16})\(/y;

/** The start of the identifier or number that ends at an offset. */
function skipWordBack(text: string, at: number): number {
  for (;;) {
    const joined = skipSplicesBack(text, at);
    if (joined === 0 || !isWordCharacter(codeAt(text, joined - 1))) return at;
    at = joined - 1;
  }
}

/** Right after another literal, the `R` is that one's suffix. */
function isRawPrefix(text: string, start: number, end: number): boolean {
  const before = text.charAt(skipSplicesBack(text, start) - 1);
  return RAW_PREFIX.test(withoutSplices(text.slice(start, end))) && before !== '"' && before !== "'";
}

/** Steps over what the quote at `at` opens. As in GCC, an unclosed literal ends with its line. */
export function skipQuoted(text: string, at: number): number {
  const wordStart = skipWordBack(text, at);
  const quote = codeAt(text, at);
  if (quote === SINGLE_QUOTE) {
    const afterDigits = wordStart < at && isDigit(codeAt(text, wordStart)) ? skipDigitGroups(text, at) : at;
    if (afterDigits > at) return afterDigits;
  } else if (wordStart < at && isRawPrefix(text, wordStart, at)) {
    RAW_OPENING.lastIndex = at;
    const delimiter = RAW_OPENING.exec(text)?.[1];
    if (delimiter !== undefined) {
      const closing = text.indexOf(`)${delimiter}"`, RAW_OPENING.lastIndex);
      return closing < 0 ? text.length : closing + delimiter.length + 2;
    }
  }
  return skipPlainLiteral(text, at + 1, quote);
}

/** The rest of a number such as `1'000'000`. */
function skipDigitGroups(text: string, at: number): number {
  for (;;) {
    const quote = skipSplices(text, at);
    const digits = skipSplices(text, quote + 1);
    if (codeAt(text, quote) !== SINGLE_QUOTE || !isWordCharacter(codeAt(text, digits))) return at;
    at = skipWord(text, digits);
  }
}

/** Fonts and images come as literals of nothing but escapes. The bound keeps the matcher's stack small. */
const PLAIN = /[^"'\\\r\n]*(?:(?<![\x80-\xff])\\\w[^"'\\\r\n]*){0,256}/y;

function skipPlainLiteral(text: string, at: number, quote: number): number {
  let escaped = false;
  while (at < text.length) {
    const code = codeAt(text, at);
    if (isLineEnd(code)) return at;
    if (code === quote && !escaped) return at + 1;
    if (code === BACKSLASH && !isTrailByte(text, at)) {
      const resumed = skipSplices(text, at);
      if (resumed === at) escaped = !escaped;
      at = Math.max(resumed, at + 1);
    } else {
      escaped = false;
      at = matchEnd(PLAIN, text, at + 1);
    }
  }
  return at;
}

export function withoutSplices(piece: string): string {
  return piece.includes('\\') ? piece.replace(/\\[ \t]*(\r\n?|\n)/g, '') : piece;
}
