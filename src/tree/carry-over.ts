/** Takes what is known of one tree's files over to a later tree, in which files have come, gone or changed. */
import { isSameStamp, lasts, type Row } from './sheet.js';
import { rowsFrom, Shelf } from './shelf.js';
import type { Tree } from './tree.js';

/** Whether a row still describes the file that has an id in the earlier tree. */
export type RowTest = (row: Row, id: number) => boolean;

const FILES_PER_SLICE = 4000;

/** Tells which rows are of files that have not been written since. `giveWay` is awaited now and then. */
export async function compareWithDisk(
  { tree, pool }: Shelf,
  giveWay?: () => Promise<void>,
): Promise<RowTest> {
  const stamps: Row[] = [];
  for (let at = 0; at < tree.files.length; at += FILES_PER_SLICE) {
    await giveWay?.();
    const paths = tree.files.slice(at, at + FILES_PER_SLICE).map(({ path }) => path);
    stamps.push(...(pool.start({ root: tree.root, jobs: [], vocabulary: [] }, paths)()[0] ?? []));
  }
  return (row, id) => lasts(row) && isSameStamp(row, stamps[id] as Row);
}

/** A file keeps its rows if it has the same path, kind and content. */
export function carryOver(earlier: Shelf, tree: Tree, holds: RowTest): Shelf {
  const known = earlier.tree.root === tree.root ? earlier.tree.files : [];
  let place = 0;
  const earlierIds = tree.files.map(({ path, kind, content }) => {
    while ((known[place]?.path ?? path) < path) place++;
    const match = known[place];
    return match?.path === path && match.kind === kind && match.content === content ? place : undefined;
  });
  const rows = rowsFrom((job) =>
    earlierIds.map((id) => {
      if (id === undefined) return undefined;
      const row = earlier.rows[job][id];
      return row && holds(row, id) ? row : undefined;
    }),
  );
  return new Shelf(tree, earlier.pool, rows, earlier.vocabulary);
}
