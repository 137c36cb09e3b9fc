/** An unguarded header that does no harm today and looks deliberate. Each reason completes "it ...". */
import type { ProjectFile } from '../../tree/file.js';
import { kindHabitFinder } from '../habits/kinds.js';
import type { Inclusion } from '../includes/graph.js';
import { retiredFolderOf } from '../includes/confinement.js';
import { isStandardHeader } from '../includes/system-headers.js';
import { isPublic, unguardedHabitFinder } from '../habits/unguarded.js';
import { mayBeChosenByMacro } from '../includes/computed.js';
import type { ProjectIndex } from '../project-index.js';
import { privatePartFinders } from './private-parts.js';
import { isNamedAsSettings } from './settings-name.js';

const DOCUMENTATION = /(^|\/)((api)?docs?|documentation|doxygen)\//i;

/** A build names one of them in a macro, copies it into place, or rewrites it for a release. */
function isSettingsFile(index: ProjectIndex, file: ProjectFile): string | undefined {
  if (index.outline(file).holds !== 'macros') return undefined;
  if (mayBeChosenByMacro(index, file)) return 'holds settings, which a computed include may choose';
  return isNamedAsSettings(file.path) && index.protectsMany() ? 'holds nothing but settings' : undefined;
}

function isForResources(index: ProjectIndex, file: ProjectFile): string | undefined {
  const inclusions = index.graph.inclusionsOf(file);
  return inclusions.length && inclusions.every(({ from }) => /\.rc2?$/i.test(from.path))
    ? 'is read only by the resource compiler'
    : undefined;
}

/** Something other than an include by name reads it, if anything does. */
function hasOtherReader(index: ProjectIndex, file: ProjectFile): string | undefined {
  if (index.graph.inclusionsOf(file).length || !index.protectsMany()) return undefined;
  if (index.graph.namingsOf(file).length) return 'is named by a macro for a computed include';
  const [reader] = index.readersOf(file);
  if (reader && !isPublic(file)) return `is read by ${reader.from.path} and nothing includes it`;
  return DOCUMENTATION.test(file.path) ? 'lies among the documentation and nothing includes it' : undefined;
}

/** It fills in for a header that a platform lacks, and is found by that name on the include path. */
function isShim(index: ProjectIndex, file: ProjectFile): string | undefined {
  const inclusions = index.graph.inclusionsOf(file);
  const meansSystem = ({ spelling }: Inclusion): boolean =>
    spelling.startsWith('<') && isStandardHeader(spelling.slice(1));
  return index.outline(file).holds !== 'definitions' && inclusions.length && inclusions.every(meansSystem)
    ? 'stands in for a system header and only declares'
    : undefined;
}

/** Each of its sources gets its own version of the code, by the macros that it defines first. */
function isTemplateText(index: ProjectIndex, file: ProjectFile): string | undefined {
  const users = new Set(index.graph.inclusionsOf(file).map(({ from }) => from));
  const usage = index.usageOf(file);
  const setsUp = (user: ProjectFile): boolean =>
    user.kind === 'source' &&
    usage.inclusions.some(({ from, setting }) => from === user && usage.firstUsed(setting.preset));
  return users.size > 1 && index.outline(file).holds === 'definitions' && [...users].every(setsUp)
    ? 'defines code from macros that each of its sources sets for it'
    : undefined;
}

function isBorrowed(index: ProjectIndex, file: ProjectFile): string | undefined {
  return index.ownership.looksBorrowed(file)
    ? 'looks copied in: only others sign it, and their code includes nothing of the project'
    : undefined;
}

function isRetired(index: ProjectIndex, file: ProjectFile): string | undefined {
  const folder = retiredFolderOf(index, file);
  return folder && `lies in ${folder}, which the rest does not use`;
}

export function harmlessFinder(index: ProjectIndex): (file: ProjectFile) => string | undefined {
  const isPart = privatePartFinders(index);
  const followsHabit = unguardedHabitFinder(index);
  const followsKind = kindHabitFinder(index);
  const amongGuarded = (file: ProjectFile): string | undefined =>
    followsKind(file) ??
    isShim(index, file) ??
    isTemplateText(index, file) ??
    isBorrowed(index, file) ??
    isRetired(index, file);
  return (file) => {
    const reach = index.reachOf(file);
    const bites = typeof reach === 'object' && reach.certain && index.outline(file).holds === 'definitions';
    return bites
      ? undefined
      : (isPart.ofHeader(file) ??
          isSettingsFile(index, file) ??
          isForResources(index, file) ??
          hasOtherReader(index, file) ??
          followsHabit(file) ??
          isPart.ofUser(file) ??
          (index.protectsMany() ? amongGuarded(file) : undefined));
  };
}
