/** Templates whose parameters are undefined for them, by a header that they include or that follows them. */
import { groupBy } from '../../collections.js';
import type { Mention, Role } from '../../header/mentions.js';
import { workingGuard } from '../../header/outline.js';
import type { ProjectFile } from '../../tree/file.js';
import { closureOf, mentionsReadAnew, readAnew } from '../includes/closure.js';
import type { Evidence } from '../place.js';
import type { ProjectIndex } from '../project-index.js';
import { isCleanup, isUnprotected, usersOf } from './cleanup.js';
import { here, type Usage } from './usage.js';

const DEFINING: Role[] = ['define', 'define-value'];
const USING: Role[] = ['test', 'macro', 'code'];

/** Macros, each with a file that undefines it. */
type Cleared = Map<string, ProjectFile>;

/** What a file undefines each time that it is read, and does not put back. */
function undefinedBy(index: ProjectIndex, file: ProjectFile): string[] {
  const outline = index.outline(file);
  const { intent, undefines = [], defines } = outline;
  const restored = new Set(defines);
  if (intent?.kind === 'multi-include') return undefines.filter((macro) => !restored.has(macro));
  if (!workingGuard(outline)?.outside?.code) return [];
  return wordsIn(mentionsReadAnew(index, file, undefines), ['undefine']);
}

function clearedBy(index: ProjectIndex, files: Iterable<ProjectFile>): Cleared {
  return new Map([...files].flatMap((file) => undefinedBy(index, file).map((macro) => [macro, file])));
}

function wordsIn(mentions: Mention[], roles: Role[]): string[] {
  return mentions.flatMap(({ role, word }) => (roles.includes(role) ? word : []));
}

/** A macro that a file tests first gets only a default there. */
function fixedIn(index: ProjectIndex, file: ProjectFile, macros: Set<string>): string[] {
  const byWord = groupBy(index.mentionsIn(file, macros), ({ word }) => word);
  return [...byWord.values()].flatMap((own) => (own[0]?.role === 'test' ? [] : wordsIn(own, DEFINING)));
}

/** A header of nothing but `#undef` may test a macro first, which is no use of it. */
function onlyClears(index: ProjectIndex, file: ProjectFile): boolean {
  return isCleanup(index, file) && index.outline(file).holds === 'macros';
}

/** Those of some macros that the header needs, and whose value neither it nor its includes fix. */
function parametersAmong(index: ProjectIndex, file: ProjectFile, cleared: Cleared): Set<string> {
  if (!cleared.size) return new Set();
  const readers = [...readAnew(index, file)].filter((each) => !onlyClears(index, each));
  const parameters = new Set(
    readers.flatMap((each) => wordsIn(mentionsReadAnew(index, each, cleared.keys()), USING)),
  );
  if (!parameters.size) return parameters;
  const fixed = [...closureOf(index, [file])].flatMap((each) => fixedIn(index, each, parameters));
  for (const macro of fixed) parameters.delete(macro);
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

/** The first parameter that a user defines, itself or by an unguarded header that it includes earlier. */
function setBy({ index, file }: Usage, user: ProjectFile, parameters: Set<string>): string | undefined {
  if (!parameters.size) return undefined;
  const parts = index.includedBy(user);
  const setters = [user, ...parts.slice(0, parts.indexOf(file)).filter((each) => isUnprotected(index, each))];
  return setters.flatMap((each) => wordsIn(index.mentionsIn(each, parameters), DEFINING))[0];
}

/** Reading it undefines a macro that its user has set for it. */
export function clearsItsParameters(usage: Usage): Evidence | undefined {
  const { index, file } = usage;
  const cleared = clearedBy(index, readAnew(index, file));
  const parameters = parametersAmong(index, file, cleared);
  for (const user of usersOf(index, file)) {
    const macro = setBy(usage, user, parameters);
    if (macro) return { reason: takes(file, macro, cleared), places: [] };
  }
  return undefined;
}

/** Its user goes on to a header that undefines the names which it is written in, as after the code for one processor. */
export function isPartOfTemplate(usage: Usage): Evidence | undefined {
  const { index, file } = usage;
  for (const user of usersOf(index, file)) {
    const parts = index.includedBy(user);
    const cleanups = parts.slice(parts.indexOf(file) + 1).filter((each) => isCleanup(index, each));
    const parameters = parametersAmong(index, file, clearedBy(index, cleanups));
    // An unguarded header may have them from a user of its own.
    const isRelay = user.kind === 'header' && isUnprotected(index, user);
    const macro = isRelay ? [...parameters][0] : setBy(usage, user, parameters);
    if (macro)
      return { reason: `takes ${macro} from ${user.path}, which has it undefined again`, places: [] };
  }
  return undefined;
}
