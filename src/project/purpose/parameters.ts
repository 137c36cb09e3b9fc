/** Templates whose parameters are undefined for them, by a header that they include or that follows them. */
import type { Role } from '../../header/mentions.js';
import type { ProjectFile } from '../../tree/file.js';
import { closureOf, readAnew } from '../includes/closure.js';
import type { Evidence } from '../place.js';
import type { ProjectIndex } from '../project-index.js';
import { isCleanup, isUnprotected, usersOf } from './cleanup.js';
import { here, type Usage } from './usage.js';

const DEFINING: Role[] = ['define', 'define-value'];
const USING: Role[] = ['test', 'macro', 'code'];

/** Macros, each with a file that undefines it. */
type Cleared = Map<string, ProjectFile>;

/** What a file undefines each time that it is read. */
function undefinedBy(index: ProjectIndex, file: ProjectFile): string[] {
  const { intent, undefines = [], guard } = index.outline(file);
  if (intent?.kind === 'multi-include') return undefines;
  const end = guard?.outside?.code && guard.close?.end;
  if (!end) return [];
  return index
    .mentionsIn(file, undefines)
    .flatMap(({ role, offset, word }) => (role === 'undefine' && offset > end ? word : []));
}

function clearedBy(index: ProjectIndex, files: Iterable<ProjectFile>): Cleared {
  return new Map([...files].flatMap((file) => undefinedBy(index, file).map((macro) => [macro, file])));
}

function macrosIn(
  index: ProjectIndex,
  files: Iterable<ProjectFile>,
  among: Cleared | Set<string>,
  roles: Role[],
): string[] {
  return [...files]
    .flatMap((each) => index.mentionsIn(each, among.keys()))
    .flatMap(({ role, word }) => (roles.includes(role) ? word : []));
}

/** A header of nothing but `#undef` may test a macro first, which is no use of it. */
function onlyClears(index: ProjectIndex, file: ProjectFile): boolean {
  return isCleanup(index, file) && index.outline(file).holds === 'macros';
}

/** Those of some macros that the header needs, and that neither it nor its includes define. */
function parametersAmong(index: ProjectIndex, file: ProjectFile, cleared: Cleared): Set<string> {
  if (!cleared.size) return new Set();
  const readers = [...readAnew(index, file)].filter((each) => !onlyClears(index, each));
  const parameters = new Set(macrosIn(index, readers, cleared, USING));
  if (!parameters.size) return parameters;
  for (const macro of macrosIn(index, closureOf(index, [file]), cleared, DEFINING)) parameters.delete(macro);
  return parameters;
}

function takes(file: ProjectFile, macro: string, cleared: Cleared): string {
  const undefiner = cleared.get(macro) ?? file;
  const ending = undefiner === file ? 'undefines it' : `has ${undefiner.path} undefine it`;
  return `takes ${macro} from its user, and ${ending}`;
}

/** With no user in the tree, only its text shows that a header leaves a parameter to whoever includes it. */
export function leavesParameterOpen({ index, file }: Usage): Evidence | undefined {
  if (index.graph.inclusionsOf(file).length) return undefined;
  const cleared = clearedBy(index, readAnew(index, file));
  const [macro] = parametersAmong(index, file, cleared);
  return macro === undefined ? undefined : here(file, takes(file, macro, cleared));
}

/** It has no code of its own, so it is another way into a template, as a set is into a map. */
export function isEntryToTemplate(usage: Usage): Evidence | undefined {
  return usage.index.outline(usage.file).holds === 'macros' ? leavesParameterOpen(usage) : undefined;
}

/** The first parameter that a user defines, itself or by an unguarded header. */
function setBy(index: ProjectIndex, user: ProjectFile, parameters: Set<string>): string | undefined {
  if (!parameters.size) return undefined;
  const setters = [user, ...index.includedBy(user).filter((each) => isUnprotected(index, each))];
  return macrosIn(index, setters, parameters, DEFINING)[0];
}

/** Reading it undefines a macro that its user has set for it. */
export function clearsItsParameters({ index, file }: Usage): Evidence | undefined {
  const cleared = clearedBy(index, readAnew(index, file));
  const parameters = parametersAmong(index, file, cleared);
  for (const user of usersOf(index, file)) {
    const macro = setBy(index, user, parameters);
    if (macro) return { reason: takes(file, macro, cleared), places: [] };
  }
  return undefined;
}

/** Its user goes on to a header that undefines the names which it is written in, as after the code for one processor. */
export function isPartOfTemplate({ index, file }: Usage): Evidence | undefined {
  for (const user of usersOf(index, file)) {
    const parts = index.includedBy(user);
    const cleanups = parts.slice(parts.indexOf(file) + 1).filter((each) => isCleanup(index, each));
    const parameters = parametersAmong(index, file, clearedBy(index, cleanups));
    // An unguarded header may have them from a user of its own.
    const isRelay = user.kind === 'header' && isUnprotected(index, user);
    const macro = isRelay ? [...parameters][0] : setBy(index, user, parameters);
    if (macro)
      return { reason: `takes ${macro} from ${user.path}, which has it undefined again`, places: [] };
  }
  return undefined;
}
