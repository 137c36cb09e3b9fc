/** Follows the nesting of braces and parentheses through code and conditionals. */
import { matchEnd } from '../source/characters.js';
import { skipComment, skipTrivia } from '../source/skip.js';
import { gapBefore, tokenFrom, type Token } from '../source/tokens.js';
import { isDisabled, opensBlock, opensBranch, type Structure } from './blocks.js';

/** Opening and closing a linkage block declares nothing. */
export const LINKAGE = new Set(['extern', '"C"', '"C++"', '{', '}', ';']);

/** A linked stack, so that a conditional can save and restore it at no cost. */
interface Open {
  /** Brackets that are open, not counting `extern "C"`. */
  depth: number;
  outer: Open | undefined;
}

/** Visits code in the order a compiler might see it. `#if 0` is left out. */
export interface CodeVisitor<State> {
  token(token: Token, state: State): State;
  directive?(index: number, state: State): void;
  /** Which of two branches' states goes on after a conditional. By default the later one's. */
  choose?(before: State, earlier: State, later: State): State;
  /** Finds the next token of interest, for a visitor that does not need them all. */
  next?: (text: string, from: number, limit: number, state: State) => Token | undefined;
}

/**
 * Every branch of a conditional starts from the state before it, and the last one's state goes on.
 * So two branches that each open a function count as one opening.
 */
export function visitCode<State>(
  structure: Structure,
  initial: State,
  visitor: CodeVisitor<State>,
  last = structure.directives.length,
): State {
  const { text } = structure;
  const { next = tokenFrom } = visitor;
  const saved: { before: State; chosen: State }[] = [];
  let state = initial;
  for (let index = 0; index <= last; index++) {
    const { start, end } = gapBefore(structure, index);
    for (let token = next(text, start, end, state); token; token = next(text, token.end, end, state))
      state = visitor.token(token, state);
    const directive = structure.directives[index];
    if (!directive) break;
    visitor.directive?.(index, state);
    if (opensBranch(directive) || directive.name === 'endif') {
      const open = directive.name === 'endif' ? saved.pop() : saved.at(-1);
      if (!open) continue;
      open.chosen = visitor.choose ? visitor.choose(open.before, open.chosen, state) : state;
      state = directive.name === 'endif' ? open.chosen : open.before;
    } else if (opensBlock(directive)) {
      const block = structure.blocks.get(index);
      const skipsTo = block && isDisabled(structure, block) ? (block.branches[0] ?? block.close) : index;
      if (skipsTo !== block?.close) saved.push({ before: state, chosen: state });
      index = skipsTo;
    }
  }
  return state;
}

const MAX_DEPTH = 10_000;

/**
 * Finds the next literal or one of some marks. Words are most of a text, and passing over them is much faster.
 * It also stops at `#` and `%`, so that no search runs on past the next directive.
 */
export function marksFinder(marks: string): typeof tokenFrom {
  const significant = new RegExp(`[${marks}"'/#%]`, 'g');
  return (text, from, limit) => {
    for (let end; (end = matchEnd(significant, text, from)) > 0 && end <= limit;) {
      from = skipComment(text, end - 1);
      if (from < end) return tokenFrom(text, from, limit);
    }
    return undefined;
  };
}

const punctuationFrom = marksFinder('{}()=;');

/** Yacc and Lex copy what stands in `%{`, `%top{` or `%code requires {` to the file level of their output. */
function opensPrologue(text: string, { start }: Token): boolean {
  return /%(top\s*|code(\s+\w+)?\s*)?$/.test(text.slice(Math.max(start - 32, 0), start));
}

/** The directives, up to `last`, that stand within braces or parentheses, or in an initialiser. */
export function enclosedDirectives(structure: Structure, last: number): Set<number> {
  const enclosed = new Set<number>();
  let previous: Token | undefined;
  const visitor: CodeVisitor<Open | undefined> = {
    next: punctuationFrom,
    token(token, open) {
      const isLinkage = previous?.text === '"C"' || previous?.text === '"C++"';
      const follows =
        isLinkage && skipTrivia(structure.text, previous?.end ?? 0, token.start) === token.start;
      previous = token;
      if (token.text === '}' || token.text === ')') return open?.outer;
      const depth = open?.depth ?? 0;
      if ((token.text !== '{' && token.text !== '(') || depth > MAX_DEPTH) return open;
      const isAtFileLevel =
        token.text === '{' && (follows || (!open && opensPrologue(structure.text, token)));
      return { depth: depth + (isAtFileLevel ? 0 : 1), outer: open };
    },
    directive(index, open) {
      if (open?.depth || previous?.text === '=') enclosed.add(index);
    },
  };
  visitCode(structure, undefined, visitor, last);
  return enclosed;
}
