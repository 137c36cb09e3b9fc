/** What a file includes, and in what setting. */
import { groupBy } from '../collections.js';
import { digestOf } from '../digest.js';
import { fileName } from '../paths.js';
import { codeAt, isDigit, isWordCharacter, matchEnd } from '../source/characters.js';
import { isInclude, type Directive } from '../source/directives.js';
import { skipTrivia, withoutSplices } from '../source/skip.js';
import { readable, type Span } from '../source/text.js';
import { argumentsOf, gapBefore, hasCodeBefore, macroOf } from '../source/tokens.js';
import {
  areExclusive,
  areInSeparateBlocks,
  blockAround,
  directiveAt,
  hasCodeBetween,
  hasDirectiveBetween,
  isDisabled,
  type Structure,
} from './blocks.js';
import { enclosedDirectives } from './brackets.js';
import { placeholdersAmong } from './placeholders.js';

/** The opening `"` or `<`, then the name with forward slashes: `<sys/types.h`. */
export type Spelling = string;

/** An include that is more than a plain one at file level. */
export interface IncludeSetting {
  spelling: Spelling;
  at: Span;
  /** It stands inside a class, namespace, function or initialiser. */
  enclosed?: true;
  /** It follows a macro or a call without a semicolon, which may have opened a scope. */
  afterMacro?: true;
  /** Macros defined just before it. */
  preset?: string[];
  /** Macros, with their values, that are defined before it and undefined after it. */
  bracketed?: [name: string, value: string][];
  /** Present when the file included the same before: the macros changed since. */
  changed?: string[];
}

export interface Includes {
  includes: Spelling[];
  /**
   * Includes of what the file has included already. `isAdjacent` when nothing stands between the two;
   * `isSure` unless each has a conditional of its own, as for two programs that are built from one source.
   */
  repeats?: { spelling: Spelling; at: Span; isAdjacent: boolean; isSure: boolean }[];
  /** Some include stands in a conditional that has several branches. */
  chooses?: true;
  settings?: IncludeSetting[];
  /** One of those is `enclosed`. */
  encloses?: true;
  /** One of those has a `preset`, and comes after another include. */
  setsLate?: true;
  /** The includes whose file name a build may fill in. */
  placeholders?: Spelling[];
  /** For each `#include MACRO`, the macro. */
  computed?: { macro: string; at: Span }[];
  /** Macros whose value names a file, for a computed include somewhere. */
  naming?: { macro: string; spelling: Spelling; at: Span }[];
  undefines?: string[];
}

export interface IncludeLine {
  index: number;
  spelling: Spelling;
}

/** Caps the macros kept per include, and the includes per macro, to keep the work linear. */
const MAX_NEARBY = 48;
/** A test redefines these to look inside an ordinary class, and not to get another version of it. */
const ACCESS_KEYWORDS = new Set(['private', 'protected']);
const PLAIN_NAME = /<[\w./+-]+>|"[\w./+-]+"/y;
const HEADER_NAME = /^(?:<([^>]+)>|"([^"]+)")/;
const NAMED_FILE = /<([\w./+-]+\.\w+)>|"([\w./+-]+\.[A-Za-z]\w*)"/;

/** Includes and files are matched up by this first. Letter case is left out, as on Windows and macOS. */
export function includeKey(spellingOrPath: string): string {
  const name = fileName(spellingOrPath);
  return (name[0] === '"' || name[0] === '<' ? name.slice(1) : name).toLowerCase();
}

function toSpelling(match: RegExpExecArray | null): Spelling | undefined {
  return match ? match[0].charAt(0) + readable(match[1] ?? match[2] ?? '').replaceAll('\\', '/') : undefined;
}

export function spellingOf(text: string, { rest, end }: Directive): Spelling | undefined {
  const start = skipTrivia(text, rest, end);
  const plainEnd = matchEnd(PLAIN_NAME, text, start);
  if (plainEnd > 0) return text.slice(start, plainEnd - 1);
  return toSpelling(HEADER_NAME.exec(withoutSplices(text.slice(start, end))));
}

/** Those under `#if 0` are left out; they are there for dependency scanners, or are dead. */
export function includeLines(structure: Structure): IncludeLine[] {
  const { text, directives, blocks } = structure;
  const lines: IncludeLine[] = [];
  for (let index = 0; index < directives.length; index++) {
    const directive = directiveAt(structure, index);
    const block = directive.name === 'if' ? blocks.get(index) : undefined;
    const spelling = isInclude(directive) && spellingOf(text, directive);
    if (spelling) lines.push({ index, spelling });
    else if (block && isDisabled(structure, block)) index = block.branches[0] ?? block.close;
  }
  return lines;
}

/** It takes the macro away as `#undef` does, if that had no value before. */
const POPS_MACRO = /^\s*pop_macro\s*\(\s*"(\w+)/;

export function findIncludes(structure: Structure, guardDefine: number | undefined): Includes {
  const { text, directives } = structure;
  const lines = includeLines(structure);
  const found: Includes = { includes: [...new Set(lines.map(({ spelling }) => spelling))] };
  const placeholders = placeholdersAmong(found.includes);
  if (placeholders.length) found.placeholders = placeholders;
  const repeats = lines.length > found.includes.length ? repeatsAmong(structure, lines) : [];
  if (repeats.length) found.repeats = repeats;
  if (lines.length > 1 && lines.some(({ index }) => isInBranch(structure, index))) found.chooses = true;
  const undefines = new Set<string>();
  for (const directive of directives) {
    const { name, start, rest, end } = directive;
    if (name === 'define') {
      const spelling =
        endsInName(text, end) && toSpelling(NAMED_FILE.exec(text.slice(rest, end).slice(-400)));
      if (spelling)
        (found.naming ??= []).push({ macro: macroOf(text, directive), spelling, at: { start, end } });
    } else if (name === 'undef') {
      undefines.add(macroOf(text, directive));
    } else if (name === 'pragma') {
      const popped = POPS_MACRO.exec(text.slice(rest, end))?.[1];
      if (popped) undefines.add(popped);
    } else if (name === 'include' && startsWithWord(text, directive)) {
      (found.computed ??= []).push({ macro: macroOf(text, directive), at: { start, end } });
    }
  }
  if (undefines.size) found.undefines = [...undefines];
  const settings = lines.length ? settingsOf(structure, lines, undefines.size > 0, guardDefine) : [];
  if (settings.length) found.settings = settings;
  if (settings.some(({ enclosed }) => enclosed)) found.encloses = true;
  if (settings.some(({ preset, spelling }) => preset && spelling !== found.includes[0]))
    found.setsLate = true;
  return found;
}

function isInBranch(structure: Structure, index: number): boolean {
  let block = blockAround(structure, index);
  while (block && !block.branches.length) block = block.parent;
  return block !== undefined;
}

function repeatsAmong(structure: Structure, lines: IncludeLine[]): NonNullable<Includes['repeats']> {
  return [...groupBy(lines, ({ spelling }) => spelling)].flatMap(([spelling, same]) => {
    const pairs = same.slice(1).map(({ index }, at) => [same[at]?.index ?? 0, index] as const);
    const together = pairs.filter(([first, second]) => !areExclusive(structure, first, second));
    if (!together[0]) return [];
    const sure = together.find(([first, second]) => !areInSeparateBlocks(structure, first, second));
    const { start, end } = directiveAt(structure, (sure ?? together[0])[1]);
    const isAdjacent = pairs.every(
      ([first, second]) => second === first + 1 && !hasCodeBefore(structure, second),
    );
    return { spelling, at: { start, end }, isAdjacent, isSure: sure !== undefined };
  });
}

function startsWithWord(text: string, { rest, end }: Directive): boolean {
  const code = codeAt(text, skipTrivia(text, rest, end));
  return isWordCharacter(code) && !isDigit(code);
}

function endsInName(text: string, end: number): boolean {
  let code = codeAt(text, --end);
  while (code === 0x29 || code === 0x20) code = codeAt(text, --end);
  return code === 0x22 || code === 0x3e;
}

function settingsOf(
  structure: Structure,
  lines: IncludeLine[],
  hasUndefines: boolean,
  guardDefine: number | undefined,
): IncludeSetting[] {
  const { text, directives } = structure;
  const lastInclude = lines.at(-1)?.index ?? 0;
  const enclosed = hasCodeBetween(structure, -1, lastInclude) && enclosedDirectives(structure, lastInclude);
  const isMacro = ({ name }: Directive, index: number): boolean => name === 'define' && index !== guardDefine;
  if (!enclosed && !hasUndefines && !hasDirectiveBetween(structure, -1, lastInclude, isMacro)) return [];
  const settings: IncludeSetting[] = [];
  /** Every macro defined or undefined so far, in order. */
  const changes: string[] = [];
  const live = new Map<string, { define: Directive; firstInclude: number }>();
  const earlier = new Map<Spelling, { index: number; changes: number }>();
  let preset: string[] = [];

  for (let index = 0; index <= (hasUndefines ? directives.length - 1 : lastInclude); index++) {
    const directive = directiveAt(structure, index);
    const line = lines[settings.length];
    if (line?.index === index) {
      const setting: IncludeSetting = {
        spelling: line.spelling,
        at: { start: directive.start, end: directive.end },
      };
      const before = earlier.get(line.spelling);
      if (before && before.changes < changes.length && !areExclusive(structure, before.index, index)) {
        setting.changed = [
          ...new Set(changes.slice(Math.max(before.changes, changes.length - 4 * MAX_NEARBY))),
        ];
      }
      if (enclosed && enclosed.has(index)) setting.enclosed = true;
      if (enclosed && followsOpenCode(structure, index)) setting.afterMacro = true;
      if (preset.length) setting.preset = preset.slice(-MAX_NEARBY);
      earlier.set(line.spelling, { index, changes: changes.length });
      settings.push(setting);
      preset = [];
    } else if (directive.name === 'define' && index !== guardDefine && index < lastInclude) {
      const macro = macroOf(text, directive);
      if (ACCESS_KEYWORDS.has(macro)) continue;
      live.set(macro, { define: directive, firstInclude: settings.length });
      changes.push(macro);
      preset.push(macro);
    } else if (directive.name === 'undef') {
      const macro = macroOf(text, directive);
      if (ACCESS_KEYWORDS.has(macro)) continue;
      const defined = live.get(macro);
      if (defined) bracket(settings, defined.firstInclude, macro, valueOf(text, defined.define));
      live.delete(macro);
      changes.push(macro);
    }
  }
  return settings.filter(
    (each) => each.enclosed ?? each.afterMacro ?? each.preset ?? each.bracketed ?? each.changed,
  );
}

function followsOpenCode(structure: Structure, index: number): boolean {
  const { start, end } = gapBefore(structure, index);
  const tail = structure.text.slice(Math.max(start, end - 200), end).replace(/\/\/.*|\/\*[^]*?\*\//g, '');
  return /(\)|\b[A-Z][A-Z\d_]+)$/.test(tail.trimEnd()) && hasCodeBefore(structure, index);
}

const MAX_VALUE = 200;

/** Equal for two definitions in the same words. It is kept in outlines, so a long one is digested. */
export function valueOf(text: string, define: Directive): string {
  const words = argumentsOf(text, define)
    .map((token) => token.text)
    .join(' ');
  return words.length > MAX_VALUE ? digestOf(words) : words;
}

function bracket(settings: IncludeSetting[], first: number, macro: string, value: string): void {
  for (const setting of settings.slice(first, first + MAX_NEARBY)) {
    if ((setting.bracketed ??= []).length < MAX_NEARBY) setting.bracketed.push([macro, value]);
  }
}
