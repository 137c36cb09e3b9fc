/** Finds `#pragma once`. */
import { distance } from 'fastest-levenshtein';
import type { Directive } from '../source/directives.js';
import type { Span } from '../source/text.js';
import { argumentsOf, macroOf } from '../source/tokens.js';
import {
  blockAround,
  directiveAt,
  hasCodeBetween,
  hasDirectiveBetween,
  isConditional,
  isDisabled,
  type Block,
  type Structure,
} from './blocks.js';

export interface Pragma {
  at: Span;
  /** The pragma with the compiler test that wraps nothing else, if there is one. */
  whole: Span;
  /** `always`; only for some `compilers`; or in one `branch` together with the declarations. */
  applies: 'always' | 'compilers' | 'branch';
  /** The text of one that is misspelt. It counts as being for some compilers, though it is for none. */
  written?: string;
}

/** More are never meant, and each costs a look at its surroundings. */
const MAX_PRAGMAS = 16;

export function isPragmaOnce(text: string, directive: Directive): boolean {
  return directive.name === '_Pragma' || (directive.name === 'pragma' && macroOf(text, directive) === 'once');
}

export function findPragmas(structure: Structure, guard: Block | undefined): Pragma[] {
  const pragmas: Pragma[] = [];
  structure.directives.forEach((directive, index) => {
    if (pragmas.length === MAX_PRAGMAS || !isPragmaOnce(structure.text, directive)) return;
    const at = { start: directive.start, end: directive.end };
    const around = blockAround(structure, index);
    if (!around || around === guard) return void pragmas.push({ at, whole: at, applies: 'always' });
    if (isDisabled(structure, around) && !around.branches.length) return;

    let wrapper: Block | undefined;
    for (let block: Block | undefined = around; block && block !== guard; block = block.parent) {
      if (!holdsOnly(structure, block, index)) break;
      wrapper = block;
    }
    const whole = wrapper
      ? { start: directiveAt(structure, wrapper.open).start, end: directiveAt(structure, wrapper.close).end }
      : at;
    pragmas.push({ at, whole, applies: declaresSomething(structure, around) ? 'branch' : 'compilers' });
  });
  return pragmas;
}

/** Whether a directive's words are within two slips of `pragma once`, or stop short of the last. */
export function readsAsPragmaOnce(words: string): boolean {
  return (
    words === 'pragma' || distance(words.slice(0, 40).replaceAll(' ', '').toLowerCase(), 'pragmaonce') <= 2
  );
}

export function findMisspeltPragma(structure: Structure): Pragma | undefined {
  for (const [index, directive] of structure.directives.entries()) {
    const { name, start, end } = directive;
    if (name === 'define' || name === 'include' || isConditional(directive)) continue;
    const words = argumentsOf(structure.text, directive, 4).map(({ text }) => text);
    const written = [name, ...words].join(' ');
    if (!readsAsPragmaOnce(written) || isPragmaOnce(structure.text, directive)) continue;
    const around = blockAround(structure, index);
    if (around && isDisabled(structure, around) && !around.branches.length) continue;
    return {
      at: { start, end },
      whole: { start, end },
      applies: 'compilers',
      written: `#${written}`,
    };
  }
  return undefined;
}

function holdsOnly(structure: Structure, { open, close }: Block, pragma: number): boolean {
  const isOther = (each: Directive, index: number): boolean => index !== pragma && !isConditional(each);
  return (
    close < structure.directives.length &&
    !hasDirectiveBetween(structure, open, close, isOther) &&
    !hasCodeBetween(structure, open, close)
  );
}

function declaresSomething(structure: Structure, { open, close }: Block): boolean {
  return (
    hasCodeBetween(structure, open, close) ||
    hasDirectiveBetween(structure, open, close, ({ name }) => name === 'define' || name === 'include')
  );
}
