/** Finds the names of headers in any text. */
import type { Span } from '../../source/text.js';

export interface Name {
  path: string;
  at: Span;
  /** What stands before it on its line. */
  before: string;
}

/** After a star, the extension may be a pattern too: `*.h*`, `*.[ch]`, `*.{c,h}`. */
const EXTENSION =
  /\.(?:(?<=\*\.)(h\*|\[\w{0,4}h\w{0,4}\](?:pp|xx)?|\{(?:\w{1,3},){0,6}h(?:h|pp|xx)?(?:,\w{1,3}){0,6}\})|h|hh|hpp|hxx|h\+\+|cuh|inl|ipp|tpp|tcc)(?:\.cmake)?(?:\.in)?(?![\w+]|\.\w)/gi;
const PATH_CHARACTER = /[\w./\\+*-]/;
const MAX_PATH = 400;

export function hasName(text: string): boolean {
  return text.search(EXTENSION) >= 0;
}

export function namesIn(text: string, base = 0): Name[] {
  if (!hasName(text)) return [];
  return [...text.matchAll(EXTENSION)].flatMap(({ 0: extension, 1: pattern, index }) => {
    let start = index;
    while (start > index - MAX_PATH && PATH_CHARACTER.test(text.charAt(start - 1))) start--;
    const end = index + extension.length;
    const before = text.slice(Math.max(start - 40, 0), start).replace(/^[^]*\n/, '');
    const written = (pattern ? `${text.slice(start, index)}.h*` : text.slice(start, end))
      .replace(/\\(?=\.h)/, '')
      .replaceAll('\\', '/');
    // The variable of `$srcdir/a.h` is no folder, and a flag may stick to the name.
    const path = written.replace(
      before.endsWith('$') ? /^\w*/ : /^(-include|-imacros|[-/](FI|Y[cu]))(?=.)/,
      '',
    );
    return start < index
      ? {
          path,
          at: { start: base + start, end: base + end },
          before: before + written.slice(0, -path.length),
        }
      : [];
  });
}
