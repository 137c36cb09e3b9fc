/** Reads from an unguarded file itself whether it is unguarded on purpose. */
import { isInclude, type Directive } from '../source/directives.js';
import { hasCodeBefore, macroOf } from '../source/tokens.js';
import { blockAround, directiveAt, hasDirectiveBetween, isConditional, type Block } from './blocks.js';
import { macrosWhose, type Body } from './body.js';
import { conditionOf } from './condition.js';
import { callsOutsideFunction, isFragment } from './fragment.js';
import { isPredefined } from './guard-names.js';
import { expandsForItsUser, listsBareMacros, listsMacroCalls } from './macro-lists.js';
import { whyNotC } from './not-c.js';
import { switchesOf, togglesItself } from './outside.js';
import { saysSo } from './says-unguarded.js';
import { holdsAllCode } from './sections.js';
import {
  definesGuardLast,
  guardsAllItsCode,
  guardsEachSection,
  guardsItsBranch,
  testsItsProduct,
} from './self-protection.js';

export interface Intent {
  kind:
    | 'not-c'
    | 'empty'
    | 'forwarding'
    | 'objective-c'
    | 'once-only'
    | 'self-protecting'
    | 'template'
    | 'multi-include'
    | 'doubtful';
  /** Completes "the header ...". */
  reason: string;
}

type Evidence = (body: Body) => string | false | undefined;

/** In order of precedence. A `doubtful` header is still reported, but its fix is held. */
const EVIDENCE: [Intent['kind'], Evidence][] = [
  ['objective-c', isObjectiveC],
  ['once-only', refusesSecondInclusion],
  ['empty', refusesAnyInclusion],
  ['multi-include', pushesOrPops],
  ['empty', isEmpty],
  ['forwarding', onlyForwards],
  ['self-protecting', testsItsProduct],
  ['self-protecting', guardsAllItsCode],
  ['self-protecting', definesGuardLast],
  ['multi-include', guardsEachSection],
  ['multi-include', guardsItsBranch],
  ['multi-include', saysSo],
  ['multi-include', isSingleHeaderLibrary],
  ['multi-include', iteratesOverItself],
  ['multi-include', isReadPerTarget],
  ['multi-include', listsMacroCalls],
  ['multi-include', listsBareMacros],
  ['not-c', whyNotC],
  ['multi-include', isFragment],
  ['multi-include', consumesParameters],
  ['multi-include', onlyUndefines],
  ['multi-include', redefinesItsMacros],
  ['doubtful', undefinesOthersMacros],
  ['doubtful', requiresParameters],
  ['doubtful', computesIncludes],
  ['doubtful', callsOutsideFunction],
  ['doubtful', expandsForItsUser],
];

export function findIntent(body: Body): Intent | undefined {
  for (const [kind, evidence] of EVIDENCE) {
    const reason = evidence(body);
    if (reason) return { kind, reason };
  }
  return undefined;
}

function has({ structure }: Body, name: string): boolean {
  return structure.directives.some((directive) => directive.name === name);
}

/** `#import` reads a file once, whatever it holds. */
function isObjectiveC(body: Body): string | false {
  const imports = ({ name, rest, end }: Directive): boolean =>
    name === 'import' && /\.h[">]/.test(body.structure.text.slice(rest, end));
  const [block] = body.structure.top;
  const isWhollyInside = block && !block.branches.length && holdsAllCode(body.structure, block);
  // One that asks for the language around only a part is read by C and C++ too.
  if (body.history.has('__OBJC__') && !isWhollyInside) return false;
  return (body.hasObjectiveC || body.structure.directives.some(imports)) && 'is Objective-C';
}

/** The macros whose being defined (or undefined) leads straight to an `#error`. */
function fatalTests({ structure }: Body, whenUndefined: boolean): string[] {
  const stops = ({ open, branches, close }: Block): boolean =>
    hasDirectiveBetween(
      structure,
      open,
      Math.min(branches[0] ?? close, open + 3),
      ({ name }) => name === 'error',
    );
  const comparesValues = ({ open }: Block): boolean => {
    const { rest, end } = directiveAt(structure, open);
    return !whenUndefined && /^(?![^/]*defined)[^/]*([<>]|[!=]=)/.test(structure.text.slice(rest, end));
  };
  return [...structure.blocks.values()]
    .filter((block) => stops(block) && !comparesValues(block))
    .flatMap(({ open }) => conditionOf(structure.text, directiveAt(structure, open)).tests)
    .filter(({ negated }) => negated === whenUndefined)
    .map(({ macro }) => macro.text);
}

/** A guard would turn the deliberate error into silence. */
function refusesSecondInclusion(body: Body): string | false {
  const isOwn = (macro: string): boolean => /^t+d/.test(body.history.get(macro) ?? '');
  return fatalTests(body, false).some(isOwn) && 'stops a second inclusion with #error';
}

function refusesAnyInclusion({ structure }: Body): string | false {
  const stops = ({ name }: Directive, at: number): boolean => name === 'error' && !blockAround(structure, at);
  return structure.directives.some(stops) && 'stops every inclusion with #error';
}

/** One half of a pair changes the compiler's state for the code that follows, each time. */
function pushesOrPops({ pragmas, outer, history }: Body): string | false {
  const count = (pattern: RegExp): number => pragmas.filter((pragma) => pattern.test(pragma)).length;
  const pushes = count(/\bpush(_macro|_options)?\b/);
  const pops = count(/\bpop(_macro|_options)?\b/);
  if ((pushes === 0) !== (pops === 0)) return `${pushes ? 'pushes' : 'pops'} compiler state with a pragma`;
  const setsState = count(/^(pack|warning|(GCC|clang) (diagnostic|visibility)|options?)\b/) > 0;
  const defines = [...history.values()].some((events) => events.includes('d'));
  return setsState && !outer.length && !defines && 'only sets compiler state with pragmas';
}

function isPassive(directive: Directive): boolean {
  return (
    isConditional(directive) || ['', 'error', 'warning', 'pragma', 'line', 'ident'].includes(directive.name)
  );
}

function isEmpty({ outer, live }: Body): string | false {
  return !outer.length && live.every(isPassive) && 'declares nothing';
}

/** The headers that it includes protect themselves. It may pass them macros, which it undefines again. */
function onlyForwards({ declares, outer, imbalance, live, history }: Body): string | false {
  const onlyImports = /^((import|using namespace) [^;]+ ; ?)+$/.test(
    outer
      .slice(0, 200)
      .map(({ text }) => text)
      .join(' '),
  );
  const leavesNoMacro = [...history.values()].every((events) => /^t*(du)?$/.test(events));
  const isPlain = live.every(
    (each) => isPassive(each) || isInclude(each) || each.name === 'define' || each.name === 'undef',
  );
  return (
    (!declares || onlyImports) &&
    imbalance === 0 &&
    isPlain &&
    leavesNoMacro &&
    live.some(isInclude) &&
    'only includes other headers'
  );
}

/** Preprocessor libraries include a file once per value of a counter. */
function iteratesOverItself(body: Body): string | false {
  const isCounter = (macro: string): boolean => /_IS_(ITERATING|SELFISH)$|_ITERATION(_DEPTH)?$/.test(macro);
  const iterates = macrosWhose(body, /t/).some(isCounter) || body.structure.text.includes('_PP_ITERATION()');
  return iterates && 'is read once per step of a preprocessor iteration';
}

function isReadPerTarget({ structure }: Body): string | false {
  return (
    structure.top.some((block) => togglesItself(structure, block)) &&
    'flips its own test, to be read once for each target'
  );
}

/** Its user includes it once for the declarations, and again for the function bodies. */
function isSingleHeaderLibrary({ structure }: Body): string | false {
  const [macro] = structure.top.flatMap((block) => switchesOf(structure, block));
  return macro !== undefined && `is a single-header library, with its implementation under ${macro}`;
}

/** `#ifdef min`, `#undef min`, `#endif`, above some code, gets another header's macro out of the way. */
function clearedMacros({ structure, history, usedThenUndefined }: Body): Set<string> {
  const { text, directives, blocks } = structure;
  const cleared = new Set<string>();
  let end = directives.length;
  while (end > 0 && !hasCodeBefore(structure, end)) end--;
  for (let at = 0; at < end; at++) {
    const directive = directiveAt(structure, at);
    const macro =
      directive.name === 'undef' && blocks.get(at - 1)?.close === at + 1 && macroOf(text, directive);
    if (macro && history.get(macro) === 'tu' && !usedThenUndefined.has(macro)) cleared.add(macro);
  }
  return cleared;
}

/** Undefining what the user passed in makes room for the next set of values. */
function consumesParameters(body: Body): string | false {
  const required = new Set(fatalTests(body, true));
  const cleared = clearedMacros(body);
  const definesAny = has(body, 'define');
  const steers = (macro: string): boolean =>
    body.outer.length > 0 ||
    (!isPredefined(macro) && /^t[tu]*$/.test(body.history.get(macro) ?? '') && definesAny);
  const [tested] = macrosWhose(body, /^t[td]*u[tu]*$/).filter(
    (macro) => required.has(macro) || (steers(macro) && !cleared.has(macro)),
  );
  const [passed] = macrosWhose(body, /^u+$/).filter((macro) => body.usedThenUndefined.has(macro));
  const parameter = tested ?? passed;
  return parameter !== undefined && `takes ${parameter} as a parameter and undefines it`;
}

/** The closing half of a pair: it clears what its partner defined. */
function onlyUndefines(body: Body): string | false {
  return !body.outer.length && has(body, 'undef') && !has(body, 'define') && 'only undefines macros';
}

const MAX_OVERRIDES = 4;

/** Whether a macro is undefined only for some platforms or compilers. */
function isPlatformOverride({ structure }: Body, macro: string): boolean {
  const { text, directives } = structure;
  const isForPlatform = (block: Block | undefined): boolean =>
    block !== undefined &&
    (conditionOf(text, directiveAt(structure, block.open)).tests.some((test) =>
      isPredefined(test.macro.text),
    ) ||
      isForPlatform(block.parent));
  return directives.every(
    (each, at) =>
      each.name !== 'undef' || macroOf(text, each) !== macro || isForPlatform(blockAround(structure, at)),
  );
}

/** Like `assert.h`, it starts its macros afresh each time. One override among other things is not that. */
function redefinesItsMacros(body: Body): string | false {
  const afresh = macrosWhose(body, /^t*u[tu]*d/);
  const plain = macrosWhose(body, /^d[td]*$/);
  const [first] = afresh;
  if (first === undefined || afresh.length < plain.length) return false;
  const isOverride =
    body.declares &&
    afresh.length <= MAX_OVERRIDES &&
    afresh.every((macro) => isPlatformOverride(body, macro));
  return !isOverride && `undefines and redefines ${first}`;
}

function undefinesOthersMacros(body: Body): string | false {
  const [macro] = macrosWhose(body, /^t*u/);
  return macro !== undefined && `undefines ${macro}, which it did not define`;
}

function requiresParameters(body: Body): string | false {
  const [macro] = fatalTests(body, true).filter((name) => !/_(H|HPP|INCLUDED)_*$|^__/.test(name));
  return macro !== undefined && `requires its user to define ${macro}`;
}

function computesIncludes({ structure: { text, directives } }: Body): string | false {
  const computed = directives.find((each) => each.name === 'include' && /^\w/.test(macroOf(text, each)));
  return computed !== undefined && `includes whatever ${macroOf(text, computed)} names`;
}
