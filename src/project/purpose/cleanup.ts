/** Headers that work with another one, which undefines macros so that they can be set again. */
import type { Role } from '../../header/mentions.js';
import { protectionOf } from '../../header/outline.js';
import type { ProjectFile } from '../../tree/file.js';
import { closureOf } from '../includes/closure.js';
import type { Evidence } from '../place.js';
import type { ProjectIndex } from '../project-index.js';
import type { Usage } from './usage.js';

const MAX_USERS = 12;
const DEFINING: Role[] = ['define', 'define-value'];
const USING: Role[] = ['test', 'macro', 'code'];

function usersOf(index: ProjectIndex, file: ProjectFile): ProjectFile[] {
  return index.graph
    .inclusionsOf(file)
    .slice(0, MAX_USERS)
    .map(({ from }) => from);
}

function isUnprotected(index: ProjectIndex, file: ProjectFile): boolean {
  return protectionOf(index.outline(file)) === 'none';
}

/** The header that a file includes last, if that only undefines. */
function cleanupEnding(index: ProjectIndex, file: ProjectFile): ProjectFile | undefined {
  const last = index.includedBy(file).at(-1);
  const { intent, undefines, defines } = (last && index.outline(last)) ?? {};
  return intent?.kind === 'multi-include' && undefines && !defines?.length ? last : undefined;
}

/** Its user ends with a header that undefines its macros, so the next user has to define them again. */
export function isPairedWithCleanup({ index, file }: Usage): Evidence | undefined {
  const { defines: macros = [] } = index.outline(file);
  if (!macros.some((macro) => index.store.mayHave('cleanup', macro))) return undefined;
  const own = new Set(macros);
  for (const user of usersOf(index, file)) {
    const beside = index
      .outline(user)
      .includes.flatMap((spelling) => index.targetsOf(user, spelling).slice(0, 1));
    // A template that the user includes next may do so for it.
    const ofTemplates = beside.flatMap(
      (each) => (isUnprotected(index, each) && cleanupEnding(index, each)) || [],
    );
    for (const other of [...beside, ...ofTemplates]) {
      const { intent, undefines = [], defines = [] } = index.outline(other);
      const cleared =
        other !== file && intent?.kind === 'multi-include'
          ? undefines.filter((macro) => own.has(macro)).length
          : 0;
      const isDedicated = cleared === undefines.length && !defines.length;
      if (cleared && (isDedicated || cleared * 2 >= own.size))
        return { reason: `defines macros that ${other.path} undefines again`, places: [] };
    }
  }
  return undefined;
}

/** It ends with such a header, which undefines a macro that comes from its user and not from its own includes. */
export function clearsItsParameters({ index, file }: Usage): Evidence | undefined {
  const cleanup = cleanupEnding(index, file);
  if (!cleanup) return undefined;
  const { undefines = [] } = index.outline(cleanup);
  const macrosIn = (files: Iterable<ProjectFile>, roles: Role[]): string[] =>
    [...files]
      .flatMap((each) => index.mentionsIn(each, undefines))
      .flatMap(({ role, word }) => (roles.includes(role) ? word : []));
  const unprotected = closureOf(index, [file], (each) => each !== cleanup && isUnprotected(index, each));
  const parameters = new Set(macrosIn(unprotected, USING));
  if (!parameters.size) return undefined;
  for (const macro of macrosIn(closureOf(index, [file]), DEFINING)) parameters.delete(macro);
  for (const user of parameters.size ? usersOf(index, file) : []) {
    const setters = [user, ...index.includedBy(user).filter((each) => isUnprotected(index, each))];
    const macro = macrosIn(setters, DEFINING).find((name) => parameters.has(name));
    if (macro)
      return { reason: `takes ${macro} from its user, and has ${cleanup.path} undefine it`, places: [] };
  }
  return undefined;
}
