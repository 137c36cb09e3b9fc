/** Which project an editor's file belongs to: the one that a run on that file would read. */
import { existsSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import path from 'node:path';
import { configFileIn } from '../../config/locate.js';
import { toProjectPath } from '../../paths.js';
import { realPath, repositoryTop, resolveNamed } from '../../tree/root.js';
import { locate, type Location, type RunOptions } from '../workspace.js';

export interface Home {
  location: Location;
  options: RunOptions;
  /** The editor has the project's folder open, and not just a file of it. */
  isWorkspace: boolean;
}

export function holds(folder: string, file: string): boolean {
  return toProjectPath(folder, file) !== undefined;
}

/** The innermost of the folders that hold a file. */
export function folderAround(folders: readonly string[], file: string): string | undefined {
  return folders.filter((folder) => holds(folder, file)).sort((a, b) => b.length - a.length)[0];
}

/** A file's path with the links among its folders followed, as a tree's root has them. */
export function realName(file: string): string {
  return resolveNamed(file, file, false).absolute;
}

/** Folders in which a file lies by chance. All that is below them is too much to read, and not its project. */
function isCatchAll(folder: string): boolean {
  const isUsual = folder === path.dirname(folder) || [homedir(), tmpdir()].map(realPath).includes(folder);
  return isUsual && !repositoryTop(folder) && !configFileIn(folder);
}

/** `opened` are the editor's folders. Some editors name the one that they were started in, whatever it is. */
export function homeOf(file: string, opened: readonly string[], options: RunOptions): Home | undefined {
  const folders = opened.filter((folder) => existsSync(folder) && !isCatchAll(realPath(folder)));
  const around = folderAround(folders, file);
  const buffer = { path: file, content: new Uint8Array() };
  const { extent } = locate({ ...options, cwd: around ?? path.dirname(file), buffer });
  if (!existsSync(extent)) return undefined;

  for (const cwd of around ? [around, ...folders] : folders) {
    const location = locate({ ...options, cwd });
    if (location.extent === extent && holds(location.root, realName(file)))
      return { location, options, isWorkspace: true };
  }
  const location = locate({ ...options, cwd: extent });
  if (!isCatchAll(extent)) return { location, options, isWorkspace: false };
  const settings = { ...options.settings, ignore: [...(options.settings?.ignore ?? []), '*/*'] };
  return { location, options: { ...options, settings, config: options.config ?? false }, isWorkspace: false };
}
