/** Folders that a maintainer may want to list under `vendored` or `alternatives`. */
import { groupBy, memoize, sampleOf } from '../collections.js';
import { protectionOf } from '../header/outline.js';
import { folderOf, isWithin } from '../paths.js';
import type { Project } from '../project/project.js';
import type { ProjectFile } from '../tree/file.js';

/** More would mean that every folder has its own authors, or its own copies. */
const MAX_PROPOSED = 6;
const MIN_HEADERS = 3;
const MAX_DEPTH = 4;
const SAMPLE = 24;

/** A bundled library includes nothing of the project around it. */
function standsAlone(project: Project, folder: string, headers: ProjectFile[]): boolean {
  const looksOut = (file: ProjectFile): boolean =>
    project.outline(file).includes.some((spelling) => {
      const targets = project.targetsOf(file, spelling);
      return (
        spelling.startsWith('"') && targets.length > 0 && !targets.some(({ path }) => isWithin(folder, path))
      );
    });
  const sample = sampleOf(headers, SAMPLE);
  return sample.filter(looksOut).length * 4 <= sample.length;
}

/** Folders that stand alone, with a licence of their own or another holder. That is too weak to act on unasked. */
export function proposeVendored(project: Project, headers: ProjectFile[]): string[] {
  const { ownership, store } = project;
  const topOf = (path: string): string => path.split('/', 1)[0] ?? '';
  const oursBeside = memoize((top: string) => {
    const others = headers.filter(({ path }) => topOf(path) !== top);
    return new Set([...ownership.licensor(), ...ownership.commonHolderOf(others)]);
  });
  const isForeign = (folder: string, own: ProjectFile[]): boolean => {
    const hasLicence = store.tree.licences.has(folder);
    const guarded = own.filter((file) => protectionOf(project.outline(file)) !== 'none');
    if ((guarded.length < MIN_HEADERS && !hasLicence) || own.length === headers.length) return false;
    if (!standsAlone(project, folder, own)) return false;
    const [theirs, ours] = [ownership.commonHolderOf(own), oursBeside(topOf(folder))];
    if (theirs.some((word) => ours.has(word))) return false;
    const isMinority = own.length * 2 < headers.length;
    return hasLicence ? isMinority : theirs.length > 0 && (ours.size > 0 || /^lib/i.test(folder));
  };
  const found: string[] = [];
  // A folder at the top is a part of the project, whatever it holds.
  for (let depth = 2; depth <= MAX_DEPTH && found.length <= MAX_PROPOSED; depth++) {
    const open = headers.filter(
      ({ path }) => path.split('/').length > depth && !found.some((folder) => isWithin(folder, path)),
    );
    for (const [folder, own] of groupBy(open, ({ path }) => path.split('/', depth).join('/')))
      if (found.length <= MAX_PROPOSED && isForeign(folder, own)) found.push(folder);
  }
  return found.length > MAX_PROPOSED ? [] : found;
}

/** `arch/*`, for stand-ins at like depths in sibling folders. */
function siblingsOf(paths: string[]): string | undefined {
  const split = paths.map((path) => folderOf(path).split('/'));
  const [first = []] = split;
  const at = first.findIndex((part, depth) => split.some((other) => other[depth] !== part));
  const areApart = new Set(split.map((parts) => parts[at])).size === split.length;
  return at > 0 && areApart && split.every(({ length }) => length === first.length)
    ? [...first.slice(0, at), '*'].join('/')
    : undefined;
}

/** Only where the entry would end a warning for good. */
export function proposeAlternatives(project: Project, headers: ProjectFile[]): string[] {
  const families = new Set(
    headers.flatMap((file) => {
      const collision = project.collisionOf(file);
      return collision?.kind === 'shared' ? collision.family : [];
    }),
  );
  const patterns = [...families].flatMap(({ members }) => siblingsOf(members.map(({ path }) => path)) ?? []);
  return [...groupBy(patterns, (pattern) => pattern)]
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, MAX_PROPOSED)
    .map(([pattern]) => pattern)
    .sort();
}
