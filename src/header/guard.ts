/** Finds the conditional that guards a file, or that was meant to. */
import { best } from '../collections.js';
import { type Directive } from '../source/directives.js';
import { skipTrivia } from '../source/skip.js';
import { bodyStart } from '../source/text.js';
import { macroOf } from '../source/tokens.js';
import { directiveAt, hasCodeBetween, hasDirectiveBetween, type Block, type Structure } from './blocks.js';
import {
  endsLikeGuard,
  isFeatureMacro,
  likenessToFile,
  looksLikeGuard,
  sharesWordsWithFile,
  sharesWordWithPath,
} from './guard-names.js';
import { findMiswritten } from './miswritten.js';
import { isPragmaOnce } from './pragmas.js';
import type { GuardBlock } from './sections.js';
import { hasBody, holdsAllCode, holdsEverything, sectionsIn } from './sections.js';

export interface Guards {
  main: GuardBlock | undefined;
  /** Every guarded section, the main one included. */
  sections: GuardBlock[];
  /** A later block that tests and defines the main guard again. */
  repeat: GuardBlock | undefined;
}

export function findGuards(structure: Structure, path: string): Guards {
  const sections = sectionsIn(structure, structure.top, 0);
  const candidates = sections.filter(
    (section) => guardsFile(structure, section, path) && !isFlag(structure, section),
  );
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

/** The block comes before all code, and holds most of the text from there on. */
function dominates(structure: Structure, { open, close }: Block): boolean {
  const { start } = directiveAt(structure, open);
  const end = structure.directives[close]?.end ?? structure.text.length;
  return end - start > structure.text.length - end && !hasCodeBetween(structure, -1, open);
}

/** A file may have thousands of sections, and each of them asks. */
const firstPragmas = new WeakMap<Structure, number>();

function hasPragmaAbove(structure: Structure, { open }: Block): boolean {
  const first =
    firstPragmas.get(structure) ??
    structure.directives.findIndex((each) => isPragmaOnce(structure.text, each));
  firstPragmas.set(structure, first);
  return first >= 0 && first < open;
}

const DECORATION = /_(EXPORT|API)$/;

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
    if (valued || block.parent || DECORATION.test(name)) return false;
    return holdsEverything(structure, block) ? isNamed : isFirst && likeness === 2 && looksLikeGuard(name);
  }
  if (valued) return looksLikeGuard(name) && (likeness > 0 || holdsAllCode(structure, block));
  // Beside the pragma, such a name is there for other files that have the same definitions.
  if (!looksLikeGuard(name) && hasPragmaAbove(structure, block) && !holdsAllCode(structure, block))
    return false;
  if (isNamed && likeness > 0) return true;
  // Below the pragma and some code, a block of another name keeps another header out, or guards a part.
  if (hasPragmaAbove(structure, block) && hasCodeBetween(structure, -1, block.open)) return false;
  if (block.parent) {
    const isPasted = sharesWordsWithFile(name, path) && holdsEverything(structure, block);
    return (isNamed || isPasted) && !hasCodeBetween(structure, block.parent.open, block.open);
  }
  if (isNamed) return !hasCodeBetween(structure, -1, block.open) || isLargest(structure, block);
  // An unremarkable name counts only where a guard would stand. Before includes alone, it is a setting for them.
  const defines = (each: Directive, at: number): boolean => each.name === 'define' && at !== define;
  const declares =
    hasCodeBetween(structure, block.open, block.close) ||
    hasDirectiveBetween(structure, block.open, block.close, defines);
  if (!declares && !sharesWordWithPath(name, path)) return false;
  const definesAtOnce = !hasDirectiveBetween(structure, block.open, define, ({ name }) => name === 'define');
  const isInPlace = holdsEverything(structure, block) || (!section.reentry && dominates(structure, block));
  return definesAtOnce && isInPlace && !isFallback(structure, section);
}

function hasOtherValue(structure: Structure, { block, macro, define }: GuardBlock): boolean {
  const setsItToo = (each: Directive, at: number): boolean =>
    each.name === 'define' && at !== define && macroOf(structure.text, each) === macro.text;
  return hasDirectiveBetween(structure, -1, block.close, setsItToo);
}

/** The block works out one of several values for a macro, which may well be named after the file. */
function isFlag(structure: Structure, section: GuardBlock): boolean {
  const { reentry, block, macro } = section;
  const isOpen = reentry === 'late' || hasPragmaAbove(structure, block);
  return isOpen && !looksLikeGuard(macro.text) && hasOtherValue(structure, section);
}

/** The block gives a macro its fallback: the file has another value for it, or has a pragma and more than the block. */
function isFallback(structure: Structure, section: GuardBlock): boolean {
  const { block } = section;
  return (
    hasOtherValue(structure, section) ||
    (hasPragmaAbove(structure, block) && !holdsEverything(structure, block))
  );
}

/** A licence may be longer than all that follows it, and does not count. */
function isLargest(structure: Structure, { open, close }: Block): boolean {
  const { text } = structure;
  const end = structure.directives[close]?.end ?? text.length;
  const length = text.length - skipTrivia(text, bodyStart(text), text.length);
  return end - directiveAt(structure, open).start > length / 2;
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
