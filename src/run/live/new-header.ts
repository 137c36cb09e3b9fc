/** An empty header is no finding, but whoever has just made one wants its guard. */
import type { Report } from '../../engine/check.js';
import { protectionFor } from '../../engine/protection.js';
import type { Project } from '../../project/project.js';
import { skipTrivia } from '../../source/skip.js';
import { bodyStart } from '../../source/text.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Store } from '../../tree/store.js';

/** It has nothing but comments, such as a licence, and nobody has said that it needs no guard. */
export function isNewHeader(store: Store, file: ProjectFile): boolean {
  if (file.kind !== 'header' || file.vendored || !store.isReadable(file)) return false;
  if (store.outline(file).multiInclude || file.settings.isMultiInclude(file.path)) return false;
  const { text } = store.source(file);
  return skipTrivia(text, bodyStart(text), text.length) === text.length;
}

export function reportOnNewHeader(project: Project, file: ProjectFile): Report {
  const problem = { message: 'this header is empty', fix: protectionFor(project, file) };
  return { file, rule: 'missing-guard', severity: 'error', problem };
}
