/** Finds the names of headers in any text. */
import type { Span } from '../../source/text.js';

export interface Name {
  path: string;
  at: Span;
  /** What stands before it on its line. */
  before: string;
}

const EXTENSION = /\.(?:h|hh|hpp|hxx|h\+\+|cuh|inl|ipp|tpp|tcc)(?:\.cmake)?(?:\.in)?(?![\w+]|\.\w)/gi;
const PATH_CHARACTER = /[\w./\\+*-]/;
const MAX_PATH = 400;

export function hasName(text: string): boolean {
  return text.search(EXTENSION) >= 0;
}

export function namesIn(text: string, base = 0): Name[] {
  if (!hasName(text)) return [];
  return [...text.matchAll(EXTENSION)].flatMap(({ 0: extension, index }) => {
    let start = index;
    while (start > index - MAX_PATH && PATH_CHARACTER.test(text.charAt(start - 1))) start--;
    const end = index + extension.length;
    const before = text.slice(Math.max(start - 40, 0), start).replace(/^[^]*\n/, '');
    const written = text
      .slice(start, end)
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
