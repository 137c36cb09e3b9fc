/** Folders that a maintainer may want to list under `vendored` or `alternatives`. */
import { groupBy, memoize } from '../collections.js';
import { folderOf } from '../paths.js';
import type { Project } from '../project/project.js';
import type { ProjectFile } from '../tree/file.js';
import type { Tree } from '../tree/tree.js';

const FOREIGN_NAME =
  /^([^/]+\/)?(externals?|extern|deps|dependencies|subprojects|contrib|bundled|vendored|node_modules|3rd[_-]?party)$/i;
const MAX_PROPOSED = 6;

function commonest(values: (string | undefined)[]): string[] {
  const groups = [...groupBy(values, (value) => value)].sort(([, a], [, b]) => b.length - a.length);
  return groups
    .flatMap(([value]) => value ?? [])
    .slice(0, MAX_PROPOSED)
    .sort();
}

/** A folder with a telling name near the top, or with a licence of its own, that holds some of the headers but not all. */
export function proposeVendored({ licences }: Tree, headers: ProjectFile[]): string[] {
  const foreignAbove: (folder: string) => string | undefined = memoize((folder) => {
    if (!folder) return undefined;
    return (
      foreignAbove(folderOf(folder)) ??
      (FOREIGN_NAME.test(folder) || licences.has(folder) ? folder : undefined)
    );
  });
  const folders = headers.map(({ path }) => foreignAbove(folderOf(path)));
  return folders.includes(undefined) ? commonest(folders) : [];
}

/** Where the paths of stand-ins part: `arch/*` for several siblings, else the deeper of two folders. */
function partingOf(paths: string[]): string | undefined {
  const split = paths.map((path) => path.split('/').slice(0, -1)).sort((a, b) => b.length - a.length);
  const [deepest = []] = split;
  const at = deepest.findIndex((part, depth) => split.some((other) => other[depth] !== part));
  const areSiblings = at > 0 && split.every(({ length }) => length === deepest.length);
  return at < 0 ? undefined : [...deepest.slice(0, at), areSiblings ? '*' : deepest[at]].join('/');
}

export function proposeAlternatives(project: Project, headers: ProjectFile[]): string[] {
  const families = new Set(headers.flatMap((file) => project.collisionOf(file)?.family ?? []));
  return commonest([...families].map(({ members }) => partingOf(members.map(({ path }) => path))));
}
