/** Whether headers of one name share a guard because that is how the project's ports, boards or programs are written. */
import { posix } from 'node:path';
import { groupBy, hasAtLeast, memoize } from '../../collections.js';
import { below, commonFolder, fileName } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import { isConfined, isUsedIn, retiredFolderOf } from '../includes/confinement.js';
import type { ProjectIndex } from '../project-index.js';
import { isPublic } from './unguarded.js';

/** Fewer shared guards may each be a slip. */
const HABIT = 5;

/** For headers with one guard that no file is seen to reach two of: why that is likely to stay so. */
export function namesakeHabitFinder(index: ProjectIndex): (sharers: ProjectFile[]) => string | undefined {
  const isOurs = (file: ProjectFile): boolean => !index.ownership.isVendored(file);
  const isHabitIn = memoize((folder: string): boolean => {
    const partOf = ({ path }: ProjectFile): string => below(folder, path).split('/', 1)[0] ?? '';
    const spansParts = (files: ProjectFile[]): boolean => new Set(files.map(partOf)).size > 1;
    const sharesGuard = (namesakes: ProjectFile[]): boolean => {
      const byGuard = groupBy(namesakes, (file) => index.outline(file).guard?.name);
      byGuard.delete(undefined);
      return [...byGuard.values()].some((files) => spansParts(files) && files.some(isOurs));
    };
    return hasAtLeast(
      HABIT,
      [...groupBy(index.headersIn(folder), ({ path }) => fileName(path)).values()],
      (namesakes) => spansParts(namesakes) && sharesGuard(namesakes),
    );
  });
  // The headers of a collision all ask with one array, so a large one is gone through once.
  return memoize((sharers) => {
    if (new Set(sharers.map(({ path }) => fileName(path))).size > 1) return undefined;
    const folder = commonFolder(
      sharers.map((file) => `/${file.folder}`),
      posix,
    ).slice(1);
    if (isHabitIn(folder))
      return `the folders in ${folder || 'the project'} share many guards, and no source file is seen to reach two of these headers`;
    // A public header has users that the tree does not show.
    const isLocal = (file: ProjectFile): boolean => isConfined(index, file) && !isPublic(file);
    const open = sharers.filter((file) => !isLocal(file) && !retiredFolderOf(index, file));
    // A folder that uses both is one include away from reading both.
    const intrudes = (file: ProjectFile): boolean =>
      isUsedIn(index, file, new Set(sharers.filter((other) => other !== file).map((other) => other.folder)));
    return open.length <= 1 && !open.some(intrudes) && index.knowsGuards()
      ? 'all but one at most serve only their own folders, and no source file is seen to reach two of them'
      : undefined;
  });
}
