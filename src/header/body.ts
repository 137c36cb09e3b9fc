/** A summary of an unguarded file's contents, from which its intent is read. */
import type { Directive } from '../source/directives.js';
import { argumentsOf, macroOf, tokenFrom, type Token } from '../source/tokens.js';
import { directiveAt, disablesNextBlock, opensBlock, opensBranch, type Structure } from './blocks.js';
import { LINKAGE, marksFinder, visitCode } from './brackets.js';
import { conditionOf } from './condition.js';
import type { GuardBlock } from './sections.js';

export interface Body {
  structure: Structure;
  /** The blocks that have a guard of their own. */
  sections: GuardBlock[];
  /** The directives that are not under `#if 0`. */
  live: Directive[];
  /** The first tokens outside all brackets, with the outermost brackets themselves. */
  outer: Token[];
  /** Whether `outer` reaches the end of the file. */
  complete: boolean;
  /** Brackets left open (above zero), or closed without being opened (below). */
  imbalance: number;
  /** Per macro, what the file does to it, in order: `d`efine, `u`ndefine, `t`est. */
  history: Map<string, string>;
  /** Every pragma, as its words joined by spaces. */
  pragmas: string[];
  /** Macros that code or another macro mentions before the file undefines them. */
  usedThenUndefined: Set<string>;
  /** There is code other than `extern "C" { }`. */
  declares: boolean;
  hasObjectiveC: boolean;
}

const BRACKETS = new Map([...'{([})]'].map((bracket, index) => [bracket, index < 3 ? 1 : -1]));
const bracketFrom = marksFinder('{}()[\\]@');
const MAX_OUTER_TOKENS = 4000;
const MAX_HISTORY = 16;
const OBJECTIVE_C = new Set(['interface', 'protocol', 'class', 'import', 'implementation']);

export function bodyOf(structure: Structure, sections: GuardBlock[]): Body {
  const { text, directives } = structure;
  const body: Body = {
    structure,
    sections,
    live: [],
    outer: [],
    complete: true,
    imbalance: 0,
    history: new Map(),
    pragmas: [],
    usedThenUndefined: new Set(),
    declares: false,
    hasObjectiveC: false,
  };
  const undefinedAt = new Map(
    directives.filter(({ name }) => name === 'undef').map((each) => [macroOf(text, each), each.start]),
  );
  const lastUndefine = directives.findLast(({ name }) => name === 'undef')?.start ?? 0;
  const noteUse = ({ text: word, start }: Token): void => {
    if (start < lastUndefine && start < (undefinedAt.get(word) ?? 0)) body.usedThenUndefined.add(word);
  };
  let previous: Token | undefined;
  const token = (current: Token, depth: number): number => {
    if (previous?.text === '@' && OBJECTIVE_C.has(current.text)) body.hasObjectiveC = true;
    previous = current;
    body.declares ||= !LINKAGE.has(current.text);
    noteUse(current);
    const change = current.kind === 'mark' ? (BRACKETS.get(current.text) ?? 0) : 0;
    if (Math.min(depth, depth + change) <= 0) {
      if (body.outer.length < MAX_OUTER_TOKENS) body.outer.push(current);
      else body.complete = false;
    }
    return depth + change;
  };
  body.imbalance = visitCode(structure, 0, {
    token,
    // One branch may open `extern "C" {` and the other nothing.
    choose: (before, earlier, later) => (later === before ? earlier : later),
    next(_, from, limit, depth) {
      const needsWords =
        (depth <= 0 && body.complete) || !body.declares || from < lastUndefine || previous?.text === '@';
      return (needsWords ? tokenFrom : bracketFrom)(text, from, limit);
    },
    directive(index) {
      if (!disablesNextBlock(structure, index)) body.live.push(directiveAt(structure, index));
    },
  });

  const record = (macro: string, event: string): void => {
    const before = body.history.get(macro) ?? '';
    body.history.set(macro, before.slice(0, MAX_HISTORY) + event);
  };
  for (const directive of body.live) {
    if (directive.name === 'define' || directive.name === 'undef') {
      record(macroOf(text, directive), directive.name.charAt(0));
      if (undefinedAt.size) argumentsOf(text, directive).slice(1).forEach(noteUse);
    } else if (opensBlock(directive) || opensBranch(directive)) {
      for (const { macro } of conditionOf(text, directive).tests) record(macro.text, 't');
    } else if (directive.name === 'pragma') {
      const words = argumentsOf(text, directive, 12).map((word) => word.text);
      body.pragmas.push(words.join(' '));
    }
  }
  return body;
}

export function macrosWhose({ history }: Body, events: RegExp): string[] {
  const macros: string[] = [];
  history.forEach((happened, macro) => events.test(happened) && macros.push(macro));
  return macros;
}
