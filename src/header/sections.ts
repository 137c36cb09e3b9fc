import type { Directive } from '../source/directives.js';
import { isInclude } from '../source/directives.js';
import { spanOf, type Span } from '../source/text.js';
import type { Token } from '../source/tokens.js';
import { argumentsOf, macroOf } from '../source/tokens.js';
import type { Block, Structure } from './blocks.js';
import { directiveAt, hasCodeBetween, hasDirectiveBetween, isConditional, isDisabled } from './blocks.js';
import type { Condition } from './condition.js';
import { conditionOf } from './condition.js';
import { endsLikeGuard } from './guard-names.js';

/** Finds the blocks that run while a macro is undefined, and define it. */

export type Fault = 'mismatch' | 'undefined' | 'inverted' | 'junk' | 'unclosed' | 'repeated';

/** How a working guard still lets the compiler see something on a second inclusion. */
export type Reentry = 'else' | 'condition' | 'nested' | 'late';

export interface GuardBlock {
  block: Block;
  macro: Token;
  /** The index of the `#define`. */
  define?: number;
  fault?: Fault;
  reentry?: Reentry;
  /** The macro has a value that someone may want, such as a version. */
  valued?: boolean;
}

/** A self-iteration test, a language test and a feature test may each lie around a guard. */
export const MAX_WRAPPERS = 3;

export function sectionsIn(
  structure: Structure,
  blocks: Block[],
  depth: number,
  found: GuardBlock[] = [],
): GuardBlock[] {
  for (const block of blocks) {
    const section = asSection(structure, block);
    if (section && !(depth < MAX_WRAPPERS && wrapsGuard(structure, section, depth)))
      found.push(depth ? { ...section, reentry: 'nested' } : section);
    else if (depth < MAX_WRAPPERS && (block.branches.length || !isDisabled(structure, block)))
      sectionsIn(structure, block.children, depth + 1, found);
  }
  return found;
}

/** A feature test is no section just because the guarded code within it supplies the feature. */
function wrapsGuard(
  structure: Structure,
  { block, macro, define = 0, reentry }: GuardBlock,
  depth: number,
): boolean {
  if (reentry !== 'late' || endsLikeGuard(macro.text)) return false;
  return sectionsIn(structure, block.children, depth + 1).some(
    (inner) => endsLikeGuard(inner.macro.text) && inner.block.open < define && define < inner.block.close,
  );
}

/** A block that runs while a macro is undefined, and defines it. */
export function asSection(structure: Structure, block: Block): GuardBlock | undefined {
  const condition = conditionOf(structure.text, directiveAt(structure, block.open));
  const [firstBranch, secondBranch] = block.branches;
  for (const { macro, negated } of condition.tests.slice(0, 8)) {
    // `#ifdef G`, `#else`, `#define G` is a guard written backwards.
    if (!negated && (firstBranch === undefined || condition.compound)) continue;
    const from = negated ? block.open : (firstBranch ?? block.open);
    const define = findDefine(
      structure,
      macro.text,
      from,
      (negated ? firstBranch : secondBranch) ?? block.close,
    );
    if (define === undefined) continue;
    const [name, ...value] = argumentsOf(structure.text, directiveAt(structure, define), 8);
    if (value[0]?.text === '(' && value[0].start === name?.end) continue;
    const section: GuardBlock = { block, macro, define };
    if (condition.junk.length || macro.kind !== 'word') section.fault = 'junk';
    else if (!isToken(value, macro.text)) section.valued = true;
    section.reentry = reentryOf(structure, block, condition, define);
    return section;
  }
  return undefined;
}

function findDefine(structure: Structure, macro: string, after: number, before: number): number | undefined {
  for (let index = after + 1; index < before; index++) {
    const directive = directiveAt(structure, index);
    if (directive.name === 'define' && macroOf(structure.text, directive) === macro) return index;
  }
  return undefined;
}

/** A value that only says "defined". */
export function isToken(value: Token[], macro: string): boolean {
  const written = value.reduce((joined, { text }) => joined + text, '');
  return ['', '1', '(1)', 'true', 'TRUE', ';', '__FILE__', macro].includes(written);
}

function reentryOf(
  structure: Structure,
  block: Block,
  condition: Condition,
  define: number,
): Reentry | undefined {
  if (condition.compound) return 'condition';
  if (block.branches.length) return 'else';
  const isConditional = block.children.some(({ open, close }) => open < define && define < close);
  return isConditional || hasDirectiveBetween(structure, block.open, define, isInclude) ? 'late' : undefined;
}

function isSubstantial({ name }: Directive): boolean {
  return name === 'define' || name === 'include';
}

export function hasBody(structure: Structure, { block, define }: GuardBlock): boolean {
  return (
    hasDirectiveBetween(
      structure,
      block.open,
      block.close,
      (each, at) => at !== define && isSubstantial(each),
    ) || hasCodeBetween(structure, block.open, block.close)
  );
}

/** The macro that a file's only block asks to be undefined, if the one line below the block defines it. */
export function guardDefinedBelow(
  structure: Structure,
  { open, close, branches }: Block,
): string | undefined {
  const { text, directives } = structure;
  const last = directives[close + 1];
  if (open > 0 || branches.length || last?.name !== 'define' || close + 2 < directives.length)
    return undefined;
  const { tests, compound } = conditionOf(text, directiveAt(structure, open));
  const macro = macroOf(text, last);
  return !compound && tests[0]?.negated && tests[0].macro.text === macro ? macro : undefined;
}

/** Its other branches may complain of a second inclusion or of a rival header, but provide nothing. */
export function hasOneWorkingBranch(
  structure: Structure,
  { branches: [second], close }: Block,
  define: number,
): boolean {
  const provides = (each: Directive): boolean =>
    !isConditional(each) && !['error', 'warning'].includes(each.name);
  return (
    second === undefined ||
    (define < second &&
      !hasCodeBetween(structure, second, close) &&
      !hasDirectiveBetween(structure, second, close, provides))
  );
}

/** No code lies outside the block. */
export function holdsAllCode(structure: Structure, { open, close }: Block): boolean {
  return (
    !hasCodeBetween(structure, -1, open) && !hasCodeBetween(structure, close, structure.directives.length)
  );
}

/** Neither code nor a directive of those names lies outside the block. */
export function holdsEverything(structure: Structure, block: Block, names = ['define']): boolean {
  const counts = ({ name }: Directive): boolean => names.includes(name);
  return (
    !hasDirectiveBetween(structure, -1, block.open, counts) &&
    !hasDirectiveBetween(structure, block.close, structure.directives.length, counts) &&
    holdsAllCode(structure, block)
  );
}

/** The test of `__cplusplus` that the block's only `#define` has slipped under, so that the other language has no guard. */
export function languageTestAround(
  structure: Structure,
  { block, macro, define = 0 }: GuardBlock,
): Span | undefined {
  const inner = block.children.find(({ open, close }) => open < define && define < close);
  if (!inner) return undefined;
  const test = directiveAt(structure, inner.open);
  const { tests, compound } = conditionOf(structure.text, test);
  const isSlip =
    !compound &&
    tests[0]?.macro.text === '__cplusplus' &&
    !hasDirectiveBetween(structure, block.open, block.close, ({ name }) => name === 'error') &&
    findDefine(structure, macro.text, define, structure.directives.length) === undefined &&
    hasCodeBetween(structure, inner.close, block.close);
  return isSlip ? spanOf(test) : undefined;
}
