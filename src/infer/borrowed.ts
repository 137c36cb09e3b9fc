/** Single headers that were copied in from elsewhere, which a maintainer does not want to rename. */
import { sampleOf } from '../collections.js';
import type { Project } from '../project/project.js';
import type { ProjectFile } from '../tree/file.js';

/** More would mean that the project has many authors, and that a holder says nothing. */
const MAX_BORROWED = 8;
const SAMPLE = 100;

/** Two signs have to agree: it breaks the convention, and names only holders that no conforming header does. */
export function findBorrowed(project: Project, following: ProjectFile[], straying: ProjectFile[]): string[] {
  const { ownership } = project;
  const holderOf = (file: ProjectFile): string[] => ownership.signatures.commonHolderOf([file]);
  const ours = new Set([
    ...ownership.signatures.licensorOf(''),
    ...sampleOf(following, SAMPLE).flatMap(holderOf),
  ]);
  if (!ours.size || straying.length > SAMPLE) return [];
  const borrowed = straying.filter((file) => {
    const theirs = holderOf(file);
    return theirs.length > 0 && !theirs.some((word) => ours.has(word));
  });
  return borrowed.length > MAX_BORROWED ? [] : borrowed.map(({ path }) => path);
}
