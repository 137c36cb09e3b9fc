/** All that the index keeps of a file: plain, small data that can cross threads. */
import { scanDirectives, type Directive } from '../source/directives.js';
import { positionFinder, type Position } from '../source/lines.js';
import { spanOf, type Span } from '../source/text.js';
import { argumentsOf } from '../source/tokens.js';
import { commentsOpening, mayHaveNotice } from './banner.js';
import { directiveAt, structureOf, type Structure } from './blocks.js';
import { bodyOf } from './body.js';
import { findMarkers, type Markers } from './comments.js';
import type { GuardTest } from './external-guards.js';
import { findExternalGuards, findGuardTests, type ExternalGuard } from './external-guards.js';
import { whyGenerated } from './generated.js';
import { findGuards, type Guards } from './guard.js';
import { findIncludes, type Includes } from './includes.js';
import { licencesIn, type Licence } from './licences.js';
import { isPatch } from './not-c.js';
import { findOutside, mayHoldBodies, switchesOf, type Outside } from './outside.js';
import { findMisspeltPragma, findPragmas, type Pragma } from './pragmas.js';
import { headersReadBy } from './scripts/in-code.js';
import type { ScriptFacts } from './scripts/references.js';
import { languageTestAround, type Fault, type GuardBlock, type Reentry } from './sections.js';
import { outlineUnguarded, type Unguarded } from './unguarded.js';
import type { Straddle, Unpaired } from './unpaired.js';
import { findStraddle, findUnpaired } from './unpaired.js';

export interface Guard {
  name: string;
  /** The name in the test. Most findings point here, so its position is worked out in advance. */
  at: Span & Position;
  open: Span;
  define?: Span & { name: string; at: Span };
  /** The `#endif`, and the text after that word. */
  close?: Span & { rest: number; comment: string };
  fault?: Fault;
  /** The second block of a `repeated` guard. */
  repeat?: Span;
  /** The name together with the `junk` that sticks to it, and where that junk ends. */
  junk?: { written: string; end: number };
  reentry?: Reentry;
  /** A test of the language, under which the `#define` stands. */
  languageTest?: Span;
  valued?: boolean;
  outside?: Outside;
  straddle?: Straddle;
}

export interface Outline extends Includes, Markers, ScriptFacts, Unguarded {
  guard?: Guard;
  pragmas?: Pragma[];
  /** Why a program seems to have written it. Completes "the header ...". */
  generated?: string;
  /** A header that names no copyright holder need not be opened again to look for one. */
  isUnsigned?: true;
  licences?: Licence[];
  externalGuards?: ExternalGuard[];
  guardTests?: GuardTest[];
  unpaired?: Unpaired;
  /** The macros that switch on an implementation section. */
  switches?: string[];
}

export type Protection = 'guard' | 'pragma-once' | 'both' | 'none';

export function workingGuard({ guard }: Outline): Guard | undefined {
  return guard?.fault ? undefined : guard;
}

/** The pragma, if it protects the file with every compiler. */
export function workingPragma({ pragmas }: Outline): Pragma | undefined {
  return pragmas?.find(({ applies }) => applies !== 'compilers');
}

/** The pragma that is in force whatever the compiler and the macros. */
export function unconditionalPragma({ pragmas }: Outline): Pragma | undefined {
  return pragmas?.find(({ applies }) => applies === 'always');
}

/** Where `pragmaOnce: require` wants it. */
export function hasPragmaInGuard({ guard, pragmas }: Outline): boolean {
  const isInside = ({ at }: Pragma): boolean =>
    guard !== undefined && guard.open.start < at.start && at.start < (guard.close?.start ?? 0);
  return pragmas?.some(isInside) ?? false;
}

export function protectionOf(outline: Outline): Protection {
  if (workingGuard(outline)) return outline.pragmas ? 'both' : 'guard';
  return workingPragma(outline) ? 'pragma-once' : 'none';
}

/** As in `@NAME@_H`, which a build system turns into a name. */
const PLACEHOLDER = /@\w+@|\$[{(]|\{\{|<%|%\w+%|<\w+>/;

export function outlineHeader(text: string, path: string): Outline {
  if (isPatch(text)) return { includes: [], intent: { kind: 'not-c', reason: 'is a patch' } };
  const structure = structureOf(scanDirectives(text));
  const guards = findGuards(structure, path);
  const { main } = guards;
  const outline = outlineAnyFile(structure, main, path);
  if (!mayHaveNotice(text)) outline.isUnsigned = true;
  const licences = licencesIn(commentsOpening(text));
  if (licences.length) outline.licences = licences;
  if (main) outline.guard = describeGuard(structure, main, guards, outline.pragmas ?? []);
  if (PLACEHOLDER.test(outline.guard?.junk?.written ?? '')) {
    return {
      ...outline,
      guard: undefined,
      intent: { kind: 'template', reason: "has a template's placeholder in its guard" },
    };
  }
  const misspelt = main || outline.pragmas ? undefined : findMisspeltPragma(structure);
  if (misspelt) outline.pragmas = [misspelt];
  // Reading a body is the slowest step, and a generated header is exempt whatever it holds.
  if (protectionOf(outline) === 'none' && !outline.generated)
    Object.assign(outline, outlineUnguarded(bodyOf(structure, guards.sections)));
  const unpaired = outline.intent?.kind === 'not-c' ? undefined : findUnpaired(structure, main);
  if (unpaired) outline.unpaired = unpaired;
  const switches = new Set<string>();
  for (const block of structure.top.concat(main?.block.children ?? []))
    for (const macro of switchesOf(structure, block))
      if (mayHoldBodies(structure, block)) switches.add(macro);
  if (switches.size) outline.switches = [...switches];
  return outline;
}

/** A source has its includes at the top, so most of it is never lexed. */
export function outlineSource(text: string): Outline {
  return outlineAnyFile(
    structureOf(scanDirectives(text, { until: lastOfInterest(text) })),
    undefined,
    undefined,
  );
}

const ROUTINE = /#[ \t]*(?:define|if|el|endif|error)|##|#\w/y;
const OF_INTEREST = /#(?:include|import|embed|pragma|undef|(?:el)?if.{1,80}?_(?:H|HPP|h|hpp)_*\b)/y;

/** An offset past the last include, pragma, `#undef` or test of a guard, and the two directives that may wrap it up. */
function lastOfInterest(text: string): number {
  if (text.includes('%:') || text.includes('"once"')) return text.length;
  let last = 0;
  let following = 0;
  for (let at = text.indexOf('#'); at >= 0; at = text.indexOf('#', at + 1)) {
    ROUTINE.lastIndex = OF_INTEREST.lastIndex = at;
    if (!ROUTINE.test(text) || OF_INTEREST.test(text)) [last, following] = [at, 0];
    else if (following++ < 2 && at - last < 400) last = at;
  }
  return last;
}

/** Only a header passes its path. */
function outlineAnyFile(
  structure: Structure,
  guard: GuardBlock | undefined,
  path: string | undefined,
): Outline {
  const outline: Outline = Object.assign(
    findIncludes(structure, guard?.define),
    findMarkers(structure.text, path !== undefined),
  );
  const pragmas = findPragmas(structure, guard?.block);
  if (pragmas.length) outline.pragmas = pragmas;
  const externalGuards = findExternalGuards(structure, guard?.block);
  if (externalGuards.length) outline.externalGuards = externalGuards;
  const guardTests = findGuardTests(structure, guard?.block, externalGuards);
  if (guardTests.length) outline.guardTests = guardTests;
  const references = headersReadBy(structure);
  if (references.length) outline.references = references;
  outline.generated = whyGenerated(structure, guard, path);
  return outline;
}

const MAX_COMMENT = 1000;

function describeGuard(structure: Structure, main: GuardBlock, guards: Guards, pragmas: Pragma[]): Guard {
  const { text, directives } = structure;
  const { block, macro, fault, reentry, valued } = main;
  const opening = directiveAt(structure, block.open);
  const { line, column } = positionFinder(text)(macro.start);
  const at = { start: macro.start, end: macro.end, line, column };
  const guard: Guard = { name: macro.text, at, open: spanOf(opening), fault, reentry, valued };

  const define = directives[main.define ?? -1];
  const [defined] = define ? argumentsOf(text, define, 1) : [];
  if (define && defined)
    guard.define = { start: define.start, end: define.end, name: defined.text, at: spanOf(defined) };
  const close = directives[block.close];
  if (close) {
    const comment = text.slice(close.rest, Math.min(close.end, close.rest + MAX_COMMENT));
    guard.close = { start: close.start, end: close.end, rest: close.rest, comment };
  }
  if (reentry === 'late') guard.languageTest = languageTestAround(structure, main);
  if (guards.repeat) guard.repeat = spanOf(guards.repeat.macro);
  if (fault === 'junk') guard.junk = junkOf(text, opening, macro);
  const outside = findOutside(structure, main, guards.sections, pragmas);
  if (outside.anything) Object.assign(guard, { outside, straddle: findStraddle(structure, main) });
  return guard;
}

function junkOf(text: string, opening: Directive, macro: Span): Guard['junk'] {
  const end = argumentsOf(text, opening).at(-1)?.end ?? macro.end;
  return { written: text.slice(macro.start, Math.min(end, macro.start + MAX_COMMENT)), end };
}
