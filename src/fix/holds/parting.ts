/** Does reading both matter, where one guard or equal bytes let the compiler read only one of two headers? */
import { fileName } from '../../paths.js';
import { closureOf } from '../../project/includes/closure.js';
import type { Evidence } from '../../project/place.js';
import { isNamedAsSettings } from '../../project/purpose/settings-name.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Hold, Proposal } from './proposal.js';

/** The shared guard may be all that keeps the compiler from seeing a definition twice. */
export const splitsTwins: Hold = ({ project, file }) => {
  const { standIn, overlap } = project.collisionOf(file) ?? {};
  const other = standIn ?? overlap?.other;
  if (!other) return undefined;
  const what = standIn ? 'stands in for this header' : `defines ${overlap?.example} too`;
  const place = { file: other, at: project.outline(other).guard?.at, message: what };
  return { reason: `${other.path} ${what}, so separate guards could redefine something`, places: [place] };
};

const MAX_BROUGHT = 100;

/** The skipped header would bring its includes along, and they may clash with what the other brings. */
export const wakesRivals: Hold = ({ project, file }) => {
  const { first, second } = project.collisionOf(file)?.meeting ?? {};
  if (!first || !second) return undefined;
  const broughtBy = (one: ProjectFile, other: ProjectFile): Set<ProjectFile> =>
    closureOf(project, [one], (each) => each !== other);
  const [read, woken] = [broughtBy(first, second), broughtBy(second, first)];
  const onlyIn = (some: Set<ProjectFile>, others: Set<ProjectFile>): ProjectFile[] =>
    [...some].filter((each) => !others.has(each) && project.store.isReadable(each)).slice(0, MAX_BROUGHT);
  const definers = new Map(
    onlyIn(read, woken).flatMap((each) => project.definitionsOf(each).map((name) => [name, each] as const)),
  );
  const guardOf = (each: ProjectFile): unknown => project.outline(each).guard?.name ?? each;
  for (const rival of onlyIn(woken, read)) {
    for (const name of project.definitionsOf(rival)) {
      const definer = definers.get(name);
      if (!definer || guardOf(definer) === guardOf(rival)) continue;
      return {
        reason: `reading both would bring ${definer.path} and ${rival.path} together, which each define ${name}`,
        places: [{ file: rival, message: 'is kept out today' }],
      };
    }
  }
  return undefined;
};

/** A header that a flag puts first in every unit keeps all others with its guard out. */
function splitsForced({ project, file, outline }: Proposal): Evidence | undefined {
  const forced = project.collisionOf(file) && project.forcedHeaderOf(outline.guard?.name ?? '');
  if (!forced) return undefined;
  const { header, reader } = forced;
  return {
    reason: `${reader.from.path} forces ${header.path} in, perhaps to keep out a header with the same guard`,
    places: [{ file: reader.from, at: reader.at, message: 'named here' }],
  };
}

/** `mock_uart.h` takes the guard of `uart.h` to keep that header out. */
export const splitsMock: Hold = (proposal) => {
  const other = proposal.project.collisionOf(proposal.file)?.mock;
  if (!other) return splitsForced(proposal);
  return {
    reason: `one of this header and ${other.path} seems to be a mock of the other`,
    places: [{ file: other, message: 'has the same guard' }],
  };
};

/** A header with nothing but another's guard can do only one thing, which is to keep that one out. */
export const splitsOptOut: Hold = ({ project, file, outline }) => {
  const empty = project.collisionOf(file) && project.emptyHeaderWith(outline.guard?.name ?? '');
  return (
    empty && {
      reason: `${empty.path} has nothing but the guard, perhaps to keep the other header out`,
      places: [{ file: empty, message: 'has nothing else' }],
    }
  );
};

/** A user's settings may take the guard of the defaults, and come first, so that none of those apply. */
export const splitsSettings: Hold = ({ project, file }) => {
  const { first, second } = project.collisionOf(file)?.meeting ?? {};
  if (!first || !second || fileName(first.path) === fileName(second.path)) return undefined;
  const isSettings = (each: ProjectFile): boolean =>
    isNamedAsSettings(each.path) && !project.store.contentsOf([each])[0]?.hasCode;
  // One that includes the other wants it read.
  if (![first, second].every(isSettings) || closureOf(project, [first]).has(second)) return undefined;
  return {
    reason: `${first.path} may have the guard to keep the settings in ${second.path} out`,
    places: [{ file: second, message: 'is skipped today' }],
  };
};

const MAX_SHARERS = 8;

/** `no_threads.h` takes the guard of `threads.h`, and comes first, so that a macro stays undefined. */
export const undoesSharer: Hold = ({ project, file, outline }) => {
  if (!project.collisionOf(file)) return undefined;
  const undoing = (one: ProjectFile, other: ProjectFile): Evidence | undefined => {
    const { undefines } = project.outline(one);
    const macro = undefines && project.definitionsOf(other).find((name) => undefines.includes(name));
    if (!macro) return undefined;
    return {
      reason: `${one.path} undefines ${macro}, which ${other.path} defines, so it may be meant to keep that header out`,
      places: [{ file: one === file ? other : one, message: 'has the same guard' }],
    };
  };
  return project
    .guardedBy(outline.guard?.name ?? '')
    .slice(0, MAX_SHARERS)
    .filter((other) => other !== file)
    .map((other) => undoing(file, other) ?? undoing(other, file))
    .find(Boolean);
};

/** Where each includes the other, the second is skipped today, and would be read before the first has declared anything. */
export const opensCycle: Hold = ({ project, file }) => {
  const { meeting, counterpart: other = file } = project.collisionOf(file) ?? {};
  if (!meeting || !project.areInOneCycle(file, other)) return undefined;
  return {
    reason: `this header and ${other.path} include each other, which the shared guard hides`,
    places: [{ file: other, message: 'leads back here' }],
  };
};

/** GCC reads only one of two such headers, and the build may depend on that. */
export const splitsPragmaTwins: Hold = ({ project, file, outline }) => {
  const twin = outline.pragmas && !outline.guard && project.identicalTo(file).find((other) => other !== file);
  if (!twin || !project.definitionsOf(file).length) return undefined;
  const reason = `${twin.path} is identical, so separate guards could redefine something`;
  return { reason, places: [{ file: twin, message: 'has the same bytes' }] };
};

export const revealsError: Hold = ({ project, file }) => {
  const place = project.collisionOf(file)?.error;
  return (
    place && { reason: `the shared guard may be what hides an #error in ${place.file.path}`, places: [place] }
  );
};
