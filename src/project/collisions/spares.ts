/** Headers that share a guard with a spare: an old version, a replacement, or a tool's input or output. */
import type { ProjectFile } from '../../tree/file.js';
import { programsFolderOf } from '../includes/confinement.js';
import type { Sharers } from './stand-ins.js';

const COPY_SHARE = 1 / 2;

/** Why at most one of them is code that somebody keeps up and uses. It needs a project of some size. */
export function whyAreSpares({ index, headers, overlaps, meetings }: Sharers): string | undefined {
  if (meetings.size || !index.protectsMany()) return undefined;
  if (headers.every((file) => index.ownership.whyGenerated(file)))
    return 'all are generated, and no source file is seen to reach two of them';
  const isUnused = (file: ProjectFile): boolean => !index.graph.inclusionsOf(file).length;
  if (headers.every((file) => programsFolderOf(file) && isUnused(file)))
    return 'all lie among tests or examples, and nothing includes them';
  const isSpare = (file: ProjectFile): boolean =>
    (overlaps.get(file)?.[0]?.share ?? 0) >= COPY_SHARE && isUnused(file);
  return headers.filter((file) => !isSpare(file)).length <= 1
    ? 'all but one at most are copies that nothing includes'
    : undefined;
}
