/** Finds any of thousands of identifiers in a file's bytes, without looking at each of its words. */
import { isWordCharacter } from './characters.js';
import { MAX_USES } from './limits.js';

export interface WordHit {
  word: string;
  offset: number;
}

const IN_WORD = Uint8Array.from({ length: 256 }, (_, byte) => Number(isWordCharacter(byte)));
const DELIMITERS = [...IN_WORD.keys()].filter((byte) => !IN_WORD[byte]);
/** How many of a word's last bytes are hashed. */
const TAIL = 7;
const BLOCK = 8;
const HASH_BITS = 17;

function pairOf(first: number, second: number): number {
  return first | (second << 8);
}

function tailHash(bytes: Uint8Array, end: number, first: number): number {
  let hash = 0;
  for (let at = end - 1; at >= first && at >= end - TAIL && IN_WORD[bytes[at] ?? 0]; at--)
    hash = Math.imul(hash ^ (bytes[at] ?? 0), 0x9e3779b1);
  return hash >>> (32 - HASH_BITS);
}

/**
 * It looks at the bytes in pairs. However a word is aligned, one pair is either its last two bytes or its last
 * byte and a delimiter. Guards end in few ways, so few pairs pass; a hash of the ending then sifts those.
 */
export class WordSearch {
  private readonly words: Set<string>;
  private readonly pairs = new Uint8Array(1 << 16);
  private readonly tails = new Uint8Array(1 << HASH_BITS);

  constructor(words: string[]) {
    this.words = new Set(words);
    for (const word of words) {
      const bytes = Buffer.from(word, 'latin1');
      const [last = 0, before] = [bytes.at(-1), bytes.at(-2)];
      for (const byte of before === undefined ? DELIMITERS : [before]) this.pairs[pairOf(byte, last)] = 1;
      for (const byte of DELIMITERS) this.pairs[pairOf(last, byte)] = 1;
      this.tails[tailHash(bytes, bytes.length, 0)] = 1;
    }
  }

  /** The whole-word occurrences after `first`, in order; at most one more than the limit. */
  find(bytes: Buffer, first: number): WordHit[] {
    const hits: WordHit[] = [];
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let at = first; at < bytes.length && hits.length <= MAX_USES;) {
      at = nextCandidate(view, at, this.pairs);
      for (const limit = Math.min(at + BLOCK, bytes.length); at < limit; at += 2) {
        const second = at + 1 < limit ? view.getUint8(at + 1) : 0;
        if (!this.pairs[pairOf(view.getUint8(at), second)]) continue;
        const end = at + 1 + (IN_WORD[second] ?? 0);
        const isEnd = end === bytes.length || !IN_WORD[view.getUint8(end)];
        if (isEnd && this.tails[tailHash(bytes, end, first)]) this.inspect(bytes, first, end, hits);
      }
    }
    return hits;
  }

  private inspect(bytes: Buffer, first: number, end: number, hits: WordHit[]): void {
    let offset = end;
    while (offset > first && IN_WORD[bytes[offset - 1] ?? 0]) offset--;
    const word = bytes.toString('latin1', offset, end);
    if (this.words.has(word)) hits.push({ word, offset });
  }
}

/** The next block in which a wanted word may end, or else the last few bytes. */
function nextCandidate(view: DataView, at: number, pairs: Uint8Array): number {
  for (const last = view.byteLength - BLOCK; at < last; at += BLOCK) {
    const low = view.getInt32(at, true);
    const high = view.getInt32(at + 4, true);
    const inLow = (pairs[low & 0xffff] as number) | (pairs[low >>> 16] as number);
    if (inLow | (pairs[high & 0xffff] as number) | (pairs[high >>> 16] as number)) break;
  }
  return at;
}
