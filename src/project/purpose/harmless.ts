/** An unguarded header that does no harm today and looks deliberate. Each reason completes "it ...". */
import { includeLines } from '../../header/includes.js';
import type { Role } from '../../header/mentions.js';
import { fileName } from '../../paths.js';
import { isShaderCode } from '../../source/kinds.js';
import type { ProjectFile } from '../../tree/file.js';
import { templateFor } from '../collisions/templates.js';
import { kindHabitFinder } from '../habits/kinds.js';
import { neighbourHabitFinder } from '../habits/neighbours.js';
import type { Inclusion } from '../includes/graph.js';
import { programsFolderOf, retiredFolderOf } from '../includes/confinement.js';
import { isPortableHeader } from '../includes/system-headers.js';
import { followsBareFolder, isPublic, servesOnlySources, unguardedHabitFinder } from '../habits/unguarded.js';
import { mayBeChosenByMacro } from '../includes/computed.js';
import type { ProjectIndex } from '../project-index.js';
import { copyNameOf } from './models.js';
import { continuesItsSources, isOneOfVersions, privatePartFinders } from './private-parts.js';
import { isNamedAsSettings } from './settings-name.js';

const FEW_USERS = 4;
const INTERFACE = { users: 3, neighbours: 6 };
const DOCUMENTATION = /(^|\/)((api)?docs?|documentation|doxygen)\//i;

/** Whatever it holds, such a header is an interface like those beside it. */
function isSharedAmongGuarded(index: ProjectIndex, file: ProjectFile): boolean {
  return (
    index.graph.inclusionsOf(file).length >= INTERFACE.users &&
    index.oversights.countsIn(file.folder).guarded >= INTERFACE.neighbours
  );
}

/** A build names one of them in a macro, copies it into place, or rewrites it for a release. */
function isSettingsFile(index: ProjectIndex, file: ProjectFile): string | undefined {
  if (index.outline(file).holds !== 'macros') return undefined;
  if (mayBeChosenByMacro(index, file)) return 'holds settings, which a computed include may choose';
  return isNamedAsSettings(file.path) && index.knowsGuards() && !isSharedAmongGuarded(index, file)
    ? 'holds nothing but settings'
    : undefined;
}

/** A build that cannot run the generator brings its own version of what the others make. */
function isReadyMade(index: ProjectIndex, file: ProjectFile): string | undefined {
  const template =
    index.outline(file).holds === 'macros' ? templateFor(index.store.tree, fileName(file.path)) : undefined;
  return template && !index.outline(template).guard
    ? `is a ready-made version of ${template.path}, which has no guard either`
    : undefined;
}

/** Their compilers take one small file at a time. */
function isForOtherCompiler(index: ProjectIndex, file: ProjectFile): string | undefined {
  const inclusions = index.graph.inclusionsOf(file);
  const allAre = (test: (path: string) => boolean): boolean =>
    inclusions.length > 0 && inclusions.every(({ from }) => test(from.path));
  if (allAre((path) => /\.rc2?$/i.test(path))) return 'is read only by the resource compiler';
  return allAre(isShaderCode) && index.knowsGuards() ? 'is read only by shaders' : undefined;
}

/** Its copy is what the code reads, and no fix of the model would reach the copies that users have. */
function isModel(index: ProjectIndex, file: ProjectFile): string | undefined {
  return copyNameOf(index, file) && 'is the model for a header of another name';
}

/** Something other than an include by name reads it, if anything does. */
function hasOtherReader(index: ProjectIndex, file: ProjectFile): string | undefined {
  if (index.graph.inclusionsOf(file).length || !index.knowsGuards()) return undefined;
  if (index.graph.namingsOf(file).length) return 'is named by a macro for a computed include';
  const [reader] = index.readersOf(file);
  if (reader && !isPublic(file)) return `is read by ${reader.from.path} and nothing includes it`;
  return DOCUMENTATION.test(file.path) ? 'lies among the documentation and nothing includes it' : undefined;
}

/** It wraps a system header, or fills in for one that a platform lacks, and is found by that name on the include path. */
function isShim(index: ProjectIndex, file: ProjectFile): string | undefined {
  const inclusions = index.graph.inclusionsOf(file);
  const meansSystem = ({ spelling }: Inclusion): boolean =>
    spelling.startsWith('<') && isPortableHeader(spelling.slice(1));
  const standsIn =
    (inclusions.length > 0 && inclusions.every(meansSystem)) ||
    inclusions.some((inclusion) => inclusion.from === file && meansSystem(inclusion));
  return index.outline(file).holds !== 'definitions' && standsIn
    ? 'stands in for a system header and only declares'
    : undefined;
}

/** As with `NOMINMAX`, which the header and its users all set for a system header. */
function onlyPassesOn(index: ProjectIndex, file: ProjectFile, macro: string): boolean {
  const roles = index.mentionsIn(file, [macro]).map(({ role }) => role);
  const count = (wanted: Role): number => roles.filter((role) => role === wanted).length;
  return count('define') > 0 && count('test') <= count('define') && !count('code') && !count('macro');
}

/** A source gets its own version of the text, by the macros that it defines first. */
function isTemplateText(index: ProjectIndex, file: ProjectFile): string | undefined {
  if (!servesOnlySources(index, file)) return undefined;
  const usage = index.usageOf(file);
  const isParameter = (macro: string): boolean =>
    usage.firstUsed([macro]) !== undefined && !onlyPassesOn(index, file, macro);
  // A test that includes one of those sources sets macros for that source.
  const users = new Set(index.graph.inclusionsOf(file).map(({ from }) => from));
  const setting = usage.inclusions.filter(
    ({ from, sure, setting }) => sure && users.has(from) && setting.preset?.some(isParameter),
  );
  return setting.length * 2 >= index.graph.inclusionsOf(file).length
    ? 'depends on a macro that a source sets for it'
    : undefined;
}

function isProgramText(index: ProjectIndex, file: ProjectFile): string | undefined {
  const mayBe = index.outline(file).holds === 'definitions' && servesOnlySources(index, file);
  // Many tests may share their helpers so, and then a second header will soon want them too.
  const isWhole = (): boolean =>
    (index.graph.inclusionsOf(file).filter(({ from }) => programsFolderOf(from)).length <= FEW_USERS &&
      !index.oversights.looksOverlooked(file)) ||
    index.store.ask(file, 'definesMain');
  return mayBe && index.store.ask(file, 'hasExternalFunction') && isWhole()
    ? 'defines a function that is not inline, for one source of each program'
    : undefined;
}

/** Macros can be read twice. Those that many files use, or that are public, are an interface all the same. */
function isFewMacros(index: ProjectIndex, file: ProjectFile): string | undefined {
  const { length } = index.graph.inclusionsOf(file);
  const isInterface = length ? length > FEW_USERS || isSharedAmongGuarded(index, file) : isPublic(file);
  return index.outline(file).holds === 'macros' && !isInterface && !index.oversights.isOddOneOut(file)
    ? 'defines nothing but macros, for a few files'
    : undefined;
}

/** Such macros have guards of their own, however many files use them. */
function isDefaults(index: ProjectIndex, file: ProjectFile): string | undefined {
  const { holds, defines = [], tests } = index.outline(file);
  const tested = new Set(tests);
  return holds === 'macros' && defines.filter((macro) => tested.has(macro)).length * 2 > defines.length
    ? 'has only macros, and tests most of them before it defines them'
    : undefined;
}

/** An interface with no user is new, but a table with none is a sample or a leftover. */
function isSpareData(index: ProjectIndex, file: ProjectFile): string | undefined {
  const isUnused = index.outline(file).holds === 'definitions' && !index.graph.inclusionsOf(file).length;
  return isUnused && index.store.ask(file, 'hasTable') ? 'defines data, and nothing includes it' : undefined;
}

/** `#import` reads a file once. */
function isImported(index: ProjectIndex, file: ProjectFile): string | undefined {
  const inclusions = index.graph.inclusionsOf(file);
  const imports = ({ from, spelling }: Inclusion): boolean => {
    const structure = index.structureOf(from);
    return includeLines(structure).every(
      (line) => line.spelling !== spelling || structure.directives[line.index]?.name === 'import',
    );
  };
  return inclusions.some(({ from }) => /\.mm?$/.test(from.path)) && inclusions.every(imports)
    ? 'is read only by #import'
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
  const followsNeighbours = neighbourHabitFinder(index);
  const amongGuarded = (file: ProjectFile): string | undefined =>
    followsKind(file) ??
    isShim(index, file) ??
    isTemplateText(index, file) ??
    isRetired(index, file) ??
    followsNeighbours(file) ??
    followsBareFolder(index, file) ??
    isOneOfVersions(index, file) ??
    isProgramText(index, file) ??
    continuesItsSources(index, file) ??
    isSpareData(index, file) ??
    isFewMacros(index, file) ??
    isDefaults(index, file);
  return (file) => {
    const reach = index.reachOf(file);
    const bites = typeof reach === 'object' && reach.certain && index.outline(file).holds === 'definitions';
    return bites
      ? undefined
      : (isPart.ofHeader(file) ??
          isSettingsFile(index, file) ??
          isReadyMade(index, file) ??
          isForOtherCompiler(index, file) ??
          isImported(index, file) ??
          isModel(index, file) ??
          hasOtherReader(index, file) ??
          followsHabit(file) ??
          isPart.ofUser(file) ??
          (index.knowsGuards() ? amongGuarded(file) : undefined));
  };
}
