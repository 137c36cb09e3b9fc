/** The part of an outline that only a header without protection has. */
import type { Span } from '../source/text.js';
import type { Token } from '../source/tokens.js';
import { macrosWhose, type Body } from './body.js';
import { isByteDump } from './generated.js';
import { findIntent, type Intent } from './intent.js';
import { linkTargetIn } from './not-c.js';
import { sectionOnRequest, whyReadingsDiffer } from './rereading.js';

export interface Unguarded {
  intent?: Intent;
  /** The macros that its conditionals test, and those that it leaves defined. */
  tests?: string[];
  defines?: string[];
  /** The most that it holds. A compiler accepts `macros` and `prototypes` twice. */
  holds?: 'macros' | 'prototypes' | 'definitions';
  /** Why two readings of it may differ although no macro has changed. Completes "the header ...". */
  varies?: string;
  /** The brackets that it leaves open (above zero), or closes for another (below). */
  imbalance?: number;
  /** A section with a guard of its own that a user can ask for later. */
  section?: Span;
}

export const MAX_MACROS = 2000;

function contentOf({ outer, declares, complete, structure }: Body): Unguarded['holds'] {
  if (!declares) return 'macros';
  const defines = ({ text }: Token, at: number): boolean =>
    (text === '=' &&
      !outer.slice(Math.max(at - 3, 0), at).some((each) => /^(using|typename|class)$/.test(each.text))) ||
    (text === '{' && !outer.slice(Math.max(at - 4, 0), at).some((each) => /^("C"|"C\+\+")$/.test(each.text)));
  // What stands within a linkage block is not among the outer tokens.
  const isWrapped = outer.some(({ text }) => text === '{') && (structure.text.match(/[{]/g)?.length ?? 0) > 1;
  return !complete || isWrapped || outer.some(defines) ? 'definitions' : 'prototypes';
}

export function outlineUnguarded(body: Body): Unguarded & { generated?: string; includes?: string[] } {
  if (isByteDump(body)) return { generated: 'is a dump of bytes' };
  const target = linkTargetIn(body.structure.text);
  return {
    intent: findIntent(body),
    tests: macrosWhose(body, /t/).slice(0, MAX_MACROS),
    defines: macrosWhose(body, /dt*$/).slice(0, MAX_MACROS),
    holds: contentOf(body),
    varies: whyReadingsDiffer(body),
    imbalance: body.imbalance || undefined,
    section: sectionOnRequest(body),
    ...(target && { includes: [`"${target}`] }),
  };
}
