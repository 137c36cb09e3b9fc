/** Finds the conditional that guards a file, or that was meant to. */
import { distance } from 'fastest-levenshtein';
import { best } from '../collections.js';
import { isInclude, type Directive } from '../source/directives.js';
import { argumentsOf, macroOf, type Token } from '../source/tokens.js';
import {
  directiveAt,
  hasCodeBetween,
  hasDirectiveBetween,
  isDisabled,
  type Block,
  type Structure,
} from './blocks.js';
import { conditionOf, type Condition } from './condition.js';
import {
  endsLikeGuard,
  isAutoconfName,
  isFeatureMacro,
  likenessToFile,
  looksLikeGuard,
  sharesWordWithPath,
} from './guard-names.js';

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

export interface Guards {
  main: GuardBlock | undefined;
  /** Every guarded section, the main one included. */
  sections: GuardBlock[];
  /** A later block that tests and defines the main guard again. */
  repeat: GuardBlock | undefined;
}

/** A self-iteration test, a language test and a feature test may each lie around a guard. */
const MAX_WRAPPERS = 3;

export function findGuards(structure: Structure, path: string): Guards {
  const sections = sectionsIn(structure, structure.top, 0);
  const candidates = sections.filter((section) => guardsFile(structure, section, path));
  if (arePasted(sections, candidates, path)) return { main: undefined, sections, repeat: undefined };
  let main = candidates.length > 1 ? best(candidates, (section) => rank(section, path)) : candidates[0];
  if (!main || main.block.parent) {
    main = findMiswritten(structure, path, main !== undefined) ?? main;
  }
  if (!main) return { main, sections, repeat: undefined };
  const repeat = main.fault ? undefined : findRepeat(structure, main, sections);
  if (main.block.close === structure.directives.length) main.fault = 'unclosed';
  else if (repeat) main.fault = 'repeated';
  return { main, sections, repeat };
}

/** Several headers in one file each bring their guard, and none of those is the file's. */
function arePasted(sections: GuardBlock[], candidates: GuardBlock[], path: string): boolean {
  const [first] = candidates;
  if (!first) return false;
  const siblings = sections.filter(
    ({ block, macro, valued }) => block.parent === first.block.parent && !valued && endsLikeGuard(macro.text),
  );
  return (
    new Set(siblings.map(({ macro }) => macro.text)).size > 1 &&
    (candidates.length > 1 || first.block.parent !== undefined) &&
    candidates.every((each) => siblings.includes(each)) &&
    siblings.every(({ fault, macro }) => !fault && !likenessToFile(macro.text, path))
  );
}

function sectionsIn(
  structure: Structure,
  blocks: Block[],
  depth: number,
  found: GuardBlock[] = [],
): GuardBlock[] {
  for (const block of blocks) {
    const section = asSection(structure, block);
    if (section) found.push(depth ? { ...section, reentry: 'nested' } : section);
    else if (depth < MAX_WRAPPERS && (block.branches.length || !isDisabled(structure, block)))
      sectionsIn(structure, block.children, depth + 1, found);
  }
  return found;
}

/** A block that runs while a macro is undefined, and defines it. */
function asSection(structure: Structure, block: Block): GuardBlock | undefined {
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
function isToken(value: Token[], macro: string): boolean {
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

/** No code lies outside the block. */
function holdsAllCode(structure: Structure, { open, close }: Block): boolean {
  return (
    !hasCodeBetween(structure, -1, open) && !hasCodeBetween(structure, close, structure.directives.length)
  );
}

function holdsEverything(structure: Structure, block: Block): boolean {
  const defines = ({ name }: Directive): boolean => name === 'define';
  return (
    holdsAllCode(structure, block) &&
    !hasDirectiveBetween(structure, -1, block.open, defines) &&
    !hasDirectiveBetween(structure, block.close, structure.directives.length, defines)
  );
}

/** The block comes before all code, and holds most of the text from there on. */
function dominates(structure: Structure, { open, close }: Block): boolean {
  const { start } = directiveAt(structure, open);
  const end = structure.directives[close]?.end ?? structure.text.length;
  return end - start > structure.text.length - end && !hasCodeBetween(structure, -1, open);
}

/** Tells the file's guard from a default value, and from the guard of one typedef among many. */
function guardsFile(structure: Structure, section: GuardBlock, path: string): boolean {
  const { block, macro, define = 0, valued, fault } = section;
  const name = macro.text;
  if (fault === 'junk' && holdsAllCode(structure, block)) return true;
  const isTextbook =
    !valued && !block.parent && looksLikeGuard(name) && !hasCodeBetween(structure, -1, block.open);
  if (isTextbook && hasBody(structure, section)) return true;
  if (isFeatureMacro(name) && !looksLikeGuard(name)) return false;
  const likeness = likenessToFile(name, path);
  const isDated = likeness > 0 && /\d{4}/.test(name);
  const isNamed = looksLikeGuard(name) || likeness === 2 || isDated;
  if (!hasBody(structure, section)) {
    const isFirst = !hasCodeBetween(structure, -1, block.open);
    if (valued || block.parent) return false;
    return holdsEverything(structure, block) ? isNamed : isFirst && likeness === 2 && looksLikeGuard(name);
  }
  if (valued) return looksLikeGuard(name) && (likeness > 0 || holdsAllCode(structure, block));
  if (isNamed && likeness > 0) return true;
  if (block.parent) return isNamed && !hasCodeBetween(structure, block.parent.open, block.open);
  if (isNamed) return !hasCodeBetween(structure, -1, block.open) || isLargest(structure, block);
  // An unremarkable name counts only where a guard would stand. Before includes alone, it is a setting for them.
  const defines = (each: Directive, at: number): boolean => each.name === 'define' && at !== define;
  const declares =
    hasCodeBetween(structure, block.open, block.close) ||
    hasDirectiveBetween(structure, block.open, block.close, defines);
  if (!declares && !sharesWordWithPath(name, path)) return false;
  const definesAtOnce = !hasDirectiveBetween(structure, block.open, define, ({ name }) => name === 'define');
  return (
    definesAtOnce && (holdsEverything(structure, block) || (!section.reentry && dominates(structure, block)))
  );
}

function isLargest(structure: Structure, { open, close }: Block): boolean {
  const end = structure.directives[close]?.end ?? structure.text.length;
  return end - directiveAt(structure, open).start > structure.text.length / 2;
}

function rank({ macro, block, reentry }: GuardBlock, path: string): number {
  const looks = looksLikeGuard(macro.text) ? 4 : 0;
  return looks + 2 * likenessToFile(macro.text, path) + (block.parent ? 0 : 1) + (reentry ? 0 : 0.5);
}

function findRepeat(structure: Structure, main: GuardBlock, sections: GuardBlock[]): GuardBlock | undefined {
  const name = main.macro.text;
  if (main.reentry) return undefined;
  const inner = main.block.children.filter(
    (block) => macroOf(structure.text, directiveAt(structure, block.open)) === name,
  );
  const repeat = [...sectionsIn(structure, inner, 0), ...sections].find(
    (other) =>
      other.macro.text === name && other.block.open > (main.define ?? 0) && !other.block.branches.length,
  );
  const undefines = (each: Directive): boolean =>
    each.name === 'undef' && macroOf(structure.text, each) === name;
  const isDead = repeat && !hasDirectiveBetween(structure, main.block.open, repeat.block.open, undefines);
  return isDead && repeat.reentry !== 'condition' ? repeat : undefined;
}

/** A block around all the code that is spelled almost, but not quite, as a guard. */
function findMiswritten(structure: Structure, path: string, hasInnerGuard: boolean): GuardBlock | undefined {
  const block = best(structure.top, ({ open, close }) => {
    return (structure.directives[close]?.end ?? structure.text.length) - directiveAt(structure, open).start;
  });
  if (!block || block.branches.length || !holdsAllCode(structure, block)) return undefined;
  const { tests, compound } = conditionOf(structure.text, directiveAt(structure, block.open));
  if (!tests[0] || compound || asSection(structure, block)) return undefined;
  const { macro, negated } = tests[0];
  const isNamed = (name: string): boolean => endsLikeGuard(name) || likenessToFile(name, path) === 2;

  const { define, defined } = openingDefine(structure, block);
  if (!negated) {
    const isInverted =
      defined === macro.text && (isNamed(defined) || hasBody(structure, { block, macro, define }));
    return isInverted ? { block, macro, define, fault: 'inverted' } : undefined;
  }
  if (defined !== undefined && !isAutoconfName(macro.text)) {
    const apart = distance(macro.text.slice(-200), defined.slice(-200));
    const isTypo = apart <= Math.max(2, macro.text.length / 4) && (isNamed(macro.text) || isNamed(defined));
    if (isTypo || (endsLikeGuard(macro.text) && endsLikeGuard(defined))) {
      return { block, macro, define, fault: 'mismatch' };
    }
  }
  const declares =
    hasCodeBetween(structure, block.open, block.close) ||
    hasDirectiveBetween(structure, block.open, block.close, ({ name }) => name === 'define');
  const wasMeant = endsLikeGuard(macro.text) || (looksLikeGuard(macro.text) && isNamed(macro.text));
  return wasMeant && declares && !hasInnerGuard ? { block, macro, fault: 'undefined' } : undefined;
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
