/** What is opened and closed in the wrong place: a conditional anywhere, or a brace at the guard's edge. */
import { firstWhere } from '../collections.js';
import type { Directive } from '../source/directives.js';
import { spanOf, type Span } from '../source/text.js';
import { macroOf, type Token } from '../source/tokens.js';
import {
  blockAround,
  directiveAt,
  hasCodeBetween,
  hasDirectiveBetween,
  isConditional,
  type Structure,
} from './blocks.js';
import { LINKAGE, visitCode } from './brackets.js';
import { macroNamedBy } from './closing-comment.js';
import { conditionOf, type MacroTest } from './condition.js';
import type { GuardBlock } from './sections.js';

export interface Unpaired {
  at: Span;
  /** The directive's name. An `#if` lacks its `#endif`; the others lack their `#if`. */
  name: string;
  /** It is the guard's closing line once more, so no `#if` has been lost. */
  isDoubled: boolean;
  /** The conditional within that has taken the `#endif` whose comment names the guard. */
  taker?: Span;
}

export function findUnpaired(structure: Structure, guard: GuardBlock | undefined): Unpaired | undefined {
  const { text, directives, top, stray } = structure;
  const last = top.at(-1);
  const index = stray ?? (last?.close === directives.length ? last.open : undefined);
  if (index === undefined) return undefined;
  const closesGuard = (at: number): boolean => {
    const { name, rest, end } = directiveAt(structure, at);
    return name === 'endif' && macroNamedBy(text.slice(rest, end)) === guard?.macro.text;
  };
  const isDoubled =
    guard?.block.close === index - 1 &&
    index === directives.length - 1 &&
    !hasCodeBetween(structure, index - 1, index) &&
    [index - 1, index].every(closesGuard);
  const unpaired = directiveAt(structure, index);
  const taker = guard?.block.children.find(({ close }) => close < directives.length && closesGuard(close));
  return {
    at: spanOf(unpaired),
    name: unpaired.name,
    isDoubled,
    taker: taker && spanOf(directiveAt(structure, taker.open)),
  };
}

/** A brace whose partner lies on the other side of the guard's edge. */
export interface Straddle {
  /** The one outside the guard. */
  at: Span;
  written: string;
  /** Nothing stands outside but such brackets, and conditionals around them. */
  isAlone: boolean;
}

/** As `__BEGIN_DECLS` or `EXTERN_C_END`. */
const SCOPE_MACRO = /^(?=[A-Z\d_]+$)(?=.*(?:DECL|EXTERN|NAMESPACE|LINKAGE))(?:.*_)?(BEGIN|END)(?:_|$)/;

function changeAt({ kind, text }: Token): number {
  const mark = kind === 'word' ? SCOPE_MACRO.exec(text)?.[1] : text;
  return mark === '{' || mark === 'BEGIN' ? 1 : mark === '}' || mark === 'END' ? -1 : 0;
}

/** It stands in a conditional that the file itself turns off, by defining or undefining the macro. */
function isReadOnce(structure: Structure, token: Token): boolean {
  const { text, directives } = structure;
  const next = firstWhere(directives, ({ start }) => start > token.start);
  const isTurnedOff = ({ macro, negated }: MacroTest): boolean =>
    directives.some(
      (each) => each.name === (negated ? 'define' : 'undef') && macroOf(text, each) === macro.text,
    );
  for (let block = blockAround(structure, next - 0.5); block; block = block.parent) {
    const { tests, compound } = conditionOf(text, directiveAt(structure, block.open));
    if (!compound && next <= (block.branches[0] ?? block.close) && tests.some(isTurnedOff)) return true;
  }
  return false;
}

/** A second inclusion then sees one brace without the other. The file as a whole has to be in balance. */
export function findStraddle(structure: Structure, { block }: GuardBlock): Straddle | undefined {
  const { open, close } = block;
  const [otherwise] = block.branches;
  const end = structure.directives.length;
  if (!hasCodeBetween(structure, -1, open) && !hasCodeBetween(structure, close, end)) return undefined;
  const depths = new Map<number | undefined, number>();
  /** The last bracket that opens before the guard, and the last that closes after it. */
  let before: Token | undefined;
  let after: Token | undefined;
  let declarations = 0;
  const total = visitCode(structure, 0, {
    token(token, depth) {
      const change = changeAt(token);
      const [isBefore, isAfter] = [!depths.has(open), depths.has(close)];
      if (change > 0 && isBefore) before = token;
      if (change < 0 && isAfter) after = token;
      if ((isBefore || isAfter) && !change && !LINKAGE.has(token.text)) declarations++;
      return depth + change;
    },
    directive(index, depth) {
      if (index === open || index === otherwise || index === close) depths.set(index, depth);
    },
    // The `#else` of `#ifdef __cplusplus` has no brace, and must not hide the one above it.
    choose: (start, earlier, later) =>
      Math.abs(earlier - start) > Math.abs(later - start) ? earlier : later,
  });
  const [atOpen, atElse, atClose] = [open, otherwise, close].map((index) => depths.get(index));
  if (atOpen === undefined || atClose === undefined) return undefined;
  // What the first inclusion opens in the block, and a later one does not.
  const inside = atElse === undefined ? atClose - atOpen : atElse - atClose;
  const token = inside > 0 ? after : before;
  if (total !== 0 || inside === 0 || !token || isReadOnce(structure, token)) return undefined;
  const isOther = (each: Directive): boolean => !isConditional(each);
  return {
    at: { start: token.start, end: token.end },
    written: token.text,
    isAlone:
      !declarations &&
      !hasDirectiveBetween(structure, -1, open, isOther) &&
      !hasDirectiveBetween(structure, close, end, isOther),
  };
}
