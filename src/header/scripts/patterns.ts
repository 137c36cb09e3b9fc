/** Headers that a script names by a pattern: `src/*.h`, `src/%.h`, `src/$name.h`. */
import { readable, spanOf, type Span } from '../../source/text.js';
import { copiesIn, isInBuildFolder } from './copies.js';
import { namesIn } from './names.js';
import { SUFFIX_RULE, type Handling, type Statement } from './statements.js';

export interface Pattern {
  glob: string;
  at: Span;
  handling: Exclude<Handling, 'listed'>;
}

const VARIABLE_STEM = /(?<=\w\/(?:\w{1,40}[_-])?)(?:\$+\w+|\$*\{\w+\}|\$\(\w+\))(?=\.h)|%(?=(?:\.\w+)?\.h)/g;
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
    const suffix = statement.isRule && SUFFIX_RULE.exec(statement.text)?.[1];
    if (suffix) return { glob: `*${suffix}`, at: spanOf(statement), handling };
    const text = statement.text.replace(VARIABLE_STEM, (stem) => '*'.repeat(stem.length));
    const inputsStart = statement.start + (statement.isRule ? text.indexOf(':') : 0);
    return namesIn(text, statement.start)
      .filter(({ path, at, before }) => path.includes('*') && at.start >= inputsStart && !OUTPUT.test(before))
      .map(({ path, at }) => ({ glob: globOf(path, text), at, handling }));
  });
}

/** A plain path, maybe below a variable's folder. */
const FOLDER = /^(?:\$[({]\w+[)}](?=\/))?([\w./+-]{0,400}\w)(\/[.*]?)?$/;

/** The headers in a folder that is copied whole, as `include` often is to a build's own folder. */
export function foldersCopiedIn(statements: Statement[]): Pattern[] {
  return statements.flatMap(({ text, start, handling }) => {
    const leavesHeadersOut = text.includes('FILES_MATCHING') && !text.includes('.h');
    if (handling !== 'copied' || leavesHeadersOut) return [];
    return copiesIn(text).flatMap((copy) =>
      copy.sources.flatMap((source): Pattern | [] => {
        const [, folder, ending] = FOLDER.exec(source) ?? [];
        if (!folder || isInBuildFolder(source) || !(copy.takesFolders || ending === '/*')) return [];
        const at = { start: start + copy.start, end: start + copy.end };
        return { glob: `${folder}/${copy.takesFolders ? '**/*' : '*'}`, at, handling };
      }),
    );
  });
}
