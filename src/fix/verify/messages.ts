/** What compilers and commands print. */
import { stripVTControlCharacters } from 'node:util';

const DIAGNOSTIC = /(^|: ?)(fatal error|error|warning)( [A-Z]+\d+)? ?:/;
const ERROR = /(^|: ?)(fatal )?error( [A-Z]+\d+)? ?:/;
const POSITION = /(:\d+){1,2}(?=:)|\(\d+(,\d+)?\)/g;
const EXCERPT = /^\s*\d* \|/;
const TAIL_LINES = 6;
const MAX_QUOTE = 600;

function linesOf(output: string): string[] {
  return stripVTControlCharacters(output)
    .split(/[\r\n]+/)
    .filter((line) => line.trim());
}

export function diagnosticsIn(output: string): string[] {
  return linesOf(output).filter((line) => DIAGNOSTIC.test(line) && !EXCERPT.test(line));
}

/** The first diagnostic that is new. Lines move, and `guards` are renamed, so neither counts. */
export function findNew(before: string[], after: string[], guards: Set<string | null>): string | undefined {
  const gist = (line: string): string =>
    line.replace(POSITION, '').replace(/\w+/g, (word) => (guards.has(word) ? '' : word));
  const known = new Set(before.map(gist));
  return after.find((line) => !known.has(gist(line)));
}

/** The last lines, on one line. */
export function tailOf(output: string): string {
  const lines = linesOf(output).slice(-TAIL_LINES);
  const tail = lines.map((line) => line.trim()).join(' | ');
  return tail.length > MAX_QUOTE ? `...${tail.slice(-MAX_QUOTE)}` : tail || '(no output)';
}

export function firstErrorIn(output: string): string {
  return (
    diagnosticsIn(output)
      .find((line) => ERROR.test(line))
      ?.slice(0, MAX_QUOTE) ?? tailOf(output)
  );
}
