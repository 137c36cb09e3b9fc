/** What headers with one guard define in common. */
import { append } from '../../collections.js';
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';

/** The other header that has most definitions in common with one. */
export interface Overlap {
  other: ProjectFile;
  example: string;
  count: number;
  /** Of the definitions of whichever header has fewer. */
  share: number;
}

const MAX_COMPARED = 8;

/** For each header, its overlaps with some of the others, the greatest first. */
export function findOverlaps(index: ProjectIndex, headers: ProjectFile[]): Map<ProjectFile, Overlap[]> {
  const contents = index.store.contentsOf(headers);
  const holders = new Map<string, number[]>();
  const overlaps = new Map<ProjectFile, Overlap[]>();
  headers.forEach((file, position) => {
    const own = contents[position]?.definitions ?? [];
    const common = new Map<number, { example: string; count: number }>();
    for (const name of own) {
      const earlier = holders.get(name) ?? [];
      for (const other of earlier) {
        const entry = common.get(other) ?? { example: name, count: 0 };
        entry.count++;
        common.set(other, entry);
      }
      if (earlier.length < MAX_COMPARED) append(holders, name, position);
    }
    for (const [at, { example, count }] of common) {
      const other = headers[at] ?? file;
      const share = count / Math.min(own.length, contents[at]?.definitions.length ?? 1);
      append(overlaps, file, { other, example, count, share });
      append(overlaps, other, { other: file, example, count, share });
    }
  });
  for (const list of overlaps.values()) list.sort((a, b) => b.share - a.share);
  return overlaps;
}
