/** Headers with one guard, as the searches for stand-ins take them. */
import { fileName } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Meeting } from '../includes/meetings.js';
import type { ProjectIndex } from '../project-index.js';
import type { Overlap } from './overlaps.js';

/** With this share of their definitions in common, two headers mostly define the same things. */
export const COPY_SHARE = 1 / 2;
export const VARIANTS = { share: 3 / 4, count: 3 };

/** Headers with one guard, and what is known of them. */
export interface Sharers {
  index: ProjectIndex;
  headers: ProjectFile[];
  overlaps: Map<ProjectFile, Overlap[]>;
  meetings: Map<ProjectFile, Meeting>;
  mocks: Map<ProjectFile, ProjectFile>;
}

/** Headers that stand in for each other, and why. The reason completes "the headers ...". */
export type Kinships = Generator<[ProjectFile[], string]>;

export function nameOf({ path }: ProjectFile): string {
  return fileName(path).toLowerCase();
}
