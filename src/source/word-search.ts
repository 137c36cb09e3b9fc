/** Finds any of thousands of identifiers in one pass over a file's bytes. */
import { isWordCharacter } from './characters.js';

export interface WordHit {
  word: string;
  offset: number;
}

const GRAM = 4;
/** A word this long covers a whole aligned group of four bytes, wherever it starts. */
const LONG = 2 * GRAM - 1;
const HASH_BITS = 18;

function slot(gram: number): number {
  return Math.imul(gram, 0x9e3779b1) >>> (32 - HASH_BITS);
}

export function escapeRegExp(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}

/**
 * Looks at the bytes four at a time, and at a word only when one of its groups also occurs at the end
 * of a wanted word. Words too short for that are left to a regular expression.
 */
export class WordSearch {
  private readonly words: Set<string>;
  private readonly grams = new Uint8Array(1 << HASH_BITS);
  private readonly endings = new Uint8Array(1 << HASH_BITS);
  private readonly short: RegExp | undefined;

  constructor(words: string[]) {
    this.words = new Set(words);
    for (const word of words.filter(({ length }) => length >= LONG)) {
      const bytes = Buffer.from(word, 'latin1');
      for (let at = bytes.length - LONG; at <= bytes.length - GRAM; at++) {
        this.grams[slot(new Int32Array(Uint8Array.from(bytes.subarray(at, at + GRAM)).buffer)[0] ?? 0)] = 1;
      }
      this.endings[slot(bytes.readInt32LE(bytes.length - GRAM) + bytes.length)] = 1;
    }
    const short = words.filter(({ length }) => length < LONG).map(escapeRegExp);
    this.short = short.length ? new RegExp(`(?:${short.join('|')})(?![\\w$])`, 'g') : undefined;
  }

  /** The whole-word occurrences after `first`, in order. */
  find(bytes: Buffer, first: number): WordHit[] {
    const hits = this.findLong(
      bytes.byteOffset % GRAM ? Buffer.from(new Uint8Array(bytes).buffer) : bytes,
      first,
    );
    if (!this.short) return hits;
    for (const { 0: word, index: offset } of bytes.toString('latin1').matchAll(this.short)) {
      const isWhole = offset === first || !isWordCharacter(bytes[offset - 1] ?? 0);
      if (isWhole && !isWordCharacter(bytes[offset + word.length] ?? 0)) hits.push({ word, offset });
    }
    return hits.sort((a, b) => a.offset - b.offset);
  }

  private findLong(bytes: Buffer, first: number): WordHit[] {
    const { grams } = this;
    const groups = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
    const hits: WordHit[] = [];
    for (let group = 0; group < groups.length; group++) {
      if (grams[slot(groups[group] ?? 0)] === 0) continue;
      let end = group * GRAM + GRAM - 1;
      if (!isWordCharacter(bytes[end] ?? 0)) continue;
      let start = end;
      while (start > first && isWordCharacter(bytes[start - 1] ?? 0)) start--;
      while (end < bytes.length && isWordCharacter(bytes[end] ?? 0)) end++;
      if (end - start >= LONG && this.endings[slot(bytes.readInt32LE(end - GRAM) + end - start)]) {
        const word = bytes.toString('latin1', start, end);
        if (this.words.has(word)) hits.push({ word, offset: start });
      }
      group = Math.max(group, (end >> 2) - 1);
    }
    return hits;
  }
}
