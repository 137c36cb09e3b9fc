/** What lies outside a file's guard. */
import { isInclude } from '../source/directives.js';
import type { Span } from '../source/text.js';
import { gapBefore, macroOf, tokenFrom, tokensIn, type Token } from '../source/tokens.js';
import {
  directiveAt,
  hasCodeBetween,
  hasDirectiveBetween,
  isDisabled,
  type Block,
  type Structure,
} from './blocks.js';
import { LINKAGE } from './brackets.js';
import { conditionOf } from './condition.js';
import { isImplementationSwitch } from './guard-names.js';
import type { GuardBlock } from './sections.js';
import { includeLines, type Spelling } from './includes.js';
import type { Pragma } from './pragmas.js';

export interface Outside {
  /** The first thing of any kind, but for comments, null directives and `#pragma once`. */
  anything?: Span;
  /** The first declaration that nothing protects. */
  code?: Span;
  /** The switches of implementation sections. */
  switches?: string[];
  /** The includes that a second inclusion reads again. */
  includes?: Spelling[];
  /** Nothing lies outside but those, and they stand above the guard. */
  hasOnlyIncludesAbove?: true;
}

/** Sections that a user asks for by name, and that are meant to be read on a later inclusion. */
const ON_REQUEST =
  /ITERATING|SELFISH|HEADER_ONLY|(^|_)(TEST|TESTS|MAIN|GENERATE|SOURCE|DEFINITIONS?|INSTANTIATE|CREATE)(_|$)/;

const MAX_HARMLESS = 8;

/** The implementation switches that a block tests. */
export function switchesOf(structure: Structure, block: Block): string[] {
  const opening = directiveAt(structure, block.open);
  if (opening.name === 'ifndef') return [];
  return conditionOf(structure.text, opening)
    .tests.filter(({ macro, negated }) => !negated && isImplementationSwitch(macro.text))
    .map(({ macro }) => macro.text);
}

/** A block of nothing but macros has no bodies to define twice. */
export function mayHoldBodies(structure: Structure, { open, close }: Block): boolean {
  return hasCodeBetween(structure, open, close) || hasDirectiveBetween(structure, open, close, isInclude);
}

export function findOutside(
  structure: Structure,
  main: GuardBlock,
  sections: GuardBlock[],
  pragmas: Pragma[],
): Outside {
  const guarded = new Set(sections.map(({ block }) => block));
  const outside: Outside = {};
  // What a self-iteration test keeps beside the guard is there on purpose.
  let outermost = main.block;
  while (outermost.parent) outermost = outermost.parent;

  for (let index = 0; index <= structure.directives.length; index++) {
    const gap = gapBefore(structure, index);
    const first = tokenFrom(structure.text, gap.start, gap.end);
    outside.anything ??= first && { start: first.start, end: first.end };
    outside.code ??= first && firstDeclaration(structure.text, gap);
    const directive = structure.directives[index];
    if (!directive?.name) continue;
    const { start, end } = directive;
    const block = structure.blocks.get(index);
    const isPragma = pragmas.some(({ whole }) => whole.start <= start && start < whole.end);
    if (block !== main.block && !isPragma) outside.anything ??= { start, end };
    if (!block) continue;
    const switches = block === outermost ? [] : switchesOf(structure, block);
    if (switches.length) (outside.switches ??= []).push(...switches);
    const isProtected = block === outermost || guarded.has(block) || togglesItself(structure, block);
    if (isProtected || switches.length || isOptional(structure, block)) index = block.close;
  }
  if (!outside.anything) return outside;
  const { open, close } = main.block;
  const exposed = includeLines(structure).filter(({ index }) => index < open || index > close);
  if (exposed.length) outside.includes = exposed.map(({ spelling }) => spelling);
  const isBare =
    !hasCodeBetween(structure, -1, open) && !hasCodeBetween(structure, close, structure.directives.length);
  if (isBare && exposed.length === open && close === structure.directives.length - 1)
    outside.hasOnlyIncludesAbove = true;
  return outside;
}

function isOptional(structure: Structure, block: Block): boolean {
  const { tests } = conditionOf(structure.text, directiveAt(structure, block.open));
  return isDisabled(structure, block) || tests.some(({ macro }) => ON_REQUEST.test(macro.text));
}

/** It flips a macro that it tests, and so is read once for each flip of another, as for each target of a build. */
export function togglesItself(structure: Structure, { open, children: [first] }: Block): boolean {
  if (!first?.branches.length) return false;
  const { text } = structure;
  const has = (name: string, macro: string): boolean =>
    hasDirectiveBetween(
      structure,
      first.open,
      first.close,
      (each) => each.name === name && macroOf(text, each) === macro,
    );
  return conditionOf(text, directiveAt(structure, open)).tests.some(
    ({ macro }) => has('define', macro.text) && has('undef', macro.text),
  );
}

/**
 * The first thing that is not harmless to repeat. Linkage blocks, assertions and forward declarations are, and
 * what a macro without a semicolon expands to is its author's business.
 */
function firstDeclaration(text: string, gap: Span): Span | undefined {
  let statement: Token[] = [];
  let depth = 0;
  for (const token of tokensIn(text, gap)) {
    if (token.text === '(') depth++;
    if (depth === 0 && (statement.length || !LINKAGE.has(token.text))) statement.push(token);
    if (token.text === ')') depth--;
    const isWhole = statement.at(-1)?.text === ';';
    if (isWhole && isRepeatable(statement)) statement = [];
    else if (isWhole || statement.length > MAX_HARMLESS) break;
  }
  const [first] = statement;
  const isMacros =
    statement.length <= MAX_HARMLESS &&
    statement.every((each) => /^[A-Z][A-Z\d]*_[A-Z\d_]+$/.test(each.text));
  return first && !isMacros ? { start: first.start, end: first.end } : undefined;
}

function isRepeatable(statement: Token[]): boolean {
  return /^((struct|class|union) \w+|static_assert|_Static_assert) ;$/.test(
    statement.map(({ text }) => text).join(' '),
  );
}
