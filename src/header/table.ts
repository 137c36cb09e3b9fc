/**
 * Two thirds of the bytes in Linux's headers are tables of constants. Rows of plain `#define`s at the end of a
 * guard add nothing to an outline, so it is enough to make sure that they are plain, and to lex the rest.
 */
import { codeAt, LF, matchEnd } from '../source/characters.js';
import { MAX_DIRECTIVES } from '../source/limits.js';
import { encodingOf } from '../source/text.js';
import { mayHaveMarker } from './comments.js';
import { isHugeAndBare } from './generated.js';
import { outlineHeader, type Outline } from './outline.js';

/** Text of this size stays in the processor's cache, and is cheap to collect. */
const CHUNK = 1 << 16;
const LETTER_D = 0x64;
const ENDING = /^\n#endif[^"%]{0,1000}$/;
/** Per character, its settings that call for the lexer. A quote or `>` that ends a line may end a file's name. */
const INTRICATE: [string, RegExp][] = [
  ['\\', /\\/y],
  ['%', /%:/y],
  ['"', /(?<=R)"|"once"|"[) ]*[\r\n]/y],
  ['>', />[) ]*[\r\n]/y],
];

/** What `outlineHeader` would give, or nothing if the header is no such table. */
export function outlineTable(bytes: Buffer, path: string): Outline | undefined {
  if (bytes.length < 2 * CHUNK || encodingOf(bytes) !== 'bytes') return undefined;
  const start = bytes.indexOf(LF, CHUNK) + 1;
  const end = bytes.lastIndexOf('#');
  if (!start || end <= start || bytes.length - end > CHUNK) return undefined;
  const ending = bytes.toString('latin1', end - 1);
  if (!ENDING.test(ending) || mayHaveMarker(ending) || !areRowsPlain(bytes, start, end)) return undefined;

  const head = bytes.toString('latin1', 0, start);
  if (isHugeAndBare(head, bytes.length)) return undefined;
  const outline = outlineHeader(head + ending.slice(1), path);
  const { close, fault, reentry, outside } = outline.guard ?? {};
  if (close?.start !== start || (fault ?? reentry ?? outside)) return undefined;
  close.start = end;
  close.rest += end - start;
  close.end += end - start;
  return outline;
}

/** No row is a directive of another kind, and no splice, comment or literal reaches past the last. */
function areRowsPlain(bytes: Buffer, start: number, end: number): boolean {
  let directives = CHUNK;
  let mayBeInComment = false;
  while (start < end) {
    const next = bytes.indexOf(LF, Math.min(start + CHUNK, end - 1)) + 1;
    const rows = bytes.toString('latin1', start, next);
    for (let at = rows.indexOf('#'); at >= 0; at = rows.indexOf('#', at + 1)) {
      if (codeAt(rows, at + 1) !== LETTER_D || ++directives > MAX_DIRECTIVES) return false;
    }
    if (isIntricate(rows) || mayHaveMarker(rows)) return false;
    const opening = rows.includes('*') ? rows.lastIndexOf('/*') : -1;
    if (opening >= 0) mayBeInComment = !rows.includes('*/', opening + 2);
    else mayBeInComment &&= !rows.includes('*/');
    start = next;
  }
  return !mayBeInComment;
}

function isIntricate(rows: string): boolean {
  return INTRICATE.some(([mark, setting]) => {
    let at = rows.indexOf(mark);
    while (at >= 0 && matchEnd(setting, rows, at) < 0) at = rows.indexOf(mark, at + 1);
    return at >= 0;
  });
}
