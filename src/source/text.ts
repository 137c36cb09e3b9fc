/**
 * Bytes to text and back, without loss. The preprocessor's syntax is ASCII, so every 8-bit encoding
 * is read as one character per byte, and only UTF-16 needs decoding.
 */
import { isUtf8 } from 'node:buffer';
import { GuardlintError } from '../errors.js';

export type Encoding = 'bytes' | 'utf-16le' | 'utf-16be';

export interface SourceText {
  text: string;
  encoding: Encoding;
}

/** A stretch of text, as offsets. */
export interface Span {
  start: number;
  end: number;
}

/** Without its other fields, so that an outline stays small. */
export function spanOf({ start, end }: Span): Span {
  return { start, end };
}

const SNIFFED_BYTES = 4096;

/** How the bytes are encoded, or nothing for a binary file. */
export function encodingOf(bytes: Buffer): Encoding | undefined {
  const mark = bytes.length >= 4 ? bytes.readUInt32BE(0) : 0;
  if (mark === 0xfffe0000 || mark === 0x0000feff) {
    throw new GuardlintError('it is saved as UTF-32, which compilers do not read; save it as UTF-8');
  }
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return evenLength(bytes, 'utf-16le');
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return evenLength(bytes, 'utf-16be');
  const head = bytes.subarray(0, SNIFFED_BYTES);
  return head.includes(0) ? encodingWithZeros(head, bytes.length) : 'bytes';
}

function evenLength(bytes: Buffer, encoding: Encoding): Encoding {
  if (bytes.length % 2) throw new GuardlintError('it starts as UTF-16 but has an odd number of bytes');
  return encoding;
}

/** UTF-16 without a mark has zeros in every other byte. Compilers pass over a stray zero in text. */
function encodingWithZeros(head: Buffer, length: number): Encoding | undefined {
  let even = 0;
  let odd = 0;
  let controls = 0;
  for (let index = 0; index < head.length; index++) {
    const byte = head[index] as number;
    if (byte === 0 && index % 2) odd++;
    else if (byte === 0) even++;
    else if (byte < 9 || (byte > 13 && byte < 26)) controls++;
  }
  if (length % 2 === 0 && odd > head.length / 4 && even < odd / 8) return 'utf-16le';
  if (length % 2 === 0 && even > head.length / 4 && odd < even / 8) return 'utf-16be';
  return controls === 0 && even + odd <= head.length / 16 ? 'bytes' : undefined;
}

export function decode(bytes: Buffer): SourceText | undefined {
  const encoding = encodingOf(bytes);
  if (!encoding) return undefined;
  if (encoding === 'bytes') return { text: bytes.toString('latin1'), encoding };
  const littleEndian = encoding === 'utf-16be' ? Buffer.from(bytes).swap16() : bytes;
  return { text: littleEndian.toString('utf16le'), encoding };
}

export function encode({ text, encoding }: SourceText): Buffer {
  if (encoding === 'bytes') return Buffer.from(text, 'latin1');
  const bytes = Buffer.from(text, 'utf16le');
  return encoding === 'utf-16be' ? bytes.swap16() : bytes;
}

/** The offset after a byte order mark. */
export function bodyStart(text: string): number {
  return text.startsWith('\xEF\xBB\xBF') ? 3 : text.startsWith('\uFEFF') ? 1 : 0;
}

/** A piece of source text as a person reads it: UTF-8 where it is valid, else left as it is. */
export function readable(piece: string): string {
  if (!/[\x80-\xff]/.test(piece) || /[^\0-\xff]/.test(piece)) return piece;
  const bytes = Buffer.from(piece, 'latin1');
  return isUtf8(bytes) ? bytes.toString('utf8') : piece;
}

/** The reverse of `readable`, for words that we put into a file. */
export function storable(words: string, encoding: Encoding): string {
  return encoding === 'bytes' ? Buffer.from(words, 'utf8').toString('latin1') : words;
}
