/** Templates whose parameters are undefined for them, by a header that they include or that follows them. */
import { groupBy } from '../../collections.js';
import type { Mention, Role } from '../../header/mentions.js';
import { workingGuard } from '../../header/outline.js';
import { cleansUp } from '../../header/terms.js';
import type { ProjectFile } from '../../tree/file.js';
import { closureOf, mentionsReadAnew, readAnew } from '../includes/closure.js';
import type { Evidence } from '../place.js';
import type { ProjectIndex } from '../project-index.js';
import { isUnprotected, usersOf } from './cleanup.js';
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
  const outline = index.outline(file);
  return cleansUp(outline) && outline.holds === 'macros';
}

/** Those of some macros that the header needs, and whose value neither it nor its includes fix. */
function parametersAmong(index: ProjectIndex, file: ProjectFile, macros: string[]): Set<string> {
  if (!macros.length) return new Set();
  const readers = [...readAnew(index, file)].filter((each) => !onlyClears(index, each));
  const parameters = new Set(
    readers.flatMap((each) => wordsIn(mentionsReadAnew(index, each, macros), USING)),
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
  const [macro] = parametersAmong(index, file, [...cleared.keys()]);
  return macro === undefined ? undefined : here(file, takes(file, macro, cleared));
}

/** It has no code of its own, so it is another way into a template, as a set is into a map. */
export function isEntryToTemplate(usage: Usage): Evidence | undefined {
  return usage.index.outline(usage.file).holds === 'macros' ? leavesParameterOpen(usage) : undefined;
}

/** Those of some macros that a user defines, itself or by an unguarded header that it includes earlier. */
function setBy({ index, file }: Usage, user: ProjectFile, macros: string[]): string[] {
  if (!macros.length) return [];
  const parts = index.includedBy(user);
  const setters = [user, ...parts.slice(0, parts.indexOf(file)).filter((each) => isUnprotected(index, each))];
  return setters.flatMap((each) => wordsIn(index.mentionsIn(each, macros), DEFINING));
}

/** Reading it undefines a macro that its user has set for it. */
export function clearsItsParameters(usage: Usage): Evidence | undefined {
  const { index, file } = usage;
  const cleared = clearedBy(index, readAnew(index, file));
  const set = usersOf(index, file).flatMap((user) => setBy(usage, user, [...cleared.keys()]));
  const [macro] = parametersAmong(index, file, [...new Set(set)]);
  return macro === undefined ? undefined : { reason: takes(file, macro, cleared), places: [] };
}

/** Its user goes on to a header that undefines the names which it is written in, as after the code for one processor. */
export function isPartOfTemplate(usage: Usage): Evidence | undefined {
  const { index, file } = usage;
  for (const user of usersOf(index, file)) {
    if (!index.outline(user).includes.some(index.surroundings.mayCleanUp)) continue;
    const parts = index.includedBy(user);
    const cleanups = parts.slice(parts.indexOf(file) + 1).filter((each) => cleansUp(index.outline(each)));
    const cleared = [...clearedBy(index, cleanups).keys()];
    // An unguarded header may have them from a user of its own.
    const isRelay = user.kind === 'header' && isUnprotected(index, user);
    const [macro] = parametersAmong(index, file, isRelay ? cleared : setBy(usage, user, cleared));
    if (macro)
      return { reason: `takes ${macro} from ${user.path}, which has it undefined again`, places: [] };
  }
  return undefined;
}
