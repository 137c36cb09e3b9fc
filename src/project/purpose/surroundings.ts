/** What the project's unusual includes can reach. One pass over the graph serves every header. */
import { once } from '../../collections.js';
import { includeKey, includeLines, type Spelling } from '../../header/includes.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Place } from '../place.js';
import type { ProjectIndex } from '../project-index.js';

export interface Surroundings {
  /** The files at or below an include that may stand inside braces, each with one such include. */
  enclosed: () => Map<ProjectFile, Place>;
  /** The files that are certainly included between a header that opens a scope and one that closes it. */
  betweenHalves: () => Map<ProjectFile, Place>;
  /** Whether an include has the file name of a header that only undefines. It spares resolving the others. */
  mayCleanUp: (spelling: Spelling) => boolean;
  /** A computed include whose macro is nowhere set to a plain file name. `__FILE__` can mean no other file. */
  openInclude: () => Place | undefined;
  /** The macros of all computed includes. */
  includedMacros: () => Set<string>;
  /** In the project's own code. */
  hasComputedInclude: () => boolean;
}

type Include = Place & { at: string };

interface AfterOpener extends Include {
  /** The opener has more than `extern "C" {`, and the file is seen to close it. */
  isInScope: boolean;
}

/** Those between the include of a header that opens a bracket and that of one that closes it. */
function includesAfterOpeners(index: ProjectIndex): AfterOpener[] {
  const openers = index.store
    .filesWith('imbalance')
    .filter((file) => (index.outline(file).imbalance ?? 0) > 0);
  return openers.flatMap((opener) =>
    index.graph.inclusionsOf(opener).flatMap(({ from, spelling }) => {
      const lines = includeLines(index.structureOf(from)).map((line) => line.spelling);
      const closes = (each: string): boolean =>
        index.targetsOf(from, each).some((file) => (index.outline(file).imbalance ?? 0) < 0);
      const lastCloser = index.outline(opener).holds === 'macros' ? -1 : lines.findLastIndex(closes);
      const message = `included after ${opener.path}, which opens a bracket`;
      let isOpen = false;
      return lines.flatMap((at, line) => {
        isOpen = at === spelling || (isOpen && !closes(at));
        return isOpen && at !== spelling ? { file: from, at, message, isInScope: line < lastCloser } : [];
      });
    }),
  );
}

function findBetweenHalves(index: ProjectIndex, afterOpeners: AfterOpener[]): Map<ProjectFile, Place> {
  return new Map(
    afterOpeners.flatMap((include) => {
      const { files, certain } = index.resolver.resolve(include.file, include.at);
      return include.isInScope && certain ? files.map((file) => [file, include] as const) : [];
    }),
  );
}

function findEnclosed(index: ProjectIndex, afterOpeners: Include[]): Map<ProjectFile, Place> {
  const inBraces = index.store
    .filesWith('encloses')
    .flatMap((file) =>
      (index.outline(file).settings ?? [])
        .filter(({ enclosed }) => enclosed)
        .map(({ spelling }) => ({ file, at: spelling, message: 'included inside braces here' })),
    );
  const reached = new Map<ProjectFile, Place>();
  const enter = (files: ProjectFile[], origin: Place): void => {
    for (const file of files) if (!reached.has(file)) reached.set(file, origin);
  };
  for (const include of [...inBraces, ...afterOpeners])
    enter(index.targetsOf(include.file, include.at), include);
  for (const [file, origin] of reached) enter(index.includedBy(file), origin);
  return reached;
}

function findOpenInclude({ store }: ProjectIndex): Place | undefined {
  const named = new Set(
    store.filesWith('naming').flatMap((file) => store.outline(file).naming?.map(({ macro }) => macro) ?? []),
  );
  for (const file of store.filesWith('computed')) {
    const open = store.outline(file).computed?.find(({ macro }) => !named.has(macro) && macro !== '__FILE__');
    if (open) return { file, at: open.at, message: `includes whatever ${open.macro} names` };
  }
  return undefined;
}

export function findSurroundings(index: ProjectIndex): Surroundings {
  const afterOpeners = once(() => includesAfterOpeners(index));
  const cleanups = once(() => new Set(index.store.filesWith('cleansUp').map(({ path }) => includeKey(path))));
  return {
    mayCleanUp: (spelling) => cleanups().has(includeKey(spelling)),
    enclosed: once(() => findEnclosed(index, afterOpeners())),
    betweenHalves: once(() => findBetweenHalves(index, afterOpeners())),
    openInclude: once(() => findOpenInclude(index)),
    includedMacros: once(() => {
      const includes = index.store
        .filesWith('computed')
        .flatMap((file) => index.outline(file).computed ?? []);
      return new Set(includes.map(({ macro }) => macro));
    }),
    hasComputedInclude: once(() =>
      index.store.filesWith('computed').some((file) => !index.ownership.isVendored(file)),
    ),
  };
}
