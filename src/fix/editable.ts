import type { ProjectFile } from '../tree/file.js';
import { linksOf } from '../tree/hard-links.js';
import type { Project } from '../project/project.js';

/** Why a file must be left as it is, even by an unsafe fix. Completes "the file ...". */
export function whyNotEditable(project: Project, file: ProjectFile): string | undefined {
  const { store } = project;
  if (file.locked) return file.locked;
  if (store.namesOf(file).some((name) => project.ownership.isVendored(name))) return 'is vendored';
  if (project.ownership.whyGenerated(file)) return 'is generated';
  if (project.outline(file).intent?.kind === 'not-c') return 'is not C';
  const isShared = store.isHardLinked(file) && !linksOf(store.tree, file.path).complete;
  return isShared ? 'has a hard link outside the project root' : undefined;
}
