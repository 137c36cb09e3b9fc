/** What an `#if` line asks about macros. */
import type { Directive } from '../source/directives.js';
import { argumentsOf, type Token } from '../source/tokens.js';

export interface MacroTest {
  macro: Token;
  /** True when the test passes while the macro is undefined. */
  negated: boolean;
}

export interface Condition {
  tests: MacroTest[];
  /** The condition is more than one test of one macro. */
  compound: boolean;
  /** What follows the name after `#ifndef` or `#ifdef`. */
  junk: Token[];
}

const FRAME = new Set(['(', ')', '!', 'not', 'defined']);

export function conditionOf(text: string, directive: Directive): Condition {
  const tokens = argumentsOf(text, directive);
  if (directive.name.endsWith('def')) {
    const [macro, ...junk] = tokens;
    return {
      tests: macro ? [{ macro, negated: directive.name.endsWith('ndef') }] : [],
      compound: false,
      junk,
    };
  }
  const operands = tokens.filter((token) => !FRAME.has(token.text));
  const comparesWithZero = operands.length === 3 && operands[1]?.text === '==' && operands[2]?.text === '0';
  const tests = testsIn(tokens, comparesWithZero);
  return { tests, compound: operands.length > 1 && !comparesWithZero, junk: [] };
}

function testsIn(tokens: Token[], startNegated: boolean): MacroTest[] {
  const tests: MacroTest[] = [];
  const groups = [startNegated];
  let negated = startNegated;
  for (const token of tokens) {
    if (token.text === '!' || token.text === 'not') negated = !negated;
    else if (token.text === '(') groups.push(negated);
    else if (token.text !== 'defined') {
      if (token.text === ')') groups.pop();
      else if (token.kind === 'word') tests.push({ macro: token, negated });
      negated = groups.at(-1) ?? false;
    }
  }
  return tests;
}
