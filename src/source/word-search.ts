/** Finds, in a file's bytes, the words that end as guards usually do, and any of thousands of others. */
import { codeAt, isWordCharacter } from './characters.js';

export interface WordHit {
  word: string;
  offset: number;
}

type OnHit = (word: string, offset: number) => void;

/** All but the last start with `_H` or `_h`, which `nextSuspect` relies on. */
const ENDINGS = ['_H', '_HH', '_HPP', '_HXX', '_HEADER', '_h', '_hpp', '_INCLUDED'];
const USUAL_ENDING = new RegExp(`(?:${ENDINGS.join('|')})_{0,2}$`);
const ENDINGS_BY_LAST = Array.from({ length: 256 }, (_, byte) =>
  ENDINGS.filter((ending) => ending.charCodeAt(ending.length - 1) === byte),
);

const IN_WORD = Uint8Array.from({ length: 256 }, (_, byte) => Number(isWordCharacter(byte)));
const DELIMITERS = [...IN_WORD.keys()]
  .filter((byte) => !IN_WORD[byte])
  .map((byte) => String.fromCharCode(byte));
const UNDERSCORE = 0x5f;
/** The text is sampled in groups of four bytes. However it is aligned, a stretch of seven holds a whole one. */
const GROUP = 4;
const STRETCH = 7;
const HASH_BITS = 18;

/** Every search finds such a word, without being asked for it. */
export function hasUsualEnding(word: string): boolean {
  return USUAL_ENDING.test(word);
}

/** The same for the word that ends at an offset, without making a string of it. */
function endsUsually(bytes: Uint8Array, end: number): boolean {
  if (bytes[end - 1] === UNDERSCORE) end -= bytes[end - 2] === UNDERSCORE ? 2 : 1;
  for (const ending of ENDINGS_BY_LAST[bytes[end - 1] ?? 0] ?? []) {
    let back = 2;
    while (back <= ending.length && bytes[end - back] === ending.charCodeAt(ending.length - back)) back++;
    if (back > ending.length) return true;
  }
  return false;
}

function slotOf(group: number): number {
  return Math.imul(group, 0x9e3779b1) >>> (32 - HASH_BITS);
}

/** As `nextSuspect` reads four bytes. */
function groupAt(text: string, at: number): number {
  let group = 0;
  for (let back = GROUP - 1; back >= 0; back--) group = (group << 8) | (text.charCodeAt(at + back) & 0xff);
  return group;
}

function tailSlot(bytes: Uint8Array, end: number, first: number): number {
  let hash = 0;
  for (let at = end - 1; at >= first && at >= end - STRETCH && IN_WORD[bytes[at] as number]; at--)
    hash = Math.imul(hash, 31) + (bytes[at] as number);
  return slotOf(hash);
}

/** The stretches that a word may end in. A short word takes in the delimiters around it. */
function stretchesOf(word: string): string[] {
  if (word.length >= STRETCH) return [word.slice(-STRETCH)];
  return DELIMITERS.map((delimiter) => delimiter + word + delimiter);
}

/** The next group that holds `_H` or `_h`, or that may be part of a wanted word; or else the last few bytes. */
function nextSuspect(view: DataView, at: number, groups: Uint8Array): number {
  for (const last = view.byteLength - 2 * GROUP; at < last; at += GROUP) {
    const group = view.getInt32(at, true);
    // A byte of this is zero where an underscore has an H after it, and the next line finds a zero byte.
    const marks = (group ^ 0x5f5f5f5f) | ((view.getInt32(at + 1, true) | 0x20202020) ^ 0x68686868);
    if ((((marks - 0x01010101) | 0) & ~marks & 0x80808080) | (groups[slotOf(group)] as number)) break;
  }
  return at;
}

/** The whole-word occurrences of a few words in one text, in order. */
export function findWords(text: string, words: string[]): WordHit[] {
  const continuesWord = (at: number): boolean => codeAt(text, at) < 0x80 && isWordCharacter(codeAt(text, at));
  const hits: WordHit[] = [];
  for (const word of new Set(words)) {
    for (
      let offset = word ? text.indexOf(word) : -1;
      offset >= 0;
      offset = text.indexOf(word, offset + word.length)
    )
      if (!continuesWord(offset - 1) && !continuesWord(offset + word.length)) hits.push({ word, offset });
  }
  return hits.sort((a, b) => a.offset - b.offset);
}

export class WordSearch {
  private readonly words: Set<string>;
  private readonly groups = new Uint8Array(1 << HASH_BITS);
  private readonly tails = new Uint8Array(1 << HASH_BITS);

  constructor(words: string[]) {
    this.words = new Set(words);
    for (const word of [...words, ...ENDINGS.slice(-1)]) {
      this.tails[tailSlot(Buffer.from(word, 'latin1'), word.length, 0)] = 1;
      // Sampling could miss so short a word, so then every word gets a look.
      if (word.length + 2 < STRETCH) this.groups.fill(1);
      for (const stretch of stretchesOf(word))
        for (let at = 0; at + GROUP <= stretch.length; at++) this.groups[slotOf(groupAt(stretch, at))] = 1;
    }
  }

  /** Tells of each whole-word occurrence after `first`, in order. */
  find(bytes: Buffer, first: number, onHit: OnHit): void {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const { length } = bytes;
    for (let at = first, suspect = first; at < length; suspect = nextSuspect(view, at - 1, this.groups)) {
      const limit = Math.min(suspect + GROUP + 1, length);
      for (at = Math.max(at, suspect); at < limit; at++) {
        if (!IN_WORD[bytes[at] as number]) continue;
        while (at < length && IN_WORD[bytes[at] as number]) at++;
        this.inspect(bytes, first, at, onHit);
      }
    }
  }

  private inspect(bytes: Buffer, first: number, end: number, onHit: OnHit): void {
    const isUsual = endsUsually(bytes, end);
    if (!isUsual && !this.tails[tailSlot(bytes, end, first)]) return;
    let offset = end;
    while (offset > first && IN_WORD[bytes[offset - 1] as number]) offset--;
    const word = bytes.toString('latin1', offset, end);
    if (isUsual || this.words.has(word)) onHit(word, offset);
  }
}
