/** Finds a conditional that was meant to be the file's guard, and is none. */
import { distance } from 'fastest-levenshtein';
import { best } from '../collections.js';
import { isInclude, type Directive } from '../source/directives.js';
import { argumentsOf, macroOf } from '../source/tokens.js';
import type { Block, Structure } from './blocks.js';
import { directiveAt, hasCodeBetween, hasDirectiveBetween, isDisabled } from './blocks.js';
import { conditionOf } from './condition.js';
import {
  couldOnlyBeGuard,
  endsLikeGuard,
  isAutoconfName,
  isFeatureMacro,
  likenessToFile,
  looksLikeGuard,
} from './guard-names.js';
import { spellingOf } from './includes.js';
import { isPragmaOnce } from './pragmas.js';
import {
  asSection,
  guardDefinedBelow,
  hasBody,
  hasOneWorkingBranch,
  holdsAllCode,
  isToken,
  MAX_WRAPPERS,
  type GuardBlock,
} from './sections.js';

/** A block around the code that is spelled almost, but not quite, as a guard. */
export function findMiswritten(
  structure: Structure,
  path: string,
  hasInnerGuard: boolean,
): GuardBlock | undefined {
  const sizeOf = ({ open, close }: Block): number =>
    (structure.directives[close]?.end ?? structure.text.length) - directiveAt(structure, open).start;
  let block = best(structure.top, sizeOf);
  for (let depth = 0; block && depth <= MAX_WRAPPERS; depth++) {
    const holdsAll = holdsAllCode(structure, block);
    const found = asMiswritten(structure, block, path, hasInnerGuard);
    if (found && holdsAll && !depth) return found;
    if (found && isSure(structure, found, path, holdsAll))
      return depth ? { ...found, reentry: 'nested' } : found;
    if (hasInnerGuard || isDisabled(structure, block)) break;
    block = best(block.children, sizeOf);
  }
  return undefined;
}

function areAlike(tested: string, defined: string): boolean {
  return distance(tested.slice(-200), defined.slice(-200)) <= Math.max(2, tested.length / 4);
}

/**
 * Inside a feature test, a block may be about another header. So it takes a slip of the pen, or the file's own
 * name. With code around the block, such as `extern "C"`, it takes both.
 */
function isSure(
  structure: Structure,
  { macro, define, fault }: GuardBlock,
  path: string,
  holdsAll: boolean,
): boolean {
  const defined = define === undefined ? macro.text : macroOf(structure.text, directiveAt(structure, define));
  const isSlip = fault === 'mismatch' && looksLikeGuard(macro.text) && areAlike(macro.text, defined);
  const isOwn = [macro.text, defined].some((name) => endsLikeGuard(name) && likenessToFile(name, path) === 2);
  return holdsAll ? isSlip || isOwn : isSlip && isOwn;
}

function asMiswritten(
  structure: Structure,
  block: Block,
  path: string,
  hasInnerGuard: boolean,
): GuardBlock | undefined {
  if (guardDefinedBelow(structure, block) || !hasOneWorkingBranch(structure, block, block.open))
    return undefined;
  const { tests, compound } = conditionOf(structure.text, directiveAt(structure, block.open));
  if (!tests[0] || compound || asSection(structure, block)) return undefined;
  const { macro, negated } = tests[0];
  if (isFeatureMacro(macro.text) && !looksLikeGuard(macro.text)) return undefined;
  const isNamed = (name: string): boolean => endsLikeGuard(name) || likenessToFile(name, path) === 2;

  const { define, defined } = openingDefine(structure, block);
  // With an `#else` that complains, the block may well test a requirement. So it takes a slip of the pen.
  if (block.branches.length) {
    const isSlip = negated && defined !== undefined && isNamed(macro.text) && areAlike(macro.text, defined);
    return isSlip ? { block, macro, define, fault: 'mismatch', reentry: 'else' } : undefined;
  }
  if (!negated) {
    const isInverted =
      defined === macro.text && (isNamed(defined) || hasBody(structure, { block, macro, define }));
    return isInverted ? { block, macro, define, fault: 'inverted' } : undefined;
  }
  if (
    defined !== undefined &&
    !isAutoconfName(macro.text) &&
    (looksLikeGuard(defined) || !isFeatureMacro(defined))
  ) {
    const isTypo = areAlike(macro.text, defined) && (isNamed(macro.text) || isNamed(defined));
    if (isTypo || (endsLikeGuard(macro.text) && endsLikeGuard(defined))) {
      return { block, macro, define, fault: 'mismatch' };
    }
  }
  const declares =
    hasCodeBetween(structure, block.open, block.close) ||
    hasDirectiveBetween(structure, block.open, block.close, ({ name }) => /^(cmake|meson)?define/.test(name));
  const wasMeant =
    endsLikeGuard(macro.text) ||
    (looksLikeGuard(macro.text) && isNamed(macro.text)) ||
    couldOnlyBeGuard(macro.text, path);
  // Below a pragma, or around an include of it, another file's name asks whether that file has been read.
  const includesIt = (each: Directive): boolean =>
    isInclude(each) && likenessToFile(macro.text, spellingOf(structure.text, each)?.slice(1) ?? '') === 2;
  const isAboutOther = (): boolean =>
    likenessToFile(macro.text, path) < 2 &&
    (hasDirectiveBetween(structure, -1, block.open, (each) => isPragmaOnce(structure.text, each)) ||
      (block.close < structure.directives.length - 1 &&
        hasDirectiveBetween(structure, block.open, block.close, includesIt)));
  return wasMeant && declares && !hasInnerGuard && !isAboutOther()
    ? { block, macro, fault: 'undefined' }
    : undefined;
}

/** The block's first line, if it defines a macro as guards do. */
function openingDefine(structure: Structure, block: Block): { define?: number; defined?: string } {
  let index = block.open + 1;
  while (['', 'pragma'].includes(structure.directives[index]?.name ?? 'none')) index++;
  const directive = structure.directives[index];
  if (directive?.name !== 'define' || hasCodeBetween(structure, block.open, index)) return {};
  const [name, ...value] = argumentsOf(structure.text, directive, 8);
  return name && isToken(value, name.text) ? { define: index, defined: name.text } : {};
}
