/** Where a project leaves guards out as a habit. Each reason completes "it ...". */
import { hasAtLeast, memoize, once } from '../../collections.js';
import { folderOf } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import { isConfined, programsFolderOf } from '../includes/confinement.js';
import type { ProjectIndex } from '../project-index.js';

const HABIT_IN_FOLDER = 4;
/** Fewer are a habit too, where they are all that a folder has. */
const WHOLE_FOLDER = 3;
const HABIT_IN_BRANCH = 10;
/** The more there are, the smaller the share at which they are no slips. */
const MANY = { count: 20, share: 1 / 4 };
const MAX_IN_BRANCH = 500;
const HABIT_AMONG_PROGRAMS = 4;
const PUBLIC = /(^|\/)(inc|include|public|api)\//i;
/** Of those in use. One that nothing includes does not show that the project gets along without its guard. */
const HABIT_IN_PROJECT = 6;

export function isPublic({ path }: ProjectFile): boolean {
  return PUBLIC.test(path);
}

export function isUnguarded(index: ProjectIndex, file: ProjectFile): boolean {
  const { holds, intent, guard } = index.outline(file);
  return holds !== undefined && !guard && (intent?.kind ?? 'doubtful') === 'doubtful';
}

export function servesOnlySources(index: ProjectIndex, file: ProjectFile): boolean {
  const inclusions = index.graph.inclusionsOf(file);
  return inclusions.length > 0 && inclusions.every(({ from }) => from.kind === 'source');
}

/** Some authors let no header include another, and then need no guard, whatever the headers hold. */
export function followsBareFolder(index: ProjectIndex, file: ProjectFile): string | undefined {
  const { guarded, bare } = index.oversights.countsIn(file.folder);
  const isHabit = !guarded && bare >= HABIT_IN_FOLDER && !isPublic(file);
  const isFlat = isHabit && servesOnlySources(index, file) && !index.includedBy(file).length;
  return isFlat && index.reachOf(file) === 'once'
    ? `is unguarded like every header in ${file.folder || 'the top folder'}, and only sources include it`
    : undefined;
}

export function unguardedHabitFinder(index: ProjectIndex): (file: ProjectFile) => string | undefined {
  const guardedCount = once(
    () =>
      index.headers.length - index.store.filesWith('holds').filter(({ kind }) => kind === 'header').length,
  );
  /** The guards of bundled code do not show that the project has heard of them. */
  const guardsAny = once(() => index.headers.some(index.isOwnAndProtected));
  /** Prototypes and macros can be read twice, and what at most one file includes seldom is, unless it is public. */
  const isModest = (file: ProjectFile): boolean => {
    if (index.outline(file).holds !== 'definitions') return true;
    const { length } = index.graph.inclusionsOf(file);
    return length === 1 || (length === 0 && !isPublic(file) && index.knowsGuards());
  };

  const isHabit = (
    headers: ProjectFile[],
    counts: (file: ProjectFile) => boolean,
    least: number,
  ): boolean => {
    const bare = headers.filter((file) => isUnguarded(index, file) && counts(file));
    const guardedElsewhere = guardedCount() - headers.filter((file) => !index.outline(file).holds).length;
    const elsewhere = index.headers.length - headers.length;
    const isCommon =
      (bare.length >= least && bare.length * 2 >= headers.length) ||
      (bare.length >= MANY.count && bare.length > MANY.share * headers.length);
    return isCommon && guardedElsewhere * 2 > elsewhere && guardsAny();
  };

  const habitIn = memoize((folder: string): boolean => {
    const headers = index.headersDirectlyIn(folder);
    const isWhole = headers.length >= WHOLE_FOLDER && headers.every((file) => isUnguarded(index, file));
    return (
      (isWhole && index.knowsGuards()) ||
      isHabit(headers, (file) => index.outline(file).holds !== 'definitions', HABIT_IN_FOLDER)
    );
  });
  const habitBelow = memoize((folder: string) => {
    const headers = index.headersIn(folder);
    return headers.length <= MAX_IN_BRANCH && isHabit(headers, isModest, HABIT_IN_BRANCH);
  });

  const followsFolder = (file: ProjectFile): string | undefined => {
    const folder = file.folder;
    if (index.outline(file).holds !== 'definitions' && habitIn(folder))
      return `only declares, like the other unguarded headers in ${folder || 'the top folder'}`;
    const branch = [folder, folderOf(folder), folderOf(folderOf(folder))].find(
      (each) => each && habitBelow(each),
    );
    return branch &&
      !index.oversights.looksOverlooked(file) &&
      !index.oversights.isAloneInFolder(file) &&
      (isModest(file) || index.reachOf(file) === 'once')
      ? `is unguarded like many headers below ${branch}`
      : undefined;
  };

  /** A test's input has no user, and an example's own header only the sources beside it. */
  const isLocal = (file: ProjectFile): boolean => {
    const users = index.graph.inclusionsOf(file).filter(({ certain }) => certain);
    const isBeside = ({ folder }: ProjectFile): boolean => users.length === 1 || folder === file.folder;
    return users.every(({ from }) => from.kind === 'source' && isBeside(from));
  };
  const habitAmongPrograms = memoize((folder: string): boolean => {
    const bare = index.headersIn(folder).filter((file) => isUnguarded(index, file));
    return bare.slice(0, MAX_IN_BRANCH).filter(isLocal).length >= HABIT_AMONG_PROGRAMS;
  });
  const followsPrograms = (file: ProjectFile): string | undefined => {
    const folder = programsFolderOf(file);
    return folder && isLocal(file) && habitAmongPrograms(folder)
      ? `serves only the programs beside it, like other unguarded headers below ${folder}`
      : undefined;
  };

  /** A tree with no guard at all may never have heard of them. One with a few leaves the others out by choice. */
  const guardsOnlySome = once((): boolean => {
    const isOurs = (file: ProjectFile): boolean => file.kind === 'header' && index.ownership.isOwnWork(file);
    const bare = index.store.filesWith('holds').filter((file) => isOurs(file) && isUnguarded(index, file));
    return (
      bare.length >= HABIT_IN_PROJECT &&
      guardsAny() &&
      !hasAtLeast(bare.length, index.headers, index.isOwnAndProtected) &&
      hasAtLeast(HABIT_IN_PROJECT, bare, (file) => index.graph.inclusionsOf(file).length > 0)
    );
  });

  const followsProject = (file: ProjectFile): string | undefined => {
    if (!guardsOnlySome() || index.oversights.isOddOneOut(file)) return undefined;
    if (index.reachOf(file) === 'once')
      return "is unguarded like most of the project's headers and never read twice";
    return isConfined(index, file)
      ? "is unguarded like most of the project's headers and serves one folder"
      : undefined;
  };

  return (file) => followsFolder(file) ?? followsPrograms(file) ?? followsProject(file);
}
