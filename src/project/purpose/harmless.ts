/** An unguarded header that does no harm today and looks deliberate. Each reason completes "it ...". */
import { memoize, once } from '../../collections.js';
import { protectionOf } from '../../header/outline.js';
import { folderOf, splitName } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import { closureOf } from '../includes/closure.js';
import { mayBeChosenByMacro } from '../includes/computed.js';
import type { ProjectIndex } from '../project-index.js';

const SEVERAL_PARTS = 2;
const HABIT_IN_FOLDER = 4;
const HABIT_IN_BRANCH = 10;
const MAX_IN_BRANCH = 500;
const HABIT_AMONG_PROGRAMS = 4;
const PROGRAMS =
  /^(.*?\/)??((unit_?)?test(s|ing|suite)?|examples?|samples?|demos?|bench(es|marks?)?|tutorials?)(?=\/)/i;
const HABIT_IN_PROJECT = { unguarded: 20, protected: 10 };

function isUnguarded(index: ProjectIndex, file: ProjectFile): boolean {
  const { holds, intent, guard } = index.outline(file);
  return holds !== undefined && !guard && (intent?.kind ?? 'doubtful') === 'doubtful';
}

/** The one protected header through which all its users come, its own source aside. */
function wholeOf(index: ProjectIndex, file: ProjectFile): ProjectFile | undefined {
  const { relays } = index.usageOf(file);
  const users = [file, ...relays].flatMap((each) => index.graph.inclusionsOf(each).map(({ from }) => from));
  const isOwnSource = ({ path }: ProjectFile): boolean => splitName(path).stem === splitName(file.path).stem;
  const [whole, ...others] = new Set(
    users.filter((user) => (user.kind === 'source' ? !isOwnSource(user) : !relays.includes(user))),
  );
  return whole?.kind === 'header' && !others.length && protectionOf(index.outline(whole)) !== 'none'
    ? whole
    : undefined;
}

export function harmlessFinder(index: ProjectIndex): (file: ProjectFile) => string | undefined {
  const partsOf = memoize((whole: ProjectFile) => {
    const below = [...closureOf(index, [whole], (file) => protectionOf(index.outline(file)) === 'none')];
    return below.filter((file) => isUnguarded(index, file) && wholeOf(index, file) === whole);
  });

  const isPrivatePart = (file: ProjectFile): string | undefined => {
    const whole = wholeOf(index, file);
    const stemOf = ({ path }: ProjectFile): string => splitName(path).stem;
    if (whole && /^(.+)[-_.](inl|impl)$/.exec(stemOf(file))?.[1] === stemOf(whole))
      return `holds the bodies for ${whole.path}, its only user`;
    return whole && partsOf(whole).length >= SEVERAL_PARTS
      ? `is one of several private parts of ${whole.path}`
      : undefined;
  };

  /** A build names one of them in a macro, and the default stands in the other branch. */
  const isSettingsFile = (file: ProjectFile): string | undefined =>
    index.outline(file).holds === 'macros' && mayBeChosenByMacro(index, file)
      ? 'holds settings, which a computed include may choose'
      : undefined;

  const isForResources = (file: ProjectFile): string | undefined => {
    const inclusions = index.graph.inclusionsOf(file);
    return inclusions.length && inclusions.every(({ from }) => /\.rc2?$/i.test(from.path))
      ? 'is read only by the resource compiler'
      : undefined;
  };

  const guardedCount = once(
    () =>
      index.headers.length - index.store.filesWith('holds').filter(({ kind }) => kind === 'header').length,
  );
  /** Prototypes and macros can be read twice, and what only one file includes seldom is. */
  const isModest = (file: ProjectFile): boolean => {
    if (index.outline(file).holds !== 'definitions') return true;
    const [user, ...others] = index.graph.inclusionsOf(file);
    return user !== undefined && !others.length;
  };

  const isHabit = (
    headers: ProjectFile[],
    counts: (file: ProjectFile) => boolean,
    least: number,
  ): boolean => {
    const bare = headers.filter((file) => isUnguarded(index, file) && counts(file));
    const guardedElsewhere = guardedCount() - headers.filter((file) => !index.outline(file).holds).length;
    const elsewhere = index.headers.length - headers.length;
    return bare.length >= least && bare.length * 2 >= headers.length && guardedElsewhere * 2 > elsewhere;
  };

  const habitIn = memoize((folder: string) =>
    isHabit(
      index.headersIn(folder).filter(({ path }) => folderOf(path) === folder),
      (file) => index.outline(file).holds !== 'definitions',
      HABIT_IN_FOLDER,
    ),
  );
  const habitBelow = memoize((folder: string) => {
    const headers = index.headersIn(folder);
    return headers.length <= MAX_IN_BRANCH && isHabit(headers, isModest, HABIT_IN_BRANCH);
  });

  const followsFolder = (file: ProjectFile): string | undefined => {
    const folder = folderOf(file.path);
    if (index.outline(file).holds !== 'definitions' && habitIn(folder))
      return `has only prototypes, like the other unguarded headers in ${folder || 'the top folder'}`;
    const branch = [folder, folderOf(folder), folderOf(folderOf(folder))].find(
      (each) => each && habitBelow(each),
    );
    return branch && isModest(file) ? `is unguarded like most headers below ${branch}` : undefined;
  };

  /** A test's input has no user, and an example's own header only the sources beside it. */
  const isLocal = (file: ProjectFile): boolean => {
    const users = index.graph.inclusionsOf(file).filter(({ certain }) => certain);
    const isBeside = ({ path }: ProjectFile): boolean =>
      users.length === 1 || folderOf(path) === folderOf(file.path);
    return users.every(({ from }) => from.kind === 'source' && isBeside(from));
  };
  const habitAmongPrograms = memoize((folder: string): boolean => {
    const bare = index.headersIn(folder).filter((file) => isUnguarded(index, file));
    return bare.slice(0, MAX_IN_BRANCH).filter(isLocal).length >= HABIT_AMONG_PROGRAMS;
  });
  const followsPrograms = (file: ProjectFile): string | undefined => {
    const folder = PROGRAMS.exec(file.path)?.[0];
    return folder && isLocal(file) && habitAmongPrograms(folder)
      ? `serves only the programs beside it, like other unguarded headers below ${folder}`
      : undefined;
  };

  /** Its authors know guards, and leave out most of them: too many to have been forgotten. */
  const guardsOnlyWhereNeeded = once(() => {
    const isOurs = (file: ProjectFile): boolean =>
      file.kind === 'header' && !index.ownership.isVendored(file) && !index.ownership.whyGenerated(file);
    const bare = index.store.filesWith('holds').filter((file) => isOurs(file) && isUnguarded(index, file));
    if (bare.length < HABIT_IN_PROJECT.unguarded) return false;
    let count = 0;
    for (const file of index.headers) {
      if (isOurs(file) && protectionOf(index.outline(file)) !== 'none' && ++count >= bare.length)
        return false;
    }
    return count >= HABIT_IN_PROJECT.protected;
  });

  const followsProject = (file: ProjectFile): string | undefined =>
    index.reachOf(file) === 'once' && guardsOnlyWhereNeeded()
      ? "is unguarded like most of the project's headers and never read twice"
      : undefined;

  return (file) => {
    const reach = index.reachOf(file);
    const bites = typeof reach === 'object' && reach.certain && index.outline(file).holds === 'definitions';
    return bites
      ? undefined
      : (isPrivatePart(file) ??
          isSettingsFile(file) ??
          isForResources(file) ??
          followsFolder(file) ??
          followsPrograms(file) ??
          followsProject(file));
  };
}
