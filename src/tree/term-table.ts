/** From a key to the files that have it. Keys are kept as hashes, so a caller has to confirm each answer. */
import type { Row } from './sheet.js';

export function hashOf(key: string, seed = 0): number {
  let hash = 0x811c9dc5 + seed;
  for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193);
  return hash ^ (hash >>> 15);
}

const FIRST_SLOTS = 1 << 10;

/** Chains in typed arrays: a million terms take milliseconds, where a `Map` would take a second. */
export class TermTable {
  /** Per slot: a hash, and its first link. Each hash has a chain of its own, since some have thousands of files. */
  private slots = new Int32Array(2 * FIRST_SLOTS);
  private hashes = 0;
  /** Per term: the next in its chain, its file's id, and its tag. Link 0 ends a chain. */
  private readonly links: Int32Array;

  /** `rows` is by file id. */
  constructor(rows: readonly (Row | undefined)[]) {
    const count = rows.reduce((sum, row) => sum + (row ? row.termsEnd - row.termsStart : 0), 0) / 2;
    const links = new Int32Array(3 * (count + 1));
    let link = 0;
    // Backwards, so that each chain is in the order of the files.
    for (let id = rows.length - 1; id >= 0; id--) {
      const row = rows[id];
      if (!row) continue;
      const { terms } = row.sheet;
      for (let at = row.termsEnd - 2, start = row.termsStart; at >= start; at -= 2) {
        link += 3;
        links[link] = this.prepend(terms[at] as number, link);
        links[link + 1] = id;
        links[link + 2] = terms[at + 1] as number;
      }
    }
    this.links = links;
  }

  /** The slot that has a hash, or else the free one that would get it. */
  private slotOf(hash: number): number {
    const { slots } = this;
    let slot = (hash << 1) & (slots.length - 1);
    while (slots[slot + 1] && slots[slot] !== hash) slot = (slot + 2) & (slots.length - 1);
    return slot;
  }

  /** Makes a link the first of its chain, and gives the one that was. */
  private prepend(hash: number, link: number): number {
    const slot = this.slotOf(hash);
    const next = this.slots[slot + 1] as number;
    this.slots[slot] = hash;
    this.slots[slot + 1] = link;
    if (!next && ++this.hashes * 4 > this.slots.length) this.grow();
    return next;
  }

  private grow(): void {
    const { slots } = this;
    this.slots = new Int32Array(4 * slots.length);
    this.hashes = 0;
    for (let slot = 0; slot < slots.length; slot += 2)
      if (slots[slot + 1]) this.prepend(slots[slot] as number, slots[slot + 1] as number);
  }

  has(hash: number): boolean {
    return this.slots[this.slotOf(hash) + 1] !== 0;
  }

  visit(hash: number, visitor: (id: number, tag: number) => void): void {
    const { slots, links } = this;
    for (let link = slots[this.slotOf(hash) + 1] as number; link; link = links[link] as number)
      visitor(links[link + 1] as number, links[link + 2] as number);
  }
}
