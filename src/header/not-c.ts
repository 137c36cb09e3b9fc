/** Files that have a header's name, but are not C at all. A guard would be garbage to whatever reads them. */
import type { Token } from '../source/tokens.js';
import type { Body } from './body.js';

/** Where links are not available, git checks one out as a file that holds its target. */
export function linkTargetIn(text: string): string | undefined {
  return text.length < 1000 ? /^[\w./+-][\w./+ -]*\.(h\w*|inl|inc|cuh)$/i.exec(text)?.[0] : undefined;
}

/** It has the directives of the header that it changes. */
export function isPatch(text: string): boolean {
  return /^(diff .*\r?\n(.*\r?\n){0,3})?--- .*\r?\n\+\+\+ /.test(text.slice(0, 2000));
}

const FORTRAN =
  /^[ \t]*(implicit\s+(none|real|double)|(integer|real|logical|character)\s*(\*\s*\d|,|::)|common\s*\/|parameter\s*\(\w+\s*=)/im;
const ASSEMBLY =
  /^[ \t]*(\.(macro|endm|section|equ|set|globa?l|text|align|type|define|include)\b(?!\s*=)|%(define|macro|include|assign)[ \t]|\w+:?[ \t]+\.?(EQU|equ)[ \t]+[\w$]+(?![\w$;]))/m;
const OPTION = /^(["']?--?[A-Za-z]|\/[A-Za-z]\S*\s)/;

/** C has a semicolon or a brace somewhere, unless it is nothing but the use of macros. */
function lacksPunctuation({ outer, complete, structure }: Body): boolean {
  if (!complete || outer.some(({ text }) => text === ';' || text === '{' || text === '}')) return false;
  const sharesLine = (first: Token, second: Token | undefined): boolean =>
    second?.kind === 'word' && !/[\r\n]/.test(structure.text.slice(first.end, second.start));
  return outer.some(
    (token, at) =>
      token.kind === 'word' && sharesLine(token, outer[at + 1]) && !/^[A-Z]+_\w+$/.test(token.text),
  );
}

/** Completes "the header ...". */
export function whyNotC(body: Body): string | false {
  const { outer, structure } = body;
  const [first] = outer;
  if (!first) return false;
  if (structure.text.startsWith('version https://git-lfs')) return 'is a pointer to a file in Git LFS';
  if (linkTargetIn(structure.text)) return 'is a symbolic link, checked out as text';
  const isOption = OPTION.test(structure.text.slice(first.start, first.start + 200));
  if (isOption && !structure.directives.length) return 'holds options for a compiler';
  const opensLine = (pattern: RegExp): boolean => {
    const match = pattern.exec(structure.text);
    const start = match ? match.index + match[0].search(/\S/) : -1;
    return outer.some((token) => token.start === start);
  };
  if (opensLine(FORTRAN) && !outer.some(({ text }) => text === '{')) return 'is Fortran';
  if (opensLine(ASSEMBLY)) return 'is assembly';
  return lacksPunctuation(body) && 'is not C: it has neither a semicolon nor a brace';
}
