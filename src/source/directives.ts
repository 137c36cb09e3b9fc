/**
 * The directive lexer. It finds what the preprocessor would take for a directive, in every branch.
 * It jumps between the few characters that matter with `indexOf`, which is several times faster
 * than looking at each one.
 */
import { GuardlintError } from '../errors.js';
import {
  BACKSLASH,
  codeAt,
  HASH,
  LF,
  isBlank,
  isLineEnd,
  isWordCharacter,
  matchEnd,
  SLASH,
} from './characters.js';
import { Finder } from './finder.js';
import { MAX_DIRECTIVES, MAX_OTHER_DIRECTIVES } from './limits.js';
import { afterLineEnd } from './lines.js';
import {
  skipComment,
  skipQuoted,
  skipSplices,
  skipSplicesBack,
  skipWord,
  spliceBefore,
  withoutSplices,
} from './skip.js';
import { bodyStart, type Span } from './text.js';

/** From the `#` to the end of the logical line, without the line end. */
export interface Directive extends Span {
  /** `ifndef`, `define` and so on; empty for a null directive; `_Pragma` for `_Pragma("once")`. */
  name: string;
  /** The offset after the name. */
  rest: number;
}

export interface Scan {
  text: string;
  directives: Directive[];
}

export interface ScanOptions {
  /** No directive that starts after this offset is wanted. */
  until?: number;
  /** Hears of each comment and literal, in order. */
  onSkipped?: (kind: 'comment' | 'literal', start: number, end: number) => void;
}

export function isInclude({ name }: Directive): boolean {
  return name === 'include' || name === 'include_next' || name === 'import';
}

export function scanDirectives(text: string, options: ScanOptions = {}): Scan {
  return { text, directives: new Lexer(text, options).run() };
}

const PRAGMA_OPERATOR = /(?<![\w$])_Pragma\s*\(\s*$/;
const DEFINE = /#[ \t]*define(?=[ \t])/y;
const CLOSING_PARENTHESIS = /\s*\)/y;
const HEADER_NAME = /<[^>\r\n]*>|"[^"\r\n]*"/y;
const TESTED_NAME = /__has_(?:include(?:_next)?|embed)\s*\(\s*(<[^>\r\n]*|")$/;

/** Names are compared all the time, which is quickest between string constants. */
const NAMES = new Map(
  ['include', 'define', 'if', 'ifdef', 'ifndef', 'elif', 'else', 'endif', 'undef', 'pragma'].map((name) => [
    name,
    name,
  ]),
);

function nameIn(text: string, start: number, end: number): string {
  const written = text.slice(start, end);
  return NAMES.get(written) ?? withoutSplices(written);
}

function isPlain(code: number): boolean {
  return code === LF || (code > 0x20 && code !== BACKSLASH);
}

class Lexer {
  private readonly directives: Directive[] = [];
  private readonly first: number;
  private readonly slash: Finder;
  private readonly doubleQuote: Finder;
  private readonly singleQuote: Finder;
  private readonly lineFeed: Finder;
  private readonly carriageReturn: Finder;
  private nextOpening = -1;
  private others = 0;
  /** The end of the last comment that had nothing before it on its line. */
  private leadingCommentEnd = -1;

  constructor(
    private readonly text: string,
    private readonly options: ScanOptions,
  ) {
    this.first = bodyStart(text);
    this.slash = new Finder(text, '/');
    this.doubleQuote = new Finder(text, '"');
    this.singleQuote = new Finder(text, "'");
    this.lineFeed = new Finder(text, '\n');
    this.carriageReturn = new Finder(text, '\r');
  }

  run(): Directive[] {
    const { text } = this;
    const last = Math.min(this.options.until ?? text.length, text.length - 1);
    const hash = new Finder(text, '#');
    const digraph = new Finder(text, '%:');
    for (let at = this.first; ;) {
      const sign = Math.min(codeAt(text, at) === HASH ? at : hash.from(at), digraph.from(at));
      const opening = this.openingFrom(at);
      if (Math.min(sign, opening) > last) return this.directives;
      if (opening < sign) at = this.skipInCode(opening);
      else at = this.startsLine(sign) ? this.readDirective(sign) : sign + 1;
    }
  }

  /** Where the next comment or literal may open. */
  private openingFrom(at: number): number {
    if (this.nextOpening < at) {
      this.nextOpening = Math.min(this.slash.from(at), this.doubleQuote.from(at), this.singleQuote.from(at));
    }
    return this.nextOpening;
  }

  private startsLine(at: number): boolean {
    // Nearly all stand in the first column, below a line that plainly is not spliced.
    if (codeAt(this.text, at - 1) === LF && isPlain(codeAt(this.text, at - 2))) return true;
    for (;;) {
      while (at > this.first && isBlank(codeAt(this.text, at - 1))) at--;
      if (at === this.first || at === this.leadingCommentEnd) return true;
      if (!isLineEnd(codeAt(this.text, at - 1))) return false;
      const joined = skipSplicesBack(this.text, at);
      if (joined === at) return true;
      at = joined;
    }
  }

  private skipInCode(at: number): number {
    const end = this.skipOpening(at);
    if (codeAt(this.text, at) === SLASH) {
      if (end > at + 1 && this.startsLine(at)) this.leadingCommentEnd = end;
    } else if (end === at + 6 && this.text.startsWith('"once"', at)) {
      return this.readPragmaOperator(at, end);
    }
    return end;
  }

  private skipOpening(at: number): number {
    const isSlash = codeAt(this.text, at) === SLASH;
    const end = isSlash ? skipComment(this.text, at) : skipQuoted(this.text, at);
    if (end === at) return at + 1;
    this.options.onSkipped?.(isSlash ? 'comment' : 'literal', at, end);
    return end;
  }

  private readPragmaOperator(quote: number, afterQuote: number): number {
    const from = Math.max(quote - 64, this.directives.at(-1)?.end ?? this.first);
    const opening = PRAGMA_OPERATOR.exec(this.text.slice(from, quote));
    CLOSING_PARENTHESIS.lastIndex = afterQuote;
    if (!opening || !CLOSING_PARENTHESIS.test(this.text)) return afterQuote;
    const end = CLOSING_PARENTHESIS.lastIndex;
    this.directives.push({ name: '_Pragma', start: from + opening.index, rest: end, end });
    return end;
  }

  private readDirective(start: number): number {
    const { text, directives } = this;
    if (directives.length >= MAX_DIRECTIVES) {
      throw new GuardlintError(`it has more than the limit of ${MAX_DIRECTIVES} directives`);
    }
    // Nine in ten directives are a #define, so it gets the shortest way.
    const rest = matchEnd(DEFINE, text, start);
    if (rest < 0) return this.readOther(start);
    const end = this.logicalLineEnd(rest);
    directives.push({ name: 'define', start, rest, end });
    return afterLineEnd(text, end);
  }

  private readOther(start: number): number {
    const { text } = this;
    const nameStart = this.skipSpace(start + (codeAt(text, start) === HASH ? 1 : 2));
    if (++this.others > MAX_OTHER_DIRECTIVES) {
      throw new GuardlintError(
        `it has more than the limit of ${MAX_OTHER_DIRECTIVES} directives besides #define`,
      );
    }
    const rest = isWordCharacter(codeAt(text, nameStart)) ? skipWord(text, nameStart) : nameStart;
    const directive = { name: nameIn(text, nameStart, rest), start, rest, end: rest };
    const isTest = directive.name === 'if' || directive.name === 'elif';
    directive.end = this.logicalLineEnd(isInclude(directive) ? this.skipHeaderName(rest) : rest, isTest);
    this.directives.push(directive);
    return afterLineEnd(text, directive.end);
  }

  private skipSpace(at: number): number {
    for (;;) {
      while (isBlank(codeAt(this.text, at))) at++;
      if (isWordCharacter(codeAt(this.text, at))) return at;
      const resumed = skipSplices(this.text, at);
      const end = skipComment(this.text, resumed);
      if (end > resumed) this.options.onSkipped?.('comment', resumed, end);
      if (end === at) return at;
      at = end;
    }
  }

  /** In a header's name, neither `//` nor a backslash means anything. */
  private skipHeaderName(rest: number): number {
    const at = this.skipSpace(rest);
    HEADER_NAME.lastIndex = at;
    if (!HEADER_NAME.test(this.text)) return at;
    this.options.onSkipped?.('literal', at, HEADER_NAME.lastIndex);
    return HEADER_NAME.lastIndex;
  }

  /** The end of the header's name in `__has_include(...)`, if that is where a seeming comment or literal opens. */
  private skipTestedName(opening: number): number | undefined {
    const before = TESTED_NAME.exec(this.text.slice(Math.max(opening - 200, 0), opening + 1));
    const start = opening + 1 - (before?.[1]?.length ?? 0);
    const end = before ? matchEnd(HEADER_NAME, this.text, start) : -1;
    return end > opening ? end : undefined;
  }

  private logicalLineEnd(at: number, isTest = false): number {
    for (;;) {
      const end = Math.min(this.lineFeed.from(at), this.carriageReturn.from(at));
      const opening = this.openingFrom(at);
      if (opening < end) at = (isTest && this.skipTestedName(opening)) || this.skipOpening(opening);
      else if (end < this.text.length && spliceBefore(this.text, end) >= at)
        at = afterLineEnd(this.text, end);
      else return end;
    }
  }
}
