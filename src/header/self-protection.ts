/** Headers that have no guard of the usual form, but something that does its work. Each reason completes "the header ...". */
import { isInclude } from '../source/directives.js';
import { hasCodeBefore } from '../source/tokens.js';
import { blockAround, directiveAt, hasCodeBetween, hasDirectiveBetween, type Block } from './blocks.js';
import type { Body } from './body.js';
import { conditionOf } from './condition.js';
import { endsLikeGuard, isFeatureMacro } from './guard-names.js';
import { realSections } from './rereading.js';
import { guardDefinedBelow, hasOneWorkingBranch, holdsAllCode, holdsEverything } from './sections.js';

/** The macro that it exists to provide is no guard to rename, but it does a guard's work. A bare default does not count. */
export function testsItsProduct({ structure, history }: Body): string | false {
  const { text, directives, top } = structure;
  const block = top.at(-1);
  if (!block || block.branches.length || block.close !== directives.length - 1) return false;
  const [test] = conditionOf(text, directiveAt(structure, block.open)).tests;
  const macro = test?.negated ? test.macro.text : '';
  const isDefault = ({ open, close }: Block): boolean => close - open === 2;
  const isAlone =
    top.slice(0, -1).every(isDefault) &&
    block.open === 3 * (top.length - 1) &&
    !hasCodeBetween(structure, -1, block.open) &&
    !hasCodeBefore(structure, directives.length);
  const provides =
    hasDirectiveBetween(structure, block.open, block.close, isInclude) &&
    /^t+d/.test(history.get(macro) ?? '');
  return isAlone && provides && `is skipped once it has defined ${macro}`;
}

/** Whatever the macro's name or value, and whichever includes and conditionals stand around the block. */
export function guardsAllItsCode({ structure, sections, history }: Body): string | false {
  const section = sections.find(
    ({ block, macro, define = 0, fault }) =>
      !fault &&
      !isFeatureMacro(macro.text) &&
      hasOneWorkingBranch(structure, block, define) &&
      blockAround(structure, define) === block &&
      !conditionOf(structure.text, directiveAt(structure, block.open)).compound &&
      !history.get(macro.text)?.includes('u') &&
      hasCodeBetween(structure, block.open, block.close) &&
      holdsEverything(structure, block, ['define', 'undef']),
  );
  return section !== undefined && `is skipped once it has defined ${section.macro.text}`;
}

/** The `#define` stands below the `#endif`. That works as well, unless the header comes to include itself. */
export function definesGuardLast({ structure }: Body): string | false {
  const [block] = structure.top;
  const macro = block && holdsAllCode(structure, block) ? guardDefinedBelow(structure, block) : undefined;
  return macro !== undefined && `is skipped once it has defined ${macro}`;
}

/** A guard around the whole would keep a later inclusion from asking for one more. */
export function guardsEachSection(body: Body): string | false {
  const sections = realSections(body).map(({ block }) => block);
  if (sections.length < 2) return false;
  const { structure } = body;
  const gaps = [...sections, undefined].map(
    (block, at) => [sections[at - 1]?.close ?? -1, block?.open ?? structure.directives.length] as const,
  );
  return (
    !gaps.some(([after, before]) => hasCodeBetween(structure, after, before)) &&
    'has a guard for each of its sections'
  );
}

/** `#elif !defined G` guards the one branch that has code. The others forward to another header. */
export function guardsItsBranch({ structure, history }: Body): string | false {
  const { text, directives, top } = structure;
  const [block] = top;
  const last = block?.branches.at(-1);
  if (!block || last === undefined || block.open > 0 || block.close !== directives.length - 1) return false;
  const { tests, compound } = conditionOf(text, directiveAt(structure, last));
  const macro = tests[0]?.negated && !compound ? tests[0].macro.text : '';
  const isGuard = endsLikeGuard(macro) && /^td/.test(history.get(macro) ?? '');
  const hasOtherCode = hasCodeBetween(structure, -1, last) || hasCodeBefore(structure, directives.length);
  return isGuard && !hasOtherCode && `guards its own branch with ${macro}`;
}
