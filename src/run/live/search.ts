/**
 * A name without a guard's usual ending takes a search of every file, and each half-typed name is one.
 * So the search is put off, and done in slices between which the editor is heard.
 */
import { hasUsualEnding } from '../../source/word-search.js';
import { Shelf } from '../../tree/shelf.js';
import type { GiveWay } from './give-way.js';

const FILES_PER_SLICE = 1000;

/** Shares another shelf's rows. Instead of searching for a new word, it notes the word and finds it nowhere. */
export class HastyShelf extends Shelf {
  readonly unsearched = new Set<string>();

  constructor({ tree, pool, rows, vocabulary }: Shelf) {
    super(tree, pool, rows, vocabulary);
  }

  override learn(words: string[]): void {
    for (const word of words)
      if (!hasUsualEnding(word) && !this.vocabulary.has(word)) this.unsearched.add(word);
  }
}

/** A shelf that knows where the words occur. */
export async function search(shelf: Shelf, words: Iterable<string>, giveWay: GiveWay): Promise<Shelf> {
  const next = shelf.without([], new Map());
  const { files } = next.tree;
  next.learn([...words]);
  for (let at = 0; at < files.length; at += FILES_PER_SLICE) {
    await giveWay();
    next.fill(['words'], files.slice(at, at + FILES_PER_SLICE));
  }
  return next;
}
