/** Pairs each `#if` with its branches and its `#endif`. */
import { firstWhere } from '../collections.js';
import { GuardlintError } from '../errors.js';
import type { Directive, Scan } from '../source/directives.js';
import { MAX_NESTING } from '../source/limits.js';
import { argumentsOf, hasCodeBefore, macroOf } from '../source/tokens.js';

/** A conditional, as indexes into the directives. */
export interface Block {
  open: number;
  /** Each `#elif` and `#else`. */
  branches: number[];
  /** One past the last directive when there is no `#endif`. */
  close: number;
  parent: Block | undefined;
  children: Block[];
}

export interface Structure extends Scan {
  /** The outermost conditionals. */
  top: Block[];
  /** Every conditional, by the index of its opening directive. */
  blocks: Map<number, Block>;
  /** The first `#endif` or `#else` that belongs to none. */
  stray: number | undefined;
}

export function opensBlock({ name }: Directive): boolean {
  return name === 'if' || name === 'ifdef' || name === 'ifndef';
}

export function opensBranch({ name }: Directive): boolean {
  return name === 'else' || name === 'elif' || name === 'elifdef' || name === 'elifndef';
}

export function isConditional(directive: Directive): boolean {
  return opensBlock(directive) || opensBranch(directive) || directive.name === 'endif';
}

export function structureOf({ text, directives }: Scan): Structure {
  const top: Block[] = [];
  const blocks = new Map<number, Block>();
  const open: Block[] = [];
  let stray: number | undefined;
  directives.forEach((directive, index) => {
    if (directive.name === 'define') return;
    const parent = open.at(-1);
    if (opensBlock(directive)) {
      const block: Block = { open: index, branches: [], close: directives.length, parent, children: [] };
      (parent?.children ?? top).push(block);
      blocks.set(index, block);
      if (open.push(block) > MAX_NESTING) {
        throw new GuardlintError(`its conditionals nest deeper than the limit of ${MAX_NESTING}`);
      }
    } else if (parent && directive.name === 'endif') {
      parent.close = index;
      open.pop();
    } else if (parent && opensBranch(directive)) {
      parent.branches.push(index);
    } else if (isConditional(directive)) {
      stray ??= index;
    }
  });
  return { text, directives, top, blocks, stray };
}

export function directiveAt({ directives }: Scan, index: number): Directive {
  const directive = directives[index];
  if (!directive) throw new RangeError(`no directive ${index}`);
  return directive;
}

/** `#undef X` with `#ifdef X` next is an `#if 0` that editors do not grey out. */
export function disablesNextBlock({ text, directives }: Scan, index: number): boolean {
  const [undefine, test] = [directives[index], directives[index + 1]];
  return (
    undefine?.name === 'undef' && test?.name === 'ifdef' && macroOf(text, undefine) === macroOf(text, test)
  );
}

/** Whether the block's first branch is never read, as under `#if 0`. */
export function isDisabled(scan: Scan, block: Block): boolean {
  const opening = directiveAt(scan, block.open);
  if (opening.name !== 'if') return disablesNextBlock(scan, block.open - 1);
  const tokens = argumentsOf(scan.text, opening, 2);
  return tokens.length === 1 && tokens[0]?.text === '0';
}

/** Whether there is code between two directives. */
export function hasCodeBetween(scan: Scan, after: number, before: number): boolean {
  for (let index = after + 1; index <= before; index++) if (hasCodeBefore(scan, index)) return true;
  return false;
}

/** Whether a directive between two others passes a test. */
export function hasDirectiveBetween(
  scan: Scan,
  after: number,
  before: number,
  test: (directive: Directive, index: number) => boolean,
): boolean {
  for (let index = after + 1; index < before; index++) if (test(directiveAt(scan, index), index)) return true;
  return false;
}

/** The block with the greatest opening index below `index`. */
function lastOpenedBefore(blocks: Block[], index: number): Block | undefined {
  return blocks[firstWhere(blocks, ({ open }) => open >= index) - 1];
}

/** The innermost conditional around a directive. */
export function blockAround({ top }: Pick<Structure, 'top'>, index: number): Block | undefined {
  let around: Block | undefined;
  for (;;) {
    const inner = lastOpenedBefore(around?.children ?? top, index);
    if (!inner || inner.close <= index) return around;
    around = inner;
  }
}

/** Whether each of two directives, given in order, lies in a conditional that the other is not in. */
export function areInSeparateBlocks(
  structure: Pick<Structure, 'top'>,
  first: number,
  second: number,
): boolean {
  const [one, other] = [blockAround(structure, first), blockAround(structure, second)];
  return one !== undefined && other !== undefined && one.close < second && other.open > first;
}

/** Whether two directives, given in order, lie in different branches of one conditional. */
export function areExclusive(structure: Pick<Structure, 'top'>, first: number, second: number): boolean {
  let block = blockAround(structure, second);
  while (block && block.open > first) block = block.parent;
  return block?.branches.some((branch) => first < branch && branch < second) ?? false;
}
