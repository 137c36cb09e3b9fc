/** Headers that are alike because each test or example has its own copy. */
import { memoize } from '../../collections.js';
import type { ProjectFile } from '../../tree/file.js';
import { programsFolderOf } from '../includes/confinement.js';
import { findMeetings } from '../includes/meetings.js';
import type { ProjectIndex } from '../project-index.js';

/** Each has a folder of its own there, and no file is seen to reach two. All of a family ask with one array. */
export function separateProgramsTest(index: ProjectIndex): (headers: ProjectFile[]) => boolean {
  return memoize(
    (headers: ProjectFile[]): boolean =>
      headers.every(programsFolderOf) &&
      new Set(headers.map(({ folder }) => folder)).size === headers.length &&
      index.knowsGuards() &&
      !findMeetings(index, headers).size,
  );
}
