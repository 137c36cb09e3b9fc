/** What a file's comments say to tools. */
import { scanDirectives } from '../source/directives.js';
import { skipComment } from '../source/skip.js';
import { bodyStart, type Span } from '../source/text.js';

export interface Suppression {
  /** The words `guardlint-disable`, with the rules and the reason. */
  at: Span;
  comment: Span;
  /** Empty for all rules. */
  rules: (Span & { name: string })[];
}

export interface Markers {
  suppressions?: Suppression[];
  /** A comment says that the header is included many times. */
  multiInclude?: true;
  /** A comment tells cpplint or clang-tidy to leave the guard alone. */
  optedOut?: true;
}

const DISABLE = /(?<![\w-])guardlint-disable(?![\w-])((?:(?!\*\/)[^\r\n]){0,1000})/g;
const MULTI_INCLUDE =
  /guardlint-multi-include|no-include-guard-because-(multiply-included|pch-file)|PRESUBMIT_INTENTIONALLY_MISSING_INCLUDE_GUARD/;
const OPT_OUT = /NOLINT(NEXTLINE|BEGIN)?\([^)]{0,400}(build\/header_guard|llvm-header-guard)/;
const MAX_SUPPRESSIONS = 1000;

export function findMarkers(text: string, isHeader: boolean): Markers {
  const markers: Markers = {};
  // Nearly no file has a marker, and this search is much faster than a second lexing.
  if (!(isHeader ? mayHaveMarker(text) : /guardlint-disable/.test(text))) return markers;

  const onSkipped = (kind: string, start: number, end: number): void => {
    if (kind !== 'comment') return;
    const comment = text.slice(start, end);
    if (MULTI_INCLUDE.test(comment)) markers.multiInclude = true;
    if (OPT_OUT.test(comment)) markers.optedOut = true;
    for (const match of comment.matchAll(DISABLE)) {
      if ((markers.suppressions ??= []).length === MAX_SUPPRESSIONS) return;
      markers.suppressions.push(toSuppression(match, { start, end }));
    }
  };
  scanDirectives(text, { onSkipped });
  return markers;
}

export function isSuppressed({ suppressions = [] }: Markers, rule: string, byBlanket = true): boolean {
  return suppressions.some(({ rules }) =>
    rules.length ? rules.some(({ name }) => name === rule) : byBlanket,
  );
}

/** A search for a plain string leaps through the text, where one for alternatives has to walk. */
export function mayHaveMarker(text: string): boolean {
  if (text.includes('guard') && /guardlint-|header[_-]guard|guard-because/.test(text)) return true;
  // Without its first letters, which are common in macros, the search stops less often.
  return text.includes('BMIT_INTENTIONALLY_MISSING_INCLUDE_GUARD');
}

function toSuppression(match: RegExpExecArray, comment: Span): Suppression {
  const [whole, rest = ''] = match;
  const start = comment.start + match.index;
  const listStart = start + whole.length - rest.length;
  const rules = [...(rest.split(/(?:^|\s)--/)[0] ?? '').matchAll(/[^\s,:]+/g)].map(({ 0: name, index }) => ({
    name,
    start: listStart + index,
    end: listStart + index + name.length,
  }));
  return { at: { start, end: start + whole.trimEnd().length }, comment, rules };
}

/** The comments before the first directive or declaration. */
export function leadingComments(text: string): Span[] {
  const comments: Span[] = [];
  const space = /[ \t\r\n\v\f]*/y;
  space.lastIndex = bodyStart(text);
  for (;;) {
    space.test(text);
    const start = space.lastIndex;
    const end = skipComment(text, start);
    if (end === start) return comments;
    comments.push({ start, end });
    space.lastIndex = end;
  }
}
