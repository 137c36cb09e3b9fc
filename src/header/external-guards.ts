/** Finds tests of other files' guards, above all those written around an `#include`. */
import { isInclude } from '../source/directives.js';
import type { Span } from '../source/text.js';
import { argumentsOf } from '../source/tokens.js';
import { directiveAt, hasCodeBetween, type Block, type Structure } from './blocks.js';
import { conditionOf } from './condition.js';
import { endsLikeGuard, holdsUuid } from './guard-names.js';
import { spellingOf, type Spelling } from './includes.js';

export interface ExternalGuard {
  macro: string;
  at: Span;
  spelling: Spelling;
  /** The macro is defined before the include. */
  defines?: 'before' | 'after';
  /** The directives around the include. */
  wrapping: Span[];
}

export function findExternalGuards(structure: Structure, ownGuard: Block | undefined): ExternalGuard[] {
  const found: ExternalGuard[] = [];
  for (const block of structure.blocks.values()) {
    const guard = block !== ownGuard && block.close - block.open <= 3 && asExternalGuard(structure, block);
    if (guard) found.push(guard);
  }
  return found;
}

function asExternalGuard(structure: Structure, block: Block): ExternalGuard | undefined {
  const { text, directives } = structure;
  const inner = directives.slice(block.open + 1, block.close);
  const include = inner.find(isInclude);
  const spelling = include && spellingOf(text, include);
  if (!include || !spelling || block.close === directives.length) return undefined;

  const opening = directiveAt(structure, block.open);
  const { tests, compound } = conditionOf(text, opening);
  if (compound || !tests[0]?.negated) return undefined;
  const { text: macro, start, end } = tests[0].macro;
  if (!endsLikeGuard(macro) && !holdsUuid(macro)) return undefined;

  const other = inner.find((directive) => directive !== include);
  if (other && (other.name !== 'define' || argumentsOf(text, other, 1)[0]?.text !== macro)) return undefined;
  if (hasCodeBetween(structure, block.open, block.close)) return undefined;
  const wrapping = [opening, ...(other ? [other] : []), directiveAt(structure, block.close)];
  return {
    macro,
    at: { start, end },
    spelling,
    defines: other && (other.start < include.start ? 'before' : 'after'),
    wrapping: wrapping.map((directive) => ({ start: directive.start, end: directive.end })),
  };
}

export interface GuardTest {
  macro: string;
  at: Span;
}

const MAY_TEST_GUARD = /_H(PP)?_*\b/i;

/** The other tests of what looks like another file's guard. */
export function findGuardTests(
  structure: Structure,
  ownGuard: Block | undefined,
  known: ExternalGuard[],
): GuardTest[] {
  const { text } = structure;
  const found: GuardTest[] = [];
  for (const block of structure.blocks.values()) {
    for (const index of block === ownGuard ? [] : [block.open, ...block.branches]) {
      const test = directiveAt(structure, index);
      if (test.name === 'else' || !MAY_TEST_GUARD.test(text.slice(test.rest, test.end))) continue;
      for (const { macro } of conditionOf(text, test).tests) {
        if (endsLikeGuard(macro.text) && !known.some(({ at }) => at.start === macro.start))
          found.push({ macro: macro.text, at: { start: macro.start, end: macro.end } });
      }
    }
  }
  return found;
}
