import { codeAt, CR, isLineEnd, LF, matchEnd } from './characters.js';
import { bodyStart, readable, type Span } from './text.js';

/** Both count from 1. A column counts UTF-16 code units, as editors and SARIF do. */
export interface Position {
  line: number;
  column: number;
}

const REST_OF_LINE = /[^\r\n]*/y;

export function lineStart(text: string, offset: number): number {
  const first = bodyStart(text);
  while (offset > first && !isLineEnd(codeAt(text, offset - 1))) offset--;
  return offset;
}

export function lineEnd(text: string, offset: number): number {
  return offset < text.length ? matchEnd(REST_OF_LINE, text, offset) : text.length;
}

/** The offset after the line end that stands at `end`. */
export function afterLineEnd(text: string, end: number): number {
  const isPair = codeAt(text, end) === CR && codeAt(text, end + 1) === LF;
  return Math.min(end + (isPair ? 2 : 1), text.length);
}

/** The offset of the line end just before the line that begins at `start`. */
export function beforeLineEnd(text: string, start: number): number {
  return start - (codeAt(text, start - 1) === LF && codeAt(text, start - 2) === CR ? 2 : 1);
}

export function nextLine(text: string, offset: number): number {
  return afterLineEnd(text, lineEnd(text, offset));
}

/** The line end in use at an offset, so that a new line matches its neighbours in a mixed file. */
export function lineEndingNear(text: string, offset: number): string {
  let end = lineEnd(text, offset);
  if (end === text.length) end = beforeLineEnd(text, lineStart(text, end));
  return isLineEnd(codeAt(text, end)) ? text.slice(end, afterLineEnd(text, end)) : '\n';
}

export function isBlankText(text: string, { start, end }: Span): boolean {
  return !/[^ \t\r\n\v\f]/.test(text.slice(start, end));
}

/** Turns offsets into positions. Rising offsets cost one pass over the text in all. */
export function positionFinder(text: string): (offset: number) => Position {
  let line = 1;
  let start = bodyStart(text);
  return (offset) => {
    if (offset < start) [line, start] = [1, bodyStart(text)];
    for (let end = lineEnd(text, start); end < offset; end = lineEnd(text, start)) {
      if (end === text.length) break;
      start = afterLineEnd(text, end);
      line++;
    }
    return { line, column: readable(text.slice(start, offset)).length + 1 };
  };
}

/** The text of a line, by its number. */
export function lineText(text: string, line: number): string {
  let start = bodyStart(text);
  for (let passed = 1; passed < line && start < text.length; passed++) start = nextLine(text, start);
  return readable(text.slice(start, lineEnd(text, start)));
}
