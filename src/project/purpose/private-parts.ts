/** An unguarded header that is a piece of one other file, and no interface. Each reason completes "it ...". */
import { memoize } from '../../collections.js';
import { protectionOf } from '../../header/outline.js';
import { splitName } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import { isUnguarded } from '../habits/unguarded.js';
import { closureOf } from '../includes/closure.js';
import type { Inclusion } from '../includes/graph.js';
import { isStandardHeader } from '../includes/system-headers.js';
import type { ProjectIndex } from '../project-index.js';
import { isOwnSource, stemOf } from './own-source.js';

type Finder = (file: ProjectFile) => string | undefined;

const SEVERAL_PARTS = 2;
/** Beside so many protected headers, and fewer that are not, a guard has been forgotten. */
const NEIGHBOURS = 3;
const BODIES = /^(.+?)(?:[-_.](?:i|inl|inline|impl)|Inl|Impl)$/;

function isNamedAsBodiesOf(file: ProjectFile, whole: ProjectFile): boolean {
  return BODIES.exec(stemOf(file))?.[1] === stemOf(whole);
}

/** The one protected header through which all its users come, its own source aside. */
function wholeOf(index: ProjectIndex, file: ProjectFile): ProjectFile | undefined {
  const relays = new Set(index.usageOf(file).relays);
  const users = [file, ...relays].flatMap((each) => index.graph.inclusionsOf(each).map(({ from }) => from));
  const [whole, ...others] = new Set(
    users.filter((user) => (user.kind === 'source' ? !isOwnSource(user, file) : !relays.has(user))),
  );
  return whole?.kind === 'header' && !others.length && protectionOf(index.outline(whole)) !== 'none'
    ? whole
    : undefined;
}

/** As `mesh.hpp` or `mesh-inl.h` is for `mesh.h`. A library that can also be compiled includes the bodies in a source too. */
function isBodyOfNamesake(index: ProjectIndex, file: ProjectFile): boolean {
  const users = new Set(index.graph.inclusionsOf(file).map(({ from }) => from));
  const [whole, ...others] = [...users].filter(({ kind }) => kind !== 'source');
  if (!whole || others.length || protectionOf(index.outline(whole)) === 'none') return false;
  if (isNamedAsBodiesOf(file, whole)) return true;
  return stemOf(whole) === stemOf(file) && splitName(whole.path).extension !== splitName(file.path).extension;
}

function testsGuardOf(index: ProjectIndex, file: ProjectFile, whole: ProjectFile): boolean {
  const name = index.outline(whole).guard?.name;
  return name !== undefined && index.store.ask(file, 'insistsOn', name);
}

/** `list.c` has only one interface, however many platforms have a `list.h` for it. A program's own source has none. */
function isInterfaceOf(index: ProjectIndex, header: ProjectFile, user: ProjectFile): boolean {
  const isBeside = ({ folder }: ProjectFile): boolean => folder === user.folder;
  const own = index.includedBy(user).filter((each) => isOwnSource(user, each));
  return (
    own.includes(header) && (isBeside(header) || !own.some(isBeside)) && !index.store.ask(user, 'definesMain')
  );
}

/** A header with a source of its own is no mere part, if the modules beside it have guards. */
function isModuleAmongGuarded(index: ProjectIndex, file: ProjectFile): boolean {
  return (
    index.oversights.isOddOneOut(file) &&
    index.filesIn(file.folder).some((each) => each.folder === file.folder && isOwnSource(each, file))
  );
}

/** Where some include is sure to mean the project's `string.h`, the doubtful ones mean the system's. */
function likelyInclusionsOf(index: ProjectIndex, file: ProjectFile): Inclusion[] {
  const all = index.graph.inclusionsOf(file).filter(({ from }) => from !== file);
  const likely = all.filter(({ certain, spelling }) => certain || !isStandardHeader(spelling.slice(1)));
  return likely.length ? likely : all;
}

/** An interface is included at the top. What comes after definitions builds on them. */
function continuesUser(index: ProjectIndex, file: ProjectFile, { from, spelling }: Inclusion): boolean {
  return !isOwnSource(from, file) && index.store.ask(from, 'definesBeforeInclude', spelling);
}

/** Several sources share a stretch of their text, as the variants of an interpreter do. */
export function continuesItsSources(index: ProjectIndex, file: ProjectFile): string | undefined {
  const inclusions = likelyInclusionsOf(index, file);
  const continues = (inclusion: Inclusion): boolean =>
    inclusion.from.kind === 'source' && continuesUser(index, file, inclusion);
  return inclusions.length && inclusions.every(continues)
    ? 'continues the code of each source that includes it'
    : undefined;
}

/** Each of its users takes either this header or another unguarded one, as the code for a platform or a version. */
export function isOneOfVersions(index: ProjectIndex, file: ProjectFile): string | undefined {
  const inclusions = index.graph.inclusionsOf(file);
  const choosesRival = ({ from, spelling }: Inclusion): boolean =>
    index.outline(from).chooses === true &&
    index
      .outline(from)
      .includes.some(
        (other) =>
          other !== spelling &&
          index.targetsOf(from, other).some((rival) => rival !== file && isUnguarded(index, rival)) &&
          index.areExclusive(from, spelling, other),
      );
  return inclusions.length && inclusions.every(choosesRival)
    ? 'is one of several unguarded versions, of which its users choose one'
    : undefined;
}

/** The reasons for a part of a protected header, and for a header that only one file includes. */
export function privatePartFinders(index: ProjectIndex): Record<'ofHeader' | 'ofUser', Finder> {
  const partsOf = memoize((whole: ProjectFile) => {
    const below = [...closureOf(index, [whole], (file) => protectionOf(index.outline(file)) === 'none')];
    return below.filter((file) => isUnguarded(index, file) && wholeOf(index, file) === whole);
  });

  const isPartOfHeader = (file: ProjectFile): string | undefined => {
    const whole = wholeOf(index, file);
    if ((whole && isNamedAsBodiesOf(file, whole)) || isBodyOfNamesake(index, file))
      return 'holds the bodies for the one header that includes it';
    if (whole && testsGuardOf(index, file, whole)) return `insists on being read through ${whole.path}`;
    return whole && partsOf(whole).length >= SEVERAL_PARTS && !isModuleAmongGuarded(index, file)
      ? `is one of several private parts of ${whole.path}`
      : undefined;
  };

  const guardsMostIn = (folder: string): boolean => {
    const { guarded, bare } = index.oversights.countsIn(folder);
    return guarded >= NEIGHBOURS && guarded > bare;
  };

  const servesOneFile = (file: ProjectFile): string | undefined => {
    const [inclusion, ...others] = likelyInclusionsOf(index, file);
    if (!inclusion || others.some(({ from }) => from !== inclusion.from)) return undefined;
    const { from: user } = inclusion;
    const { holds } = index.outline(file);
    if (index.knowsGuards()) {
      if (holds === 'definitions' && index.store.ask(file, 'hasTable'))
        return 'defines data for the one file that includes it';
      const looksForgotten =
        (holds !== 'macros' && guardsMostIn(file.folder)) || index.oversights.looksOverlooked(file);
      if (!looksForgotten && !isInterfaceOf(index, file, user))
        return 'is private to the one file that includes it';
    }
    return continuesUser(index, file, inclusion)
      ? 'continues the code of the one file that includes it'
      : undefined;
  };

  return { ofHeader: isPartOfHeader, ofUser: servesOneFile };
}
