/** Headers with the same bytes, of which GCC may read only the first. */
import { memoize } from '../../collections.js';
import type { Spelling } from '../../header/includes.js';
import type { ProjectFile } from '../../tree/file.js';
import { isPublic } from '../habits/unguarded.js';
import { findMeetings } from '../includes/meetings.js';
import type { ProjectIndex } from '../project-index.js';

/** Whether no unit could tell that one was taken for another. All of a family ask with one array. */
export function idleTwinsTest(index: ProjectIndex): (twins: ProjectFile[]) => boolean {
  const meanTheSame = (one: ProjectFile, other: ProjectFile): boolean => {
    // A build may put another file of that name beside each.
    const isUnseen = (spelling: Spelling): boolean =>
      spelling.startsWith('"') && !index.targetsOf(one, spelling).length;
    if (one.folder !== other.folder && index.outline(one).includes.some(isUnseen)) return false;
    const [these, those] = [index.includedBy(one), index.includedBy(other)];
    return these.length === those.length && these.every((target, at) => target === those[at]);
  };
  const areAlike = (twins: ProjectFile[]): boolean =>
    // The users of a library may include both.
    twins.filter(isPublic).length < 2 && twins.every((twin, at) => meanTheSame(twin, twins[at - 1] ?? twin));
  return memoize(
    (twins: ProjectFile[]): boolean =>
      (areAlike(twins) || index.graph.nameThatChoosesAmong(twins) !== undefined) &&
      !findMeetings(index, twins).size,
  );
}
