/** Collects what `init` infers from. */
import { protectionOf, workingGuard } from '../header/outline.js';
import { isWithin } from '../paths.js';
import type { Project } from '../project/project.js';
import type { ProjectFile } from '../tree/file.js';
import type { Specimen } from './infer.js';
import { proposeAlternatives, proposeVendored } from './proposals.js';
import type { Proposals } from './render.js';

export function survey(
  project: Project,
  headers: ProjectFile[],
): { specimens: Specimen[]; proposals: Proposals } {
  const vendored = proposeVendored(project, headers);
  const specimens = headers.flatMap((file): Specimen[] => {
    const outline = project.outline(file);
    const guard = workingGuard(outline);
    if (project.ownership.whyGenerated(file) || protectionOf(outline) === 'none') return [];
    return [
      {
        path: file.path,
        guard: guard?.name,
        hasPragma: outline.pragmas !== undefined,
        comment: guard?.close?.comment ?? '',
      },
    ];
  });
  const ours = headers.filter(({ path }) => !vendored.some((folder) => isWithin(folder, path)));
  return { specimens, proposals: { vendored, alternatives: proposeAlternatives(project, ours) } };
}
