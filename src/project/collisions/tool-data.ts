/** Headers that share a guard as a tool's input or output. */
import type { ProjectFile } from '../../tree/file.js';
import { programsFolderOf } from '../includes/confinement.js';
import type { Sharers } from './stand-ins.js';

/** Among scripts, since C++ has templates of its own. */
const MODELS = /(^|\/)(scripts?|tools)\/(.*\/)?[^/]*(templates?|skeletons?)\//i;

/** Why none of them is code that somebody keeps up. It needs a project of some size. */
export function whyAreData({ index, headers, meetings }: Sharers): string | undefined {
  if (meetings.size || !index.protectsMany()) return undefined;
  if (headers.every((file) => index.ownership.whyGenerated(file)))
    return 'all are generated, and no source file is seen to reach two of them';
  if (headers.every(({ path }) => MODELS.test(path))) return "all lie among a script's templates";
  const isTestData = (file: ProjectFile): boolean =>
    (programsFolderOf(file) !== undefined && !index.graph.inclusionsOf(file).length) ||
    index.testDataFolderOf(file) !== undefined;
  return headers.every(isTestData)
    ? 'all lie among tests or examples, and no compiler is seen to read them'
    : undefined;
}
