/** Headers that work with another one, which undefines macros so that they can be set again. */
import { protectionOf } from '../../header/outline.js';
import { cleansUp } from '../../header/terms.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Evidence } from '../place.js';
import type { ProjectIndex } from '../project-index.js';
import type { Usage } from './usage.js';

const MAX_USERS = 12;

export function usersOf(index: ProjectIndex, file: ProjectFile): ProjectFile[] {
  return index.graph
    .inclusionsOf(file)
    .slice(0, MAX_USERS)
    .map(({ from }) => from);
}

export function isUnprotected(index: ProjectIndex, file: ProjectFile): boolean {
  return protectionOf(index.outline(file)) === 'none';
}

/** The header that a file includes last, if that only undefines. */
function cleanupEnding(index: ProjectIndex, file: ProjectFile): ProjectFile | undefined {
  const last = index.includedBy(file).at(-1);
  return last && cleansUp(index.outline(last)) ? last : undefined;
}

/** A header that does nothing but undefine most of some macros. Its users may all lie outside the tree. */
function cleanupFor(index: ProjectIndex, macros: Set<string>): ProjectFile | undefined {
  const isDedicated = (other: ProjectFile): boolean => {
    const outline = index.outline(other);
    const { undefines = [] } = outline;
    return (
      cleansUp(outline) && undefines.length * 2 > macros.size && undefines.every((macro) => macros.has(macro))
    );
  };
  return [...macros]
    .flatMap((macro) => index.store.filesByEntry('cleanup', macro).get(macro) ?? [])
    .find(isDedicated);
}

function undoneBy({ path }: ProjectFile): Evidence {
  return { reason: `defines macros that ${path} undefines again`, places: [] };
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
      if (cleared && (isDedicated || cleared * 2 >= own.size)) return undoneBy(other);
    }
  }
  // Macros that it sets for an include of its own are a template's parameters, and it is one instance.
  const isInstance = index.outline(file).settings?.some(({ preset }) => preset);
  const cleanup = isInstance ? undefined : cleanupFor(index, own);
  return cleanup && undoneBy(cleanup);
}
