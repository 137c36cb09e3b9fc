/** What the project's unusual includes can reach. One pass over the graph serves every header. */
import type { IncludeSetting } from '../../header/includes.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Place } from '../place.js';
import type { Resolver } from '../includes/resolve.js';
import type { Store } from '../../tree/store.js';

export interface Surroundings {
  /** The files below an include inside braces, each with one such include. */
  enclosed: Map<ProjectFile, Place>;
  /** The same for includes between a `#define` and its `#undef`. */
  bracketed: Map<ProjectFile, Place>;
  bracketedMacros: Set<string>;
  /** A computed include whose macro is nowhere set to a plain file name. */
  openInclude: Place | undefined;
}

export function findSurroundings(store: Store, resolver: Resolver): Surroundings {
  const settings = store
    .filesWith('settings')
    .flatMap((file) => (store.outline(file).settings ?? []).map((setting) => ({ file, setting })));
  const reach = (isWanted: (setting: IncludeSetting) => unknown): Map<ProjectFile, Place> => {
    const reached = new Map<ProjectFile, Place>();
    const follow = (from: ProjectFile, spelling: string, origin: Place): void => {
      const {
        files: [target],
        certain,
      } = resolver.resolve(from, spelling);
      if (target && certain && !reached.has(target)) reached.set(target, origin);
    };
    for (const { file, setting } of settings) {
      if (isWanted(setting))
        follow(file, setting.spelling, { file, at: setting.at, message: 'this include' });
    }
    for (const [file, origin] of reached)
      for (const spelling of store.outline(file).includes) follow(file, spelling, origin);
    return reached;
  };
  return {
    enclosed: reach(({ enclosed }) => enclosed),
    bracketed: reach(({ bracketed }) => bracketed),
    bracketedMacros: new Set(
      settings.flatMap(({ setting }) => setting.bracketed?.map(([name]) => name) ?? []),
    ),
    openInclude: findOpenInclude(store),
  };
}

function findOpenInclude(store: Store): Place | undefined {
  const named = new Set(
    store.filesWith('naming').flatMap((file) => store.outline(file).naming?.map(({ macro }) => macro) ?? []),
  );
  for (const file of store.filesWith('computed')) {
    const open = store.outline(file).computed?.find(({ macro }) => !named.has(macro));
    if (open) return { file, at: open.at, message: `includes whatever ${open.macro} names` };
  }
  return undefined;
}
