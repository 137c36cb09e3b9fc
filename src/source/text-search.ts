/** Tells whether a file's bytes hold one of a few strings, in any letter case, without decoding them. */
import { escapeRegExp } from './characters.js';

const GROUP = 4;
const HASH_BITS = 16;
/** Set in each byte, it makes upper and lower case alike. */
const CASE_BITS = 0x20202020;

function slotAt(view: DataView, at: number): number {
  return Math.imul(view.getInt32(at, true) | CASE_BITS, 0x9e3779b1) >>> (32 - HASH_BITS);
}

function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The longest ASCII run of a needle, which looks the same in every 8-bit encoding. */
function asStored(needle: string): string {
  return needle.split(/[^\0-\x7f]+/).reduce((a, b) => (b.length > a.length ? b : a));
}

/** It samples groups of four bytes, as far apart as the shortest needle allows, and looks closer at a match. */
export function textSearch(wanted: string[]): (bytes: Buffer) => boolean {
  const needles = wanted.map(asStored);
  const pattern = new RegExp(needles.map(escapeRegExp).join('|'), 'i');
  const lengths = needles.map(({ length }) => length);
  const reach = Math.max(...lengths);
  const stride = Math.min(...lengths) - GROUP + 1;
  if (stride < 2 || !needles.length) return (bytes) => pattern.test(bytes.toString('latin1'));

  const groups = new Uint8Array(1 << HASH_BITS);
  const anchors = needles.map((needle) => viewOf(Buffer.from(needle)));
  for (const view of anchors)
    for (let at = 0; at < stride; at++) groups[slotAt(view, view.byteLength - GROUP - at)] = 1;
  return (bytes) => {
    const view = viewOf(bytes);
    for (let at = 0; (at = nextSuspect(view, at, stride, groups)) >= 0; at += stride) {
      if (pattern.test(bytes.toString('latin1', Math.max(at - reach, 0), at + reach))) return true;
    }
    return false;
  };
}

/** The next sampled group that may be part of a needle, or -1. */
function nextSuspect(view: DataView, at: number, stride: number, groups: Uint8Array): number {
  for (const last = view.byteLength - GROUP; at <= last; at += stride)
    if (groups[slotAt(view, at)]) return at;
  return -1;
}
