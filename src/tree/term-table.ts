/** From a key to the files that have it. Keys are kept as hashes, so a caller has to confirm each answer. */
import type { Row } from './sheet.js';

export function hashOf(key: string, seed = 0): number {
  let hash = 0x811c9dc5 + seed;
  for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193);
  return hash ^ (hash >>> 15);
}

/** Chains in typed arrays: a million terms take milliseconds, where a `Map` would take a second. */
export class TermTable {
  private readonly first: Int32Array;
  /** Per term: the next in its chain, its hash, its file's id, and its tag. Term 0 ends a chain. */
  private readonly links: Int32Array;

  /** `rows` is by file id. */
  constructor(rows: readonly (Row | undefined)[]) {
    const count = rows.reduce((sum, row) => sum + (row ? row.terms.end - row.terms.start : 0), 0) / 2;
    const first = new Int32Array(2 ** Math.ceil(Math.log2(count / 4 + 1)));
    const links = new Int32Array(4 * (count + 1));
    let link = 0;
    // Backwards, so that each chain is in the order of the files.
    for (let id = rows.length - 1; id >= 0; id--) {
      const row = rows[id];
      if (!row) continue;
      const { terms } = row.sheet;
      const { start, end } = row.terms;
      for (let at = end - 2; at >= start; at -= 2) {
        const hash = terms[at] as number;
        const slot = hash & (first.length - 1);
        link += 4;
        links[link] = first[slot] as number;
        links[link + 1] = hash;
        links[link + 2] = id;
        links[link + 3] = terms[at + 1] as number;
        first[slot] = link;
      }
    }
    this.first = first;
    this.links = links;
  }

  visit(hash: number, visitor: (id: number, tag: number) => void): void {
    const { first, links } = this;
    for (let link = first[hash & (first.length - 1)] as number; link; link = links[link] as number)
      if (links[link + 1] === hash) visitor(links[link + 2] as number, links[link + 3] as number);
  }
}
