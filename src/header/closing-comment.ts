/** What the comment on a guard's `#endif` says. */
import { fileName } from '../paths.js';
import { looksLikeGuard } from './guard-names.js';

/** Words that may stand around the macro: `!defined(G)`, `#ifndef G`, `end of G`. */
const FRAME = /^(if|ifn?def|endif|end|of|not|n?def|defined?|included?)$/i;
const PROSE = /^_*((INCLUDE|INCLUSION|HEADER)_)?GUARDS?_*$/i;

const PLAIN_LABEL = /^[ \t]+(\/\/ ?(include |header )?guard|\/\* ?(include |header )?guard ?\*\/)$/i;

/** The macro that the comment consists of. Prose and file names name none. */
export function macroNamedBy(comment: string): string | undefined {
  const [word, ...more] = (comment.match(/[\w$]+(\.[\w+]+)*/g) ?? []).filter((each) => !FRAME.test(each));
  if (!word || more.length || !/^\s*\/[/*]/.test(comment) || /\.|^\d/.test(word) || PROSE.test(word))
    return undefined;
  return looksLikeGuard(word) || /^_*[A-Z][A-Z\d]*_[A-Z\d_]+$/.test(word) ? word : undefined;
}

/** Whether rewriting the comment would lose something that a tool or a reader needs. */
export function carriesMore(comment: string): boolean {
  return /[\r\n]|guardlint-|NOLINT|[@\\]\}|\*\/\s*\S/.test(comment);
}

export function replaceWord(text: string, word: string, replacement: string): string {
  return text.replace(/[\w$]+/g, (each) => (each === word ? replacement : each));
}

/** The comment as `endifComment` would say it: `false` for none, and nothing when it is no plain label. */
export function commentFormOf(comment: string, guard: string, path: string): string | false | undefined {
  const form = replaceWord(comment.trimEnd(), guard, '{guard}').replace(` ${fileName(path)}`, ' {file}');
  const isLabel = /^[ \t]+(\/\/[ !#\w]*\{(guard|file)\}|\/\*[ !#\w]*\{(guard|file)\} ?\*\/)$/.test(form);
  return form === '' ? false : isLabel || PLAIN_LABEL.test(form) ? form : undefined;
}
