/** Tokens, for the few places where directives alone do not tell enough. */
import { codeAt, DOUBLE_QUOTE, isDigit, isWordCharacter, matchEnd, SINGLE_QUOTE } from './characters.js';
import type { Directive, Scan } from './directives.js';
import { skipQuoted, skipTrivia, skipWord, withoutSplices } from './skip.js';
import { bodyStart, type Span } from './text.js';

export interface Token extends Span {
  kind: 'word' | 'number' | 'literal' | 'mark';
  text: string;
}

const MARK = /::|&&|\|\||[=!]=|->|[^]/y;
/** No condition or statement that we look into is longer; the cap bounds memory on hostile input. */
const MAX_TOKENS = 2000;

/** The first token in a stretch of text. */
export function tokenFrom(text: string, from: number, limit: number): Token | undefined {
  const start = skipTrivia(text, from, limit);
  if (start >= limit) return undefined;
  const code = codeAt(text, start);
  if (isWordCharacter(code)) {
    const end = skipWord(text, start);
    return {
      kind: isDigit(code) ? 'number' : 'word',
      text: withoutSplices(text.slice(start, end)),
      start,
      end,
    };
  }
  const isQuote = code === DOUBLE_QUOTE || code === SINGLE_QUOTE;
  const end = isQuote ? skipQuoted(text, start) : matchEnd(MARK, text, start);
  return { kind: isQuote ? 'literal' : 'mark', text: text.slice(start, end), start, end };
}

/** The tokens after a directive's name. */
export function argumentsOf(text: string, { rest, end }: Directive, limit = MAX_TOKENS): Token[] {
  const tokens: Token[] = [];
  for (let at = rest; tokens.length < limit;) {
    const token = tokenFrom(text, at, end);
    if (!token) break;
    tokens.push(token);
    at = token.end;
  }
  return tokens;
}

/** The macro that a `#define`, `#undef` or `#ifdef` names. */
export function macroOf(text: string, { rest, end }: Directive): string {
  return tokenFrom(text, rest, end)?.text ?? '';
}

/** The text between directive `index` and the one before it; after the last, for one past the end. */
export function gapBefore({ text, directives }: Scan, index: number): Span {
  return {
    start: index > 0 ? (directives[index - 1]?.end ?? text.length) : bodyStart(text),
    end: directives[index]?.start ?? text.length,
  };
}

export function* tokensIn(text: string, { start, end }: Span): Generator<Token> {
  for (let token = tokenFrom(text, start, end); token; token = tokenFrom(text, token.end, end)) yield token;
}

export function hasCodeBefore(scan: Scan, index: number): boolean {
  const { start, end } = gapBefore(scan, index);
  return skipTrivia(scan.text, start, end) < end;
}
