/** Tells an unguarded file that is another file, or a program's output, written as C. */
import type { Body } from './body.js';

const BYTES = /\{(?:\s*(?:0x[\da-f]{1,2}|\d{1,3})\s*,){8}/i;
/** Bytes or words in rows, with no name or comment between them, and more than a table for each value of a byte has. */
const RUN_OF_HEX = /\{(?:\s*0x[\da-f]{2,8}\s*,){257}/i;
/** A row of a hex dump, with its bytes as text beside it. */
const ROW_WITH_TEXT = /^[ \t]*(?:0x[\da-f]{2}, ?){16} *\/\/ .{16}\r?$/im;
/** A bitmap of X11, as painting programs write it. */
const BITMAP = /^#define (\w+)_width \d+\s+#define \1_height \d+\s[^{]{0,200}\b\1_bits\[\]/m;
const NUMBER_IN_LIST = /(?<![\w.])\.?\d[\w.+-]{0,40}\s*[,}]/g;
/** No table that a person keeps by hand is this long. */
const LONG_TABLE = 1024;
const MAX_DIMENSIONS = 4;
const MAX_TOKENS = 400;
const MIN_LINES = 8;
const LINES_OF_TEXT = new RegExp(String.raw`^(?:[ \t]*"[^\n]{0,400}\\n"\r?\n){${MIN_LINES}}`, 'm');

const TABLE = /^[\w :*<>,()]+(\{ \} \w+ )?(\[ \] )*[\w ()]*= \{ \} $/;
const DECLARATION = /^extern [\w ]+\[ \] $/;
const LENGTH = /^[\w ()]+(len|length|size) = (\d\w*|sizeof \( \)) $/i;

function hasManyNumbers(text: string): boolean {
  let count = 0;
  NUMBER_IN_LIST.lastIndex = 0;
  while (count <= LONG_TABLE && NUMBER_IN_LIST.test(text)) count++;
  return count > LONG_TABLE;
}

/** Tables too long to be anything else or with a file's lines in them, or bytes with the length that `xxd -i` and its like add. */
function contentOfTables({ outer, live, structure: { text } }: Body): string | false {
  const shape = outer.length < MAX_TOKENS ? outer.map((token) => `${token.text} `).join('') : '';
  if (!shape.includes('= { ')) return false;
  const statements = shape
    .split('; ')
    .slice(0, -1)
    .filter((each) => !DECLARATION.test(each));
  const tables = statements.filter((each) => TABLE.test(each)).length;
  const lengths = statements.filter((each) => LENGTH.test(each)).length;
  const others = statements.length - tables - lengths;
  const macros = live.filter(({ name }) => name === 'define').length;
  if (!tables) return false;
  if (lengths && !macros && !others && BYTES.test(text)) return 'numbers';
  // Some dumpers give the length as an enumerator, and the dimensions as macros.
  if (macros > tables + MAX_DIMENSIONS || others > Number(shape.startsWith('enum { } ; '))) return false;
  if ([RUN_OF_HEX, ROW_WITH_TEXT, BITMAP].some((shape) => shape.test(text)) || hasManyNumbers(text))
    return 'numbers';
  return LINES_OF_TEXT.test(text) && 'text';
}

/** One string, with a literal for each line of some file. */
function isOfText({ outer, live }: Body): boolean {
  const lines = outer.filter(({ kind, text }) => kind === 'literal' && text.endsWith('\\n"'));
  if (lines.length < MIN_LINES || live.length) return false;
  const rest = outer.flatMap(({ kind, text }) => (kind === 'literal' ? [] : text)).join(' ');
  return /^[\w *[\]]+ =( ;)?$/.test(rest);
}

/** Completes "the header ...". */
export function whyDump(body: Body): string | undefined {
  const content = contentOfTables(body) || (isOfText(body) && 'text');
  return content ? `is a dump of ${content}` : undefined;
}
