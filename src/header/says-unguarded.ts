/** A comment in which the author says that the guard is left out on purpose. */
import { scanDirectives } from '../source/directives.js';
import type { Body } from './body.js';

const SAYS_MULTIPLE = new RegExp(
  [
    /\b(intentionally|deliberately|purposely|on purpose)\b.{0,40}\b(guards?|unguarded)\b/,
    /\b(no|not (use|add)( an?| any)?) (include|inclusion|header) guards?\b.{0,60}\b(multiple|intention|deliberate|purpose|design|because|needed|here)/,
    /\bso no\b.{0,30}\bguards? (is|are) (needed|necessary|required)/,
    /\b(do(es)? not|do(es)?n't|cannot|can't|must not) (use|have) (an?|any) ((include|header) )?guard\b.{0,60}\b(because|since)\b/,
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

/** Its author knows best. A note that a guard is still to come is no such word. */
export function saysSo({ structure: { text } }: Body): string | false {
  const preamble = text.slice(0, MAX_PREAMBLE);
  let says = false;
  const onSkipped = (kind: string, start: number, end: number): void => {
    const comment = kind === 'comment' ? text.slice(start, end).replace(/[\s*]+/g, ' ') : '';
    says ||=
      SAYS_MULTIPLE.test(comment) &&
      !/TODO|FIXME|\b(yet|bug|forgot|oops|if|when|not meant|not intended)\b/i.test(sentenceOf(comment));
  };
  if (/guard|includ|inclusion/i.test(preamble)) scanDirectives(preamble, { onSkipped });
  return says && 'says in a comment that it is unguarded on purpose';
}

function sentenceOf(comment: string): string {
  return comment.split('. ').find((sentence) => SAYS_MULTIPLE.test(sentence)) ?? '';
}
