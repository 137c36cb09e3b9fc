/** Headers that a script names by a pattern: `src/*.h`, `src/%.h`, `src/$name.h`. */
import { readable, type Span } from '../../source/text.js';
import { namesIn } from './names.js';
import type { Handling, Statement } from './statements.js';

export interface Pattern {
  glob: string;
  at: Span;
  handling: Exclude<Handling, 'listed'>;
}

const VARIABLE_STEM = /(?:(?<=\w\/)(?:\$+\w+|\$*\{\w+\}|\$\(\w+\))|%)(?=\.h)/g;
const OUTPUT = /(>|\s-o)\s*["']?(\$[({]?\w+[)}]?)?$/;
const TRANSFORMS = /\b(sed|g?awk|head|tail|cut|tr|xxd|m4)\s[^\n]{0,400}(?<!\d)>(?!&|\s*\/dev\/)/;

/**
 * Linters, formatters and searches go over every header, and mind none of its lines. So a pattern counts only
 * where something is made of the text.
 */
function handlingOf({ handling, ofVariables, isRule }: Statement, transforms: boolean): Handling {
  if (isRule || handling === 'compiled') return handling;
  return ofVariables !== 'read' || transforms ? ofVariables : 'listed';
}

/** A name as a glob, in which CMake's `GLOB_RECURSE` shows as `**`. One without a star stays as it is. */
export function globOf(name: string, statement: string): string {
  return readable(name.replace(/\*+(?=\.h)/, () => (statement.includes('GLOB_RECURSE') ? '**/*' : '*')));
}

export function patternsIn(statements: Statement[]): Pattern[] {
  const transforms = statements.some(({ text }) => TRANSFORMS.test(text));
  return statements.flatMap((statement) => {
    const handling = handlingOf(statement, transforms);
    if (handling === 'listed') return [];
    const text = statement.text.replace(VARIABLE_STEM, (stem) => '*'.repeat(stem.length));
    const inputsStart = statement.start + (statement.isRule ? text.indexOf(':') : 0);
    return namesIn(text, statement.start)
      .filter(({ path, at, before }) => path.includes('*') && at.start >= inputsStart && !OUTPUT.test(before))
      .map(({ path, at }) => ({ glob: globOf(path, text), at, handling }));
  });
}

const COPIES_FOLDER =
  /(?:\bcopy_directory\w*|\bfile\s*\(\s*COPY|\bcp\s+(?:-\w+\s+){0,3}?-\w{0,8}[rRa]\w{0,8})\s+["']?(?:\$[({]\w+[)}](?=\/))?([\w./+-]{0,400}\w)(?:\/[.*]?)?["']?\s/;

/** The headers in a folder that is copied whole, as `include` often is to a build's own folder. */
export function foldersCopiedIn(statements: Statement[]): Pattern[] {
  return statements.flatMap(({ text, start, handling }) => {
    const leavesHeadersOut = text.includes('FILES_MATCHING') && !text.includes('.h');
    const match = handling === 'copied' && !leavesHeadersOut ? COPIES_FOLDER.exec(text) : null;
    if (!match) return [];
    const at = { start: start + match.index, end: start + match.index + match[0].length - 1 };
    return { glob: `${match[1]}/**/*`, at, handling: 'copied' };
  });
}
