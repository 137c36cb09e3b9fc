/** Where a project leaves guards out of one kind of header, which it marks by the end of the name. */
import { groupBy, memoize, once } from '../../collections.js';
import { protectionOf } from '../../header/outline.js';
import { fileName } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';
import { isUnguarded } from './unguarded.js';

/** Fewer may each have been forgotten. */
const HABIT = 4;
/** Of the unguarded to the protected. */
const MAJORITY = 2;

/** `impl` for `box_impl.hpp` and `BoxImpl.h`, and `module` for `module.h`. */
function lastWordOf({ path }: ProjectFile): string {
  return /([A-Z]?[a-z]{1,40}|[A-Z]{1,40})\.[\w+]+$/.exec(fileName(path))?.[1]?.toLowerCase() ?? '';
}

/** The reason completes "it ...". */
export function kindHabitFinder(index: ProjectIndex): (file: ProjectFile) => string | undefined {
  const byKind = once(() => groupBy(index.headers, lastWordOf));
  const isHabit = memoize((kind: string): boolean => {
    const ours = (byKind().get(kind) ?? []).filter((file) => index.ownership.isOwnWork(file));
    const { length } = ours.filter((file) => isUnguarded(index, file));
    const guarded = ours.filter((file) => protectionOf(index.outline(file)) !== 'none');
    return length >= HABIT && length >= MAJORITY * guarded.length;
  });
  return (file) => {
    const kind = lastWordOf(file);
    return kind && isHabit(kind) ? `is unguarded like most headers whose names end in "${kind}"` : undefined;
  };
}
