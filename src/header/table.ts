/** Two thirds of the bytes in Linux's headers are tables of constants, of which only the frame matters. */
import { matchEnd } from '../source/characters.js';
import { scanDirectives } from '../source/directives.js';
import { MAX_DIRECTIVES } from '../source/limits.js';
import type { Span } from '../source/text.js';
import { structureOf, type Structure } from './blocks.js';
import { findGuards } from './guard.js';
import { REGISTER_MAP } from './includes.js';

/** Below this size, the checks cost more than they save. */
const MIN_TABLE = 1 << 17;
const DEFINE = /#define[ \t]/y;
/** Per character, the settings of it that call for the lexer. One that ends a line may end a file's name. */
const INTRICATE: [string, RegExp][] = [
  ['\\', /\\/y],
  ['%', /%:/y],
  ['"', /(?<=R)"|"once"|"[) ]*[\r\n]/y],
  ['>', />[) ]*[\r\n]/y],
];

/**
 * The header without its later `#define`s, which then pass for code. That changes nothing in the outline
 * when a plain guard holds everything and only its `#endif` follows them. Otherwise there is no result.
 */
export function abridgedTable(text: string, path: string): Structure | undefined {
  const rows = text.length < MIN_TABLE ? undefined : laterRows(text);
  if (!rows || !isPlain(text, rows)) return undefined;
  const structure = structureOf(scanDirectives(text, { passOver: rows }));
  const { main } = findGuards(structure, path);
  const last = structure.directives.length - 1;
  const holdsAll = main?.block.open === 0 && main.block.close === last && !main.fault && !main.reentry;
  return holdsAll && last >= REGISTER_MAP && structure.directives[last]?.start === rows.end
    ? structure
    : undefined;
}

/** The stretch before the last `#`, and well past the first ones, in which each `#` starts `#define`. */
function laterRows(text: string): Span | undefined {
  const end = text.lastIndexOf('#');
  let start: number | undefined;
  let count = 0;
  for (let at = text.indexOf('#'); at < end; at = text.indexOf('#', at + 1)) {
    if (++count === MAX_DIRECTIVES) return undefined;
    if (count < 2 * REGISTER_MAP || matchEnd(DEFINE, text, at) < 0) start = undefined;
    else start ??= at;
  }
  return start === undefined ? undefined : { start, end };
}

/** No row names a file, and no splice, comment or literal reaches past the last one. */
function isPlain(text: string, { start, end }: Span): boolean {
  for (const [mark, intricate] of INTRICATE) {
    for (let at = text.indexOf(mark, start); at >= 0; at = text.indexOf(mark, at + 1))
      if (matchEnd(intricate, text, at) > 0) return false;
  }
  const rows = text.slice(start, end);
  const opening = rows.includes('*') ? rows.lastIndexOf('/*') : -1;
  return rows.endsWith('\n') && (opening < 0 || rows.includes('*/', opening + 2));
}
