/** What the comment on a guard's `#endif` says. */
import { fileName } from '../paths.js';
import { isAboutTheFile } from './banner.js';
import { looksLikeGuard } from './guard-names.js';

/** Words that may stand around the macro: `!defined(G)`, `#ifndef G`, `end of G`. */
const FRAME = /^(if|ifn?def|endif|end|of|not|n?def|defined?|included?)$/i;
const PROSE = /^_*((INCLUDE|INCLUSION|HEADER)_)?GUARDS?_*$/i;

const PLAIN_LABEL = /^[ \t]+(\/\/ ?(include |header )?guard|\/\* ?(include |header )?guard ?\*\/)$/i;

/** It silences a linter for its own line, and for no other. */
const LINE_SUPPRESSION = /\b(NOLINT|NOSONAR)\b(\([^)]*\))?/g;
/** Half of a pair that a linter, formatter, editor or Doxygen reads, or a note that somebody searches for. */
const MARK =
  /\bNOLINT[A-Z]|_EXCL_(START|STOP|BR)|-(format|tidy):? o(n|ff)\b|\*INDENT-|\b(TODO|FIXME|XXX)\b|\$Id\b|(^|[\s*/!])[@\\]([{}]|[a-z]+\b)|\{\{\{|\}\}\}/;
/** The words in which people say what a guard is for. */
const OF_GUARDS = /guard|inclu|once/i;
const NAME = /[\w/\\.-]{1,200}\.[a-z+]{1,4}\b|\b\w*_\w*/g;
const MIN_PROSE = 4;
const MAX_LABEL = 500;

/** Whether a comment on one of a guard's lines is worth keeping when the line goes. A label of the guard is not. */
export function isRemark(comment: string): boolean {
  if (comment.length > MAX_LABEL || /[\r\n]/.test(comment) || MARK.test(comment)) return true;
  const words = comment.replace(LINE_SUPPRESSION, '').replace(NAME, '');
  const prose = (words.match(/[A-Za-z]{2,}/g) ?? []).filter((word) => !FRAME.test(word));
  if (isAboutTheFile(words) && (prose.length > 1 || /[\d)]/.test(words))) return true;
  return prose.length >= MIN_PROSE && !OF_GUARDS.test(words);
}

/** The macro that the comment consists of. Prose and file names name none. */
export function macroNamedBy(comment: string): string | undefined {
  const [word, ...more] = (comment.match(/[\w$]+(\.[\w+]+)*/g) ?? []).filter((each) => !FRAME.test(each));
  if (!word || more.length || !/^\s*\/[/*]/.test(comment) || /\.|^\d/.test(word)) return undefined;
  if (PROSE.test(word) || MARK.test(word)) return undefined;
  return looksLikeGuard(word) || /^_*[A-Z][A-Z\d]*_[A-Z\d_]+$/.test(word) ? word : undefined;
}

/** Whether rewriting the comment would lose something that a tool or a reader needs. */
export function carriesMore(comment: string): boolean {
  return isRemark(comment) || comment.search(LINE_SUPPRESSION) >= 0 || /\*\/\s*\S/.test(comment);
}

export function replaceWord(text: string, word: string, replacement: string): string {
  return text.replace(/[\w$]+/g, (each) => (each === word ? replacement : each));
}

/** The comment as `endifComment` would say it: `false` for none, and nothing when it is no plain label. */
export function commentFormOf(comment: string, guard: string, path: string): string | false | undefined {
  const form = replaceWord(comment.trimEnd(), guard, '{guard}').replace(` ${fileName(path)}`, ' {file}');
  const [, inLine, inBlock] = /^[ \t]+(?:\/\/(.*)|\/\*(.*)\*\/)$/.exec(form) ?? [];
  const isLabel = /^[ !#:(\w]*\{(guard|file)\}[ )a-z]*$/.test(inLine ?? inBlock ?? '');
  return form === '' ? false : isLabel || PLAIN_LABEL.test(form) ? form : undefined;
}
