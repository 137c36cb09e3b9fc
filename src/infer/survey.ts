/** Collects what `init` infers from, and draws the conclusions. */
import type { Config } from '../config/schema.js';
import { hasPragmaInGuard, protectionOf, workingGuard } from '../header/outline.js';
import { isWithin } from '../paths.js';
import type { Project } from '../project/project.js';
import type { ProjectFile } from '../tree/file.js';
import { boundBy, conforming, displaced, type Specimen } from './convention.js';
import { exempting, inferConfig } from './infer.js';
import { proposeAlternatives, proposeVendored } from './proposals.js';
import type { Proposals } from './render.js';

/** With more of one kind, it is the convention that does not fit the project. */
const MAX_EXCEPTIONS = 8;

/** Frees the headers that have a reason not to follow the convention: likely copies, and namesakes. */
function withExceptions(
  project: Project,
  headers: ProjectFile[],
  config: Config,
  specimens: Specimen[],
): Config {
  const bound = boundBy(config, specimens);
  const fitting = new Set(conforming(config, bound));
  const straying = new Set(bound.flatMap((each) => (fitting.has(each) ? [] : each.path)));
  const { ownership } = project;
  // A copy keeps its opening comment. A header with none is mostly the project's own, and its guard a slip.
  const isCopy = (file: ProjectFile): boolean =>
    ownership.whyStray(file) !== undefined && ownership.signatures.phrasesOf(file).size > 0;
  const copies = headers.filter((file) => straying.has(file.path) && isCopy(file));
  const exceptions = [copies, displaced(config, bound, fitting)].filter(
    ({ length }) => length <= MAX_EXCEPTIONS,
  );
  return exempting(config, [...new Set(exceptions.flat().map(({ path }) => path))]);
}

export interface Survey {
  specimens: Specimen[];
  /** The paths of unguarded headers that are only a warning while there is no policy. */
  harmless: Set<string>;
  config: Config | undefined;
  /** The guards have a convention, but so many headers that it would bind go unguarded on purpose. */
  outnumberedBy: number | undefined;
  proposals: Proposals;
}

export function survey(project: Project, headers: ProjectFile[]): Survey {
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
        hasPragmaInGuard: hasPragmaInGuard(outline),
        comment: guard?.close?.comment ?? '',
      },
    ];
  });
  const ours = headers.filter(({ path }) => !vendored.some((folder) => isWithin(folder, path)));
  const unguarded = ours.filter((file) => protectionOf(project.outline(file)) === 'none');
  const found = inferConfig(
    specimens,
    vendored,
    unguarded.map(({ path }) => path),
  );
  const harmless = unguarded.filter((file) => !project.exemptionOf(file) && project.whyHarmless(file));
  const bare = found && boundBy(found, harmless).length;
  // Where going without is the larger habit, the few guards are no convention.
  const isHabit = found && conforming(found, boundBy(found, specimens)).length > (bare ?? 0);
  return {
    specimens,
    harmless: new Set(harmless.map(({ path }) => path)),
    config: isHabit ? withExceptions(project, headers, found, specimens) : undefined,
    outnumberedBy: isHabit ? undefined : bare,
    proposals: { vendored, alternatives: proposeAlternatives(project, ours) },
  };
}
