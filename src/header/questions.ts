/**
 * Closer looks at one file, which too few files need for them to be in every outline. An answer depends on the
 * file's text and on the arguments alone, and is plain data, so it can be kept for as long as the outline is.
 */
import { scanDirectives } from '../source/directives.js';
import { lineEnd, positionFinder, type Position } from '../source/lines.js';
import { bodyStart, readable, type Span } from '../source/text.js';
import { macroOf, tokenFrom } from '../source/tokens.js';
import { findWords } from '../source/word-search.js';
import { commentsOpening, MAX_BANNER } from './banner.js';
import { blockAround, hasDirectiveBetween, opensBlock, type Structure } from './blocks.js';
import { conditionOf } from './condition.js';
import { hasDefinitionBefore, hasExternalFunction, hasTable } from './holdings.js';
import { includeLines, type IncludeLine, type Spelling } from './includes.js';
import { classifyHits, type Mention } from './mentions.js';
import { unwrapped } from './prose.js';
import { asSection } from './sections.js';

/** The file in question. Many answers need no lexing. */
export interface Examined {
  text: string;
  structure: () => Structure;
}

export interface Located extends Position {
  endColumn: number;
}

/** Where it uses any of a few macros. */
function mentions({ text }: Examined, macros: string[]): Mention[] {
  const hits = findWords(text, macros);
  return hits.length ? classifyHits(text, hits).filter(({ role }) => role !== 'label') : [];
}

/** Those in its code and directives, which may be macros. */
function wordsInCapitals({ text }: Examined): string[] {
  const pieces: string[] = [];
  let from = 0;
  const onSkipped = (_: string, start: number, end: number): void => {
    pieces.push(text.slice(from, start));
    from = end;
  };
  scanDirectives(text, { onSkipped });
  return [...new Set([...pieces, text.slice(from)].join(' ').match(/\b[A-Z_][A-Z\d_]*\b/g))];
}

function hasWord({ text }: Examined, word: string): boolean {
  return findWords(text, [word]).length > 0;
}

/** A library's source may have one for a test, under a conditional. */
function definesMain(file: Examined): boolean {
  const at = file.text.search(/^(int[ \t]+)?main[ \t]*\(/m);
  return at >= 0 && !isConditionalAt(file.structure(), at);
}

function isConditionalAt(structure: Structure, offset: number): boolean {
  return structure.top.some(
    ({ open, close }) =>
      (structure.directives[open]?.start ?? 0) < offset && offset < (structure.directives[close]?.end ?? 0),
  );
}

/** Whether a build file takes sources by a pattern, or a whole folder of them. */
function takesAnySource({ text }: Examined): boolean {
  return /[*%]\.[c[{*]|glob|wildcard|aux_source_directory/i.test(text);
}

function hasLineComment({ text }: Examined): boolean {
  let found = false;
  scanDirectives(text, { onSkipped: (_, start) => (found ||= text.startsWith('//', start)) });
  return found;
}

/** Whether it has the include with no conditional around it but the guard that starts at an offset. */
function alwaysIncludes(file: Examined, spelling: Spelling, guardStart: number): boolean {
  const structure = file.structure();
  return includeLines(structure).some((line) => {
    const block = line.spelling === spelling ? blockAround(structure, line.index) : null;
    return block === undefined || (block && structure.directives[block.open]?.start === guardStart);
  });
}

/** Whether it has the include only in blocks that define the macro which they test, and so run once. */
function includesInSection(file: Examined, spelling: Spelling): boolean {
  const structure = file.structure();
  const isInSection = ({ index }: IncludeLine): boolean => {
    for (let block = blockAround(structure, index); block; block = block.parent) {
      const section = block.branches.length ? undefined : asSection(structure, block);
      if (section && !section.fault && !section.reentry) return true;
    }
    return false;
  };
  return includeLines(structure)
    .filter((line) => line.spelling === spelling)
    .every(isInSection);
}

function definesBeforeInclude(file: Examined, spelling: Spelling): boolean {
  const structure = file.structure();
  const line = includeLines(structure).find((each) => each.spelling === spelling);
  return line !== undefined && hasDefinitionBefore(structure, line.index);
}

/** Whether it undefines a macro after one include and before another. Either may be left open with ''. */
function undefinesBetween(file: Examined, macro: string, after: Spelling, before: Spelling): boolean {
  const structure = file.structure();
  const lineOf = (spelling: Spelling): number | undefined =>
    includeLines(structure).find((line) => line.spelling === spelling)?.index;
  return hasDirectiveBetween(
    structure,
    lineOf(after) ?? -1,
    lineOf(before) ?? structure.directives.length,
    (each) => each.name === 'undef' && macroOf(structure.text, each) === macro,
  );
}

/** `#ifndef LIST_H` in any spelling, and then `#error`. */
function insistsOn(file: Examined, macro: string): boolean {
  if (!file.text.includes(macro)) return false;
  const { text, directives } = file.structure();
  return directives.some(
    (each, at) =>
      directives[at + 1]?.name === 'error' &&
      opensBlock(each) &&
      conditionOf(text, each).tests.some((test) => test.negated && test.macro.text === macro),
  );
}

/** Whether the test of a macro at an offset leads to an `#error`, or to an `#undef` of it, and to nothing else. */
function onlyRefusesOrClears(file: Examined, offset: number, macro: string): boolean {
  if (!/error|undef/.test(file.text.slice(offset))) return false;
  const { directives, text } = file.structure();
  const at = directives.findIndex(({ start, end }) => start <= offset && offset < end);
  const [next, last] = directives.slice(at + 1, at + 3);
  const clears = next?.name === 'undef' && macroOf(text, next) === macro;
  return at >= 0 && (next?.name === 'error' || clears) && last?.name === 'endif';
}

/** Whether the next token from an offset on is a word. */
function hasWordAt({ text }: Examined, offset: number): boolean {
  return tokenFrom(text, offset, text.length)?.kind === 'word';
}

/** At file scope only: a macro, a default argument or a call passes the number on for a message. */
const STORES_LINE = /^\w[^\n(=]{0,200}= ?__LINE__ ?;/m;

/** The offset of a variable that keeps `__LINE__`, or -1. */
function storedLineNumber({ text }: Examined): number {
  return text.includes('__LINE__') ? text.search(STORES_LINE) : -1;
}

const AGAINST_PRAGMA =
  /(?:\b(?:instead of|rather than|avoid|not|no)|n't)\s[^.\n]{0,30}pragma once|pragma once[^.\n]{0,30}(?:\s(?:not|breaks?|fails?)|n't)\b/i;

/** The offset at which an opening comment says why it has no pragma, or -1. */
function objectionToPragma({ text }: Examined): number {
  const comments = text.slice(0, MAX_BANNER).includes('pragma once') ? commentsOpening(text) : '';
  const at = comments.search(AGAINST_PRAGMA);
  return at < 0 ? at : at + bodyStart(text);
}

const ASKS_TO_COPY =
  /\b(?:copy|rename|save)\s(?:(?:and|or) \w+ )?(?:this(?: \w+){0,2}|it|the file)\s(?:to|as|into)\s["'`]?(?:[\w./-]{0,200}\/)?([\w.-]{1,80}\.h(?:h|pp|xx)?)\b/i;
const MAX_OPENING = 4000;

/** The file name that its opening asks the user to copy it to, or ''. */
function nameToCopyTo({ text }: Examined): string {
  return ASKS_TO_COPY.exec(unwrapped(text.slice(0, MAX_OPENING)))?.[1] ?? '';
}

/** Of each span, or of the first include of each spelling. */
function positions(file: Examined, places: (Span | Spelling)[]): Located[] {
  const { text } = file;
  const structure = places.some((place) => typeof place === 'string') ? file.structure() : undefined;
  const includes = new Map(
    (structure ? includeLines(structure) : [])
      .reverse()
      .map(({ spelling, index }) => [spelling, structure?.directives[index]]),
  );
  const spans = places.map((place) =>
    typeof place === 'string' ? (includes.get(place) ?? { start: 0, end: 0 }) : place,
  );
  const positionOf = positionFinder(text);
  const located: Located[] = [];
  for (const [at, { start, end }] of [...spans.entries()].sort(([, a], [, b]) => a.start - b.start)) {
    const { line, column } = positionOf(start);
    const width = readable(text.slice(start, Math.min(end, lineEnd(text, start)))).length;
    located[at] = { line, column, endColumn: column + width };
  }
  return located;
}

export const QUESTIONS = {
  mentions,
  wordsInCapitals,
  hasWord,
  definesMain,
  takesAnySource,
  hasLineComment,
  alwaysIncludes,
  includesInSection,
  definesBeforeInclude,
  undefinesBetween,
  hasWordAt,
  insistsOn,
  onlyRefusesOrClears,
  storedLineNumber,
  objectionToPragma,
  nameToCopyTo,
  positions,
  hasTable: (file: Examined): boolean => hasTable(file.structure()),
  hasExternalFunction: (file: Examined): boolean => hasExternalFunction(file.structure()),
};

export type Question = keyof typeof QUESTIONS;
export type ArgumentsOf<Q extends Question> =
  Parameters<(typeof QUESTIONS)[Q]> extends [Examined, ...infer Rest] ? Rest : never;
export type AnswerTo<Q extends Question> = ReturnType<(typeof QUESTIONS)[Q]>;
