/** The comments that open a file, and where its protection stands beside them. */
import { matchEnd } from '../source/characters.js';
import { skipTrivia } from '../source/skip.js';
import { bodyStart } from '../source/text.js';
import { gapBefore } from '../source/tokens.js';
import type { Structure } from './blocks.js';
import { leadingComments } from './comments.js';
import type { GuardBlock } from './sections.js';

const MODE_LINE = /-\*-|\b(vim?|ex|kate):\s|Local Variables:/i;
const ABOUT_THE_FILE =
  /copyright|\(c\)|\xA9|licen[sc]e|SPDX-|[@\\]file\b|guardlint-|\bauthors?\b|^\W{1,4}\w+ header file\W{0,4}$/i;

/** How far into a file a copyright notice is looked for. */
export const NOTICE_REACH = 4096;

export function mayHaveNotice(text: string): boolean {
  return /copyright|\(c\)|\xA9/i.test(text.slice(0, NOTICE_REACH));
}

export const MAX_BANNER = 8192;
const PROTECTION_FORMS = [
  /ifndef[ \t]+\w+/,
  /if[ \t(]*![ \t]*defined[ \t(]+\w+(?:[ \t]*\))*/,
  /define[ \t]+\w+(?:[ \t]+\(?1\)?)?/,
  /pragma[ \t]+once/,
].map(({ source }) => source);
const PROTECTION = new RegExp(`#[ \\t]*(?:${PROTECTION_FORMS.join('|')})[ \\t]*(?=[\\r\\n/])`, 'y');
const PROTECTION_LINES = 3;

/** The comments that open a file, and the lines of its protection with the comments just below them. */
export function openingOf(text: string): { banner: string; belowGuard: string } {
  const limit = Math.min(text.length, MAX_BANNER);
  const start = bodyStart(text);
  const middle = skipTrivia(text, start, limit);
  let end = middle;
  for (let line = 0, next; line < PROTECTION_LINES && (next = matchEnd(PROTECTION, text, end)) > 0; line++)
    end = skipTrivia(text, next, limit);
  return { banner: text.slice(start, middle), belowGuard: text.slice(middle, end) };
}

export function commentsOpening(text: string): string {
  const { banner, belowGuard } = openingOf(text);
  return banner + belowGuard;
}

/** Those between the first directive and the first declaration or macro. What stands in a conditional is left out. */
export function commentsAboveCode(structure: Structure, guard: GuardBlock | undefined): string {
  const { text, directives, blocks } = structure;
  let comments = '';
  for (let index = 0; index < directives.length; index++) {
    if (directives[index]?.name === 'define' && index !== guard?.define) break;
    const block = blocks.get(index);
    if (block && block !== guard?.block) index = block.close;
    const { start, end } = gapBefore(structure, index + 1);
    const code = skipTrivia(text, start, Math.min(end, MAX_BANNER));
    comments += text.slice(start, code);
    if (code < end) break;
  }
  return comments;
}

export function isModeLine(comment: string): boolean {
  return MODE_LINE.test(comment);
}

/** A linter takes it to be about the very next line. */
export function isAboutNextLine(comment: string): boolean {
  return /NOLINTNEXTLINE|cppcheck-suppress[ []|coverity\[|-next-line\b/.test(comment);
}

/** It documents a function, or opens a group of Doxygen's, even if a blank line follows. */
export function isAboutWhatFollows(comment: string): boolean {
  return /[@\\](\{|(t?param|returns?|retval)\b)/.test(comment);
}

const MAX_HEADING_WORDS = 4;

/** The words of a comment that is as short as a heading. One that has a file's name is the file's title. */
export function headingOf(comment: string): string[] | undefined {
  const words = comment.toLowerCase().match(/[a-z]\w*/g) ?? [];
  return words.length && words.length <= MAX_HEADING_WORDS && !/\w\.h|\$/i.test(comment) ? words : undefined;
}

/** As "system headers", or the name of the library that the first include is from. */
export function labelsInclude(comment: string, line: string): boolean {
  const isTelling = (word: string): boolean =>
    /^(include[sd]?|headers|imports|std|stl|\w+_t)$/.test(word) || line.toLowerCase().includes(word);
  return headingOf(comment)?.some((word) => word.length > 2 && isTelling(word)) ?? false;
}

export function isAboutTheFile(comment: string): boolean {
  return ABOUT_THE_FILE.test(comment) || isModeLine(comment);
}

/** What is alike in two files' copies of one comment. Nothing for a ruled line. */
export function wordingOf(comment: string): string | undefined {
  return comment.match(/[A-Za-z]+/g)?.join(' ');
}

/** Of a file's protection. Each is left out for a file that has no such comment. */
export interface Placement {
  /** It stands above the file's opening comment. */
  opensFile?: boolean;
  /** A blank line parts it from the opening comment. */
  isSetOff?: boolean;
  /** The wordings of the comments next to it. */
  above?: string;
  below?: string;
}

function wordingsOpening(text: string): string[] {
  return leadingComments(text).flatMap(({ start, end }) => wordingOf(text.slice(start, end)) ?? []);
}

/** The protection takes the text from `start` to `end`. */
export function placementIn(text: string, start: number, end: number): Placement {
  const comments = {
    above: wordingsOpening(text.slice(0, start)).at(-1),
    below: wordingsOpening(text.slice(end, end + MAX_BANNER))[0],
  };
  const before = text.slice(bodyStart(text), start);
  if (/\S/.test(before))
    return { ...comments, opensFile: false, isSetOff: /\n[ \t\r]*\n[ \t]*$/.test(before.slice(-200)) };
  const after = text.slice(end, skipTrivia(text, end, text.length));
  return ABOUT_THE_FILE.test(after)
    ? { ...comments, opensFile: true, isSetOff: /^[^\n]*\n[ \t\r]*\n/.test(after) }
    : comments;
}
