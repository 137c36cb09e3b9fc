/** Headers that share a guard by no design, and that still are not expected to meet. */
import type { ProjectFile } from '../../tree/file.js';
import { programsFolderOf, retiredFolderOf } from '../includes/confinement.js';
import { COPY_SHARE, type Sharers } from './sharers.js';

/** Among scripts, since C++ has templates of its own. */
const MODELS = /(^|\/)(scripts?|tools)\/(.*\/)?[^/]*(templates?|skeletons?)\//i;

/** None of them is code that somebody keeps up. */
function areData({ index, headers }: Sharers): string | undefined {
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

/** A snapshot keeps the guard of the header that it was taken from, under whatever name it is kept. */
function areSnapshots({ index, headers, overlaps }: Sharers): string | undefined {
  const isSnapshot = (file: ProjectFile): boolean =>
    retiredFolderOf(index, file) !== undefined ||
    (overlaps.has(file) && index.testDataFolderOf(file) !== undefined);
  const live = headers.filter((file) => !isSnapshot(file));
  return live.length <= 1 ? "all but one at most are retired or a test's data" : undefined;
}

/** No unit could read two under any guards. A paste that is still to be edited is unused, or beside its original. */
function areVersions({ index, headers, overlaps }: Sharers): string | undefined {
  // One name in common may be chance, unless it is much of what each has.
  const isTelling = (file: ProjectFile, count: number): boolean =>
    count > 1 || count >= COPY_SHARE * index.definitionsOf(file).length;
  const isVersion = (file: ProjectFile): boolean =>
    index.graph.inclusionsOf(file).length > 0 &&
    (overlaps.get(file) ?? []).some(
      ({ other, share, count }) =>
        share >= COPY_SHARE && isTelling(file, count) && other.folder !== file.folder,
    );
  return headers.every(isVersion)
    ? 'they define the same things in separate folders, and no source file is seen to reach two of them'
    : undefined;
}

function haveOneSpelling({ index, headers }: Sharers): string | undefined {
  const name = index.graph.nameThatChoosesAmong(headers);
  return name && `all are included only as ${name}, so the include path chooses one`;
}

/** It needs a project of some size. */
export function whyIsSharingHarmless(sharers: Sharers): string | undefined {
  if (sharers.meetings.size || !sharers.index.knowsGuards()) return undefined;
  return areData(sharers) ?? areVersions(sharers) ?? areSnapshots(sharers) ?? haveOneSpelling(sharers);
}
