/** Folders that a maintainer may want to list under `vendored` or `alternatives`. */
import { basename } from 'node:path';
import { best, groupBy, memoize } from '../collections.js';
import { protectionOf } from '../header/outline.js';
import { folderOf, isWithin } from '../paths.js';
import { bearsOurName, isApartFromSources, standsAlone } from '../project/ownership/islands.js';
import type { Project } from '../project/project.js';
import type { ProjectFile } from '../tree/file.js';

/** More would mean that every folder has its own authors, or its own copies. */
const MAX_PROPOSED = 6;
const MIN_HEADERS = 3;
const MAX_DEPTH = 4;
const MOST = 0.8;
const TELLING_NAME = 4;

/** As `src/libdockclient` is in a checkout of `dock`. */
function isNamedAfterProject(project: Project, folder: string): boolean {
  const name = basename(project.store.tree.root).toLowerCase();
  return name.length >= TELLING_NAME && folder.toLowerCase().includes(name);
}

/** Folders that stand alone, with a licence of their own or another holder. That is too weak to act on unasked. */
export function proposeVendored(project: Project, headers: ProjectFile[]): string[] {
  const { ownership, store } = project;
  const topOf = (path: string): string => path.split('/', 1)[0] ?? '';
  const oursBeside = memoize((top: string) => {
    const others = headers.filter(({ path }) => topOf(path) !== top);
    return new Set([...ownership.signatures.licensorOf(''), ...ownership.signatures.commonHolderOf(others)]);
  });
  const isForeign = (folder: string, own: ProjectFile[]): boolean => {
    const hasLicence = store.tree.licences.has(folder);
    if (!hasLicence && isApartFromSources(folder)) return false;
    const guarded = own.filter((file) => protectionOf(project.outline(file)) !== 'none');
    if ((guarded.length < MIN_HEADERS && !hasLicence) || own.length * 2 >= headers.length) return false;
    if (isNamedAfterProject(project, folder) || !standsAlone(project, folder)) return false;
    const [theirs, ours] = [ownership.signatures.commonHolderOf(own), oursBeside(topOf(folder))];
    if (theirs.some((word) => ours.has(word))) return false;
    const others = headers.filter(({ path }) => !isWithin(folder, path));
    if (bearsOurName(project, own, others)) return false;
    if (hasLicence) return true;
    const isSigned = theirs.length > 0 && (ours.size > 0 || /^lib/i.test(folder));
    return isSigned && !ownership.signatures.shareHolders(own, others);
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

/** `arch/*`, or a glob with more stars, that gives each of most stand-ins a folder of its own. */
function siblingsOf(paths: string[]): string | undefined {
  const byDepth = groupBy(
    paths.map((path) => folderOf(path).split('/')),
    ({ length }) => length,
  );
  const split = best(byDepth.values(), ({ length }) => length) ?? [];
  const [first = []] = split;
  const parts = first.map((part, depth) => (split.every((other) => other[depth] === part) ? part : '*'));
  const depth = parts.findIndex(
    (_, at) => new Set(split.map((each) => each.slice(0, at + 1).join('/'))).size === split.length,
  );
  return depth > 0 && parts[0] !== '*' && split.length >= MOST * paths.length
    ? parts.slice(0, depth + 1).join('/')
    : undefined;
}

function overlap(one: string, other: string): boolean {
  const others = other.split('/');
  return one.split('/').every((part, at) => part === '*' || [undefined, '*', part].includes(others[at]));
}

/** The folders that a glob makes alternatives, of those in which some files lie. */
function foldersAt(glob: string, files: ProjectFile[]): Set<string> {
  const { length } = glob.split('/');
  const below = files.filter(({ path }) => path.split('/').length > length && overlap(glob, path));
  return new Set(below.map(({ path }) => path.split('/', length).join('/')));
}

/** Only where the entry would end warnings for good. */
export function proposeAlternatives(project: Project, headers: ProjectFile[]): string[] {
  const families = new Set(
    headers.flatMap((file) => {
      const collision = project.collisionOf(file);
      return collision?.kind === 'shared' ? collision.family : [];
    }),
  );
  const patterns = [...families].flatMap(({ members }) => {
    const pattern = siblingsOf(members.map(({ path }) => path));
    return pattern ? [{ pattern, members }] : [];
  });
  const groups = [...groupBy(patterns, ({ pattern }) => pattern)]
    .map(([pattern, own]) => [pattern, own.flatMap(({ members }) => members)] as const)
    // Two modules of twenty do not make all of them alternatives, between which a pasted guard would then pass.
    .filter(([pattern, sharers]) => foldersAt(pattern, sharers).size * 2 >= foldersAt(pattern, headers).size)
    .sort(([, a], [, b]) => b.length - a.length);
  // The outermost folder that matches is the alternative, so of two nested globs only one can work.
  const isNested = (pattern: string, at: number): boolean =>
    groups.slice(0, at).some(([other]) => overlap(pattern, other));
  return groups
    .filter(([pattern], at) => !isNested(pattern, at))
    .slice(0, MAX_PROPOSED)
    .map(([pattern]) => pattern)
    .sort();
}
