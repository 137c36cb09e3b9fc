/** The part of an outline that only a header without protection has. */
import type { Span } from '../source/text.js';
import { macrosWhose, type Body } from './body.js';
import { whyDump } from './dumps.js';
import { holdingsOf, type Holdings } from './holdings.js';
import { findIntent, type Intent } from './intent.js';
import { linkTargetIn } from './not-c.js';
import { sectionOnRequest, whyReadingsDiffer } from './rereading.js';

export interface Unguarded {
  intent?: Intent;
  /** The macros that its conditionals test, and those that it leaves defined. */
  tests?: string[];
  defines?: string[];
  /** The most that it holds. */
  holds?: Holdings;
  /** Why two readings of it may differ although no macro has changed. Completes "the header ...". */
  varies?: string;
  /** The brackets that it leaves open (above zero), or closes for another (below). */
  imbalance?: number;
  /** A section with a guard of its own that a user can ask for later. */
  section?: Span;
}

export const MAX_MACROS = 2000;

export function outlineUnguarded(body: Body): Unguarded & { generated?: string; includes?: string[] } {
  const generated = whyDump(body);
  if (generated) return { generated };
  const target = linkTargetIn(body.structure.text);
  return {
    intent: findIntent(body),
    tests: macrosWhose(body, /t/).slice(0, MAX_MACROS),
    defines: macrosWhose(body, /dt*$/).slice(0, MAX_MACROS),
    holds: holdingsOf(body),
    varies: whyReadingsDiffer(body),
    imbalance: body.imbalance || undefined,
    section: sectionOnRequest(body),
    ...(target && { includes: [`"${target}`] }),
  };
}
