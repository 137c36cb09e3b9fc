/** A guard looks forgotten where its lack is the exception. Where the nearest headers often lack one, it does not. */
import { memoize, sampleOf } from '../../collections.js';
import { protectionOf } from '../../header/outline.js';
import { folderOf } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';
import { isUnguarded } from './unguarded.js';

/** Fewer headers show no custom, so the next folder out is asked. */
const ENOUGH = 6;
/** The share is of the header's neighbours, since it is no evidence for itself. */
const HABIT = { count: 4, share: 1 / 4 };
const SAMPLE = 500;

/** The reason completes "it ...". */
export function neighbourHabitFinder(index: ProjectIndex): (file: ProjectFile) => string | undefined {
  /** Nothing, if they are too few to tell. */
  const isHabitAmong = (headers: ProjectFile[]): boolean | undefined => {
    const ours = sampleOf(headers, SAMPLE).filter((file) => index.ownership.isOwnWork(file));
    const bare = ours.filter((file) => isUnguarded(index, file)).length;
    const all = bare + ours.filter((file) => protectionOf(index.outline(file)) !== 'none').length;
    return all < ENOUGH ? undefined : bare >= HABIT.count && bare - 1 > HABIT.share * (all - 1);
  };

  const habitBelow: (folder: string) => string | undefined = memoize((folder) => {
    const isHabit = isHabitAmong(index.headersIn(folder));
    if (isHabit === undefined && folder) return habitBelow(folderOf(folder));
    return isHabit
      ? `is unguarded like many headers ${folder ? `below ${folder}` : 'of the project'}`
      : undefined;
  });

  const habitAround = memoize((folder: string): string | undefined => {
    const isHabit = isHabitAmong(index.headersDirectlyIn(folder));
    if (isHabit === undefined) return habitBelow(folder);
    return isHabit ? `is unguarded like many headers in ${folder || 'the top folder'}` : undefined;
  });

  const { oversights } = index;
  return (file) =>
    oversights.looksOverlooked(file) || oversights.hasSharedTypes(file) || oversights.isAloneInFolder(file)
      ? undefined
      : habitAround(file.folder);
}
