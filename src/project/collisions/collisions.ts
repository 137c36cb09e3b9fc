/** Explains a guard that several headers have. */
import { best, groupBy, memoize, once } from '../../collections.js';
import { likenessToFile, sharesWordsWithFile } from '../../header/guard-names.js';
import { workingGuard } from '../../header/outline.js';
import { expectedName } from '../../policy/naming.js';
import { isShader } from '../../source/kinds.js';
import type { ProjectFile } from '../../tree/file.js';
import { findMeetings, type Meeting } from '../includes/meetings.js';
import type { Place } from '../place.js';
import type { ProjectIndex } from '../project-index.js';
import { findFamilies, type Family } from './families.js';
import { whyIsSharingHarmless } from './harmless-sharing.js';
import { findMocks } from './mocks.js';
import { findOverlaps, type Overlap } from './overlaps.js';

/** One header's part in a shared guard. */
export interface Collision {
  /** `declared` in `alternatives`; `shared` by stand-ins; or a `duplicate`. */
  kind: 'declared' | 'shared' | 'duplicate';
  /** All with the guard that `alternatives` does not set apart from this one, itself included. */
  members: ProjectFile[];
  /** The one of them to name first in a message. */
  counterpart: ProjectFile;
  original: ProjectFile;
  /** A copy has as good a claim to the name as the original. */
  isTie: boolean;
  /** The name resembles a copy as much, whoever may edit them. */
  fitsAlike: boolean;
  family: Family;
  /** Another header shares the guard on purpose, whether declared or inferred. */
  standIn?: ProjectFile;
  overlap?: Overlap;
  /** Its mock under another name, or what it is the mock of. */
  mock?: ProjectFile;
  /** An `#error` in one of the headers, which the shared guard may be keeping from the compiler. */
  error?: Place;
  meeting?: Meeting;
  /** No file was found that reaches any two of the members. */
  areApart: boolean;
  /** Why the members are not expected to meet, whatever their file names. */
  whyHarmless: () => string | undefined;
}

const LARGE_FAMILY = 5;

export function collisionFinder(index: ProjectIndex): (file: ProjectFile) => Collision | undefined {
  const explained = memoize(
    (macro: string) => new Map(circlesOf(index, macro).flatMap((all) => [...explain(index, macro, all)])),
  );
  return (file) => {
    const macro = workingGuard(index.outline(file))?.name;
    if (macro === undefined || index.guardedBy(macro).length < 2) return undefined;
    return explained(macro).get(file);
  };
}

/** Shaders and C are compiled apart, unless some file includes both. */
function circlesOf(index: ProjectIndex, macro: string): ProjectFile[][] {
  const all = index.guardedBy(macro);
  const languages = [...groupBy(all, ({ path }) => isShader(path)).values()];
  const isMixed = ({ first, second }: Meeting): boolean => isShader(first.path) !== isShader(second.path);
  if (languages.length === 1 || [...findMeetings(index, all).values()].some(isMixed)) return [all];
  return languages.filter(({ length }) => length > 1);
}

function resemblanceOf(file: ProjectFile, macro: string): number {
  const spells = (folder: string): boolean =>
    ['_', ''].some((joint) => `_${macro}_`.toUpperCase().includes(`_${folder.replace(/[\W_]/g, joint)}_`));
  const folders = file.path.toUpperCase().split('/').slice(0, -1).filter(spells);
  const likeness = likenessToFile(macro, file.path);
  const isAkin = !likeness && sharesWordsWithFile(macro, file.path);
  return 100 * likeness + (file.kind === 'header' ? 50 : 0) + (isAkin ? 25 : 0) + folders.length;
}

/** A name belongs to whom we cannot edit, then to whom the policy gives it, then to whom it resembles. */
function privilegeOf(index: ProjectIndex, file: ProjectFile, macro: string): number {
  const isVendored = index.ownership.isVendored(file);
  const isFixed = isVendored || index.ownership.whyGenerated(file);
  const isExpected = !isVendored && expectedName(file.settings, file.path) === macro;
  return (isFixed ? 2000 : 0) + (isExpected ? 1000 : 0);
}

function explain(index: ProjectIndex, macro: string, all: ProjectFile[]): Map<ProjectFile, Collision> {
  const overlaps = findOverlaps(index, all);
  const [error] = index.store
    .contentsOf(all)
    .flatMap(({ error: at }, place) =>
      at ? { file: all[place] as ProjectFile, at, message: 'this one' } : [],
    );
  const alternatives = [...groupBy(all, ({ path, settings }) => settings.alternativeOf(path)).values()];
  const collisions = new Map<ProjectFile, Collision>();

  for (const members of alternatives) {
    const declared = alternatives.find((other) => other !== members)?.[0];
    const meetings = members.length > 1 ? findMeetings(index, members) : new Map<ProjectFile, Meeting>();
    const mocks = findMocks(members);
    const sharers = { index, headers: members, overlaps, meetings, mocks };
    const families = findFamilies(sharers);
    const whyHarmless = once(() => whyIsSharingHarmless(sharers));
    const fits = new Map(members.map((file) => [file, resemblanceOf(file, macro)]));
    const claims = new Map([...fits].map(([file, fit]) => [file, fit + privilegeOf(index, file, macro)]));
    const original = best(members, (file) => claims.get(file) ?? 0) as ProjectFile;
    const outsider = members.find((file) => families.get(file) !== families.get(original));
    const largest = best(families.values(), ({ members: { length } }) => length);
    const isTiedIn = (scores: Map<ProjectFile, number>): boolean =>
      members.some((file) => file !== original && scores.get(file) === scores.get(original));
    const [isTie, fitsAlike] = [isTiedIn(claims), isTiedIn(fits)];

    for (const file of members) {
      const family = families.get(file) ?? { members: [file] };
      const relative = family.members.find((other) => other !== file);
      const meeting = meetings.get(file);
      const met = meeting && (meeting.first === file ? meeting.second : meeting.first);
      const rival = family === families.get(original) ? outsider : original;
      // One stray copy does not put a whole large family at fault.
      const isBystander =
        family.members.length >= LARGE_FAMILY &&
        family === largest &&
        (file !== original || isTie) &&
        !meeting;
      collisions.set(file, {
        kind: members.length === 1 ? 'declared' : outsider && !isBystander ? 'duplicate' : 'shared',
        members,
        counterpart: (met && families.get(met) !== family ? met : rival) ?? relative ?? declared ?? file,
        original,
        isTie,
        fitsAlike,
        family,
        standIn: relative ?? declared,
        overlap: overlaps.get(file)?.[0],
        mock: mocks.get(file),
        error,
        meeting,
        areApart: !meetings.size,
        whyHarmless,
      });
    }
  }
  return collisions;
}

const MAX_NAMED = 10;

/** The other headers of a collision, in words and as places. */
export function othersIn(
  index: ProjectIndex,
  { members, counterpart }: Collision,
  file: ProjectFile,
): { text: string; places: Place[] } {
  const named = new Set([counterpart, ...members.slice(0, MAX_NAMED)]);
  named.delete(file);
  const more = members.length - 2;
  return {
    text: more ? `${counterpart.path} and ${more} more` : counterpart.path,
    places: [...named].map((other) => ({
      file: other,
      at: index.outline(other).guard?.at,
      message: 'has the same guard',
    })),
  };
}
