/** How a guard's first lines are spelled. */
import { replaceWord } from './closing-comment.js';
import type { Outline } from './outline.js';

const TEST = /^#[ \t]*(ifndef[ \t]+\{guard\}|if[ \t]+! ?defined ?(\( ?\{guard\} ?\)| \{guard\}))$/;
const DEFINE = /^#[ \t]*define[ \t]+\{guard\}( 1)?$/;
export const PRAGMA = '#pragma once';

/** The lines of a guard, and of a pragma that adjoins them, with `{guard}` for the name. Nothing for an unusual form. */
export function openingFormOf(text: string, { guard, pragmas = [] }: Outline): string[] | undefined {
  if (!guard?.define) return undefined;
  const spans = [guard.open, guard.define, ...pragmas.map(({ whole }) => whole)];
  const lines = spans
    .sort((a, b) => a.start - b.start)
    .map(({ start, end }) => replaceWord(text.slice(start, end), guard.name, '{guard}').trimEnd());
  const [test = '', define = '', more] = lines.filter((line) => line !== PRAGMA);
  const isPlain = TEST.test(test) && DEFINE.test(define) && more === undefined && pragmas.length <= 1;
  return isPlain ? lines : undefined;
}
