/** Finds any of thousands of identifiers in a file's bytes, without looking at each of its words. */
import { isWordCharacter } from './characters.js';
import { MAX_USES } from './limits.js';

export interface WordHit {
  word: string;
  offset: number;
}

const GRAM = 4;
/** A word this long covers a whole aligned group of four bytes, wherever it starts. */
const LONG = 2 * GRAM - 1;
const HASH_BITS = 16;
/** Few words other than guards end so, which makes the ending a sharper filter than any group. */
const GUARD_ENDING = /(_H|H_|__|PP)$/;
/** Larger strings are kept outside the heap, where each one hastens a full collection. */
const CHUNK = 1 << 16;

function slot(gram: number): number {
  return Math.imul(gram, 0x9e3779b1) >>> (32 - HASH_BITS);
}

export function escapeRegExp(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}

/**
 * Short words, and those that end as guards do, are found by their last two characters. For the others it
 * looks at the bytes four at a time, and at a word only when one of its groups occurs in a wanted word.
 */
export class WordSearch {
  private readonly words: Set<string>;
  private readonly endings: RegExp | undefined;
  private readonly grams: Uint8Array | undefined;

  constructor(words: string[]) {
    this.words = new Set(words);
    const endings = new Set(
      words.filter((word) => word.length < LONG || GUARD_ENDING.test(word)).map((word) => word.slice(-2)),
    );
    if (endings.size)
      this.endings = new RegExp(`(?:${[...endings].map(escapeRegExp).join('|')})(?!\\w)`, 'g');
    for (const word of words.filter((each) => !endings.has(each.slice(-2)))) {
      this.grams ??= new Uint8Array(1 << HASH_BITS);
      for (let at = word.length - LONG; at <= word.length - GRAM; at++) {
        const group = Uint8Array.from(word.slice(at, at + GRAM), (letter) => letter.charCodeAt(0));
        this.grams[slot(new Int32Array(group.buffer)[0] ?? 0)] = 1;
      }
    }
  }

  /** The whole-word occurrences after `first`, in order; at most one more than the limit. */
  find(bytes: Buffer, first: number): WordHit[] {
    const hits = new Map<number, WordHit>();
    /** Looks at the word around an offset, and returns its end. */
    const inspect = (at: number): number => {
      let [offset, end] = [at, at];
      while (offset > first && isWordCharacter(bytes[offset - 1] ?? 0)) offset--;
      while (end < bytes.length && isWordCharacter(bytes[end] ?? 0)) end++;
      const word = bytes.toString('latin1', offset, end);
      if (hits.size <= MAX_USES && this.words.has(word)) hits.set(offset, { word, offset });
      return end;
    };
    if (this.endings) findEndings(bytes, this.endings, inspect);
    if (this.grams)
      findGroups(
        bytes.byteOffset % GRAM ? Buffer.from(new Uint8Array(bytes).buffer) : bytes,
        this.grams,
        inspect,
      );
    return [...hits.values()].sort((a, b) => a.offset - b.offset);
  }
}

function findEndings(bytes: Buffer, endings: RegExp, inspect: (at: number) => number): void {
  let seen = 0;
  for (let from = 0; from < bytes.length; from += CHUNK) {
    const text = bytes.toString('latin1', from, from + CHUNK + 1);
    for (endings.lastIndex = 0; endings.test(text);) {
      if (from + endings.lastIndex > seen) seen = inspect(from + endings.lastIndex);
    }
  }
}

function findGroups(bytes: Buffer, grams: Uint8Array, inspect: (at: number) => number): void {
  const groups = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
  for (let group = 0; group < groups.length; group++) {
    if (grams[slot(groups[group] ?? 0)] === 0) continue;
    // A wanted word ends within four bytes of the group that gives it away.
    const at = group * GRAM + GRAM - 1;
    const endsSoon = [1, 2, 3, 4].some((step) => !isWordCharacter(bytes[at + step] ?? 0));
    if (endsSoon && isWordCharacter(bytes[at] ?? 0)) inspect(at);
  }
}
