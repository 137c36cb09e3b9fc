/** Finds the project root. */
import { existsSync, lstatSync, readFileSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { configFileIn } from '../config/locate.js';
import { causeOf, GuardlintError } from '../errors.js';
import { commonFolder, toProjectPath } from '../paths.js';

/** A path that the user named. */
export interface NamedPath {
  given: string;
  absolute: string;
  isFolder: boolean;
}

function* selfAndAncestors(folder: string): Generator<string> {
  for (let previous = ''; folder !== previous; [previous, folder] = [folder, path.dirname(folder)])
    yield folder;
}

export function repositoryTop(folder: string): string | undefined {
  return [...selfAndAncestors(folder)].find((each) => existsSync(path.join(each, '.git')));
}

/** The real path, for a path whose last parts may not exist. */
export function realPath(absolute: string): string {
  if (existsSync(absolute)) return realpathSync.native(absolute);
  const parent = path.dirname(absolute);
  return parent === absolute ? absolute : path.join(realPath(parent), path.basename(absolute));
}

/** Windows and macOS open a file in any letter case, but the walk lists it in one. */
function nameOnDisk(file: string): string {
  const given = path.basename(file);
  if (!existsSync(file) || lstatSync(file).isSymbolicLink()) return given;
  const real = path.basename(realpathSync.native(file));
  // For a hard link, the system may answer with another of its names.
  return real.normalize().toLowerCase() === given.normalize().toLowerCase() ? real : given;
}

/** A file keeps its own name even if it is a link; the walk knows where that leads. */
export function resolveNamed(cwd: string, given: string, mustExist = true): NamedPath {
  const absolute = path.resolve(cwd, given);
  let isFolder = false;
  try {
    isFolder = statSync(absolute).isDirectory();
  } catch (error) {
    if (mustExist) throw new GuardlintError(`${given}: ${causeOf(error)}`);
  }
  const real = isFolder
    ? realPath(absolute)
    : path.join(realPath(path.dirname(absolute)), nameOnDisk(absolute));
  return { given, absolute: real, isFolder };
}

export function findRoot(named: NamedPath[], cwd: string, followsConfig: boolean): string {
  const start = commonFolder(
    named.map(({ absolute, isFolder }) => (isFolder ? absolute : path.dirname(absolute))),
  );
  const top = repositoryTop(start);
  for (const folder of selfAndAncestors(start)) {
    if (folder === top || (followsConfig && configFileIn(folder))) return folder;
  }
  const isOneFolder = named.length === 1 && named[0]?.isFolder;
  const realCwd = realPath(cwd);
  return !isOneFolder && toProjectPath(realCwd, start) !== undefined ? realCwd : start;
}

/**
 * The outermost configured folder around a root. A nested configuration changes names and settings, but its
 * headers still meet those around it. Outside a repository we look no higher than the working directory.
 */
export function enclosingProject(root: string, cwd: string): string {
  const top = repositoryTop(root) ?? realPath(cwd);
  const within = [...selfAndAncestors(root)].filter((folder) => toProjectPath(top, folder) !== undefined);
  return within.findLast((folder) => folder !== root && configFileIn(folder)) ?? root;
}

/** Where a checkout's objects are kept. A linked work tree names that folder in its `commondir`. */
function commonDirectoryOf(top: string): { folder: string; isLinked: boolean } {
  const marker = path.join(top, '.git');
  const named = statSync(marker).isFile()
    ? /^gitdir: (.*)/.exec(readFileSync(marker, 'utf8'))?.[1]
    : undefined;
  const own = path.resolve(top, named ?? marker);
  const link = path.join(own, 'commondir');
  const isLinked = existsSync(link);
  return {
    folder: realPath(isLinked ? path.resolve(own, readFileSync(link, 'utf8').trim()) : own),
    isLinked,
  };
}

/** Whether a folder is another checkout of the repository that it lies in, and so holds every header again. */
export function isWorkTreeOf(root: string, folder: string): boolean {
  try {
    const inner = commonDirectoryOf(path.join(root, folder));
    return inner.isLinked && inner.folder === commonDirectoryOf(repositoryTop(root) ?? root).folder;
  } catch {
    return false;
  }
}
