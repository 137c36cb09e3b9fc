/** A comment in which the author says that the guard is left out on purpose. */
import { scanDirectives } from '../source/directives.js';
import type { Span } from '../source/text.js';
import type { Body } from './body.js';
import { unwrapped } from './prose.js';

const SAYS_MULTIPLE = new RegExp(
  [
    /\b(intentionally|deliberately|purposely|on purpose)\b.{0,40}\b(guards?|unguarded)\b/,
    /\b(no|not (use|add)( an?| any)?) (include|inclusion|header) guards?\b.{0,60}\b(multiple|intention|deliberate|purpose|design|because|needed|here)/,
    /\bso no\b.{0,30}\bguards? (is|are) (needed|necessary|required)/,
    /\b(do(es)? not|do(es)?n't|cannot|can't) (use|have|contain) (an?|any) ((include|header) )?guards?\b.{0,60}\b(because|since)\b/,
    /\bmust not (use|have|contain) (an? |any )?((include|header) guard|guard\b|multiple.inclusion protection)/,
    /\b(therefore|hence|thus),? (it )?(do(es)? not|do(es)?n't|has no) ((use|have) (an?|any) )?(include|header) guard/,
    /\b(include|inclusion|header) guards? (is |are )?(intentionally|deliberately) (omitted|missing|left|absent)/,
    /\b(intended|meant|designed|supposed) (for|to be) (multiple inclusion|included (multiple|several|many|more than))/,
    /\b(file|header|it) (is|gets|may be|can be|will be) included (multiple times|several times|more than once|twice)/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'i',
);
const MAX_PREAMBLE = 8192;
const SENTENCE_END = /\. |\n/;
/** A note that a guard is still to come, or of what would go wrong, is no such word. */
const TAKES_BACK = /TODO|FIXME|\b(yet|bug|forgot|oops|if|when|not meant|not intended)\b/i;

/** Line comments that adjoin count as one. */
function commentsIn(text: string): string[] {
  const spans: Span[] = [];
  const onSkipped = (kind: string, start: number, end: number): void => {
    if (kind !== 'comment') return;
    const last = spans.at(-1);
    if (last && /^\r?\n[ \t]*\/\/$/.test(text.slice(last.end, start + 2))) last.end = end;
    else spans.push({ start, end });
  };
  scanDirectives(text, { onSkipped });
  return spans.map(({ start, end }) => text.slice(start, end));
}

function isStatement(comment: string): boolean {
  const lines = unwrapped(comment).replace(/[\s*/]+/g, (gap) => (gap.includes('\n') ? '\n' : ' '));
  const words = SAYS_MULTIPLE.exec(lines.replaceAll('\n', ' '));
  if (!words) return false;
  const before = lines.slice(0, words.index).split(SENTENCE_END).at(-1);
  const [after] = lines.slice(words.index + words[0].length).split(SENTENCE_END);
  return !TAKES_BACK.test(`${before}${words[0]}${after}`);
}

/** Its author knows best. */
export function saysSo({ structure: { text } }: Body): string | false {
  const preamble = text.slice(0, MAX_PREAMBLE);
  const says = /guard|includ|inclusion/i.test(preamble) && commentsIn(preamble).some(isStatement);
  return says && 'says in a comment that it is unguarded on purpose';
}
