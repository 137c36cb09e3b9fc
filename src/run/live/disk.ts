/** What a change on disk means for a tree. It goes by what is there now: editors name the same save differently. */
import { lstatSync, statSync, type Stats } from 'node:fs';
import path from 'node:path';
import { BASELINE_NAME } from '../../config/baseline.js';
import { CONFIG_NAMES } from '../../config/locate.js';
import { isWithin, within } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import { stampOf } from '../../tree/read.js';
import type { Store } from '../../tree/store.js';
import type { Tree } from '../../tree/tree.js';
import type { RunOptions } from '../workspace.js';

const SETTINGS_NAMES = new Set([...CONFIG_NAMES, BASELINE_NAME, 'compile_commands.json']);
const MARKER_NAME =
  /^(\.(git(ignore|attributes|modules)?|clang-format)$|Makefile\.am$|((MIT[-_]|BSD[-_])?LICEN[SC]E|COPYING|COPYRIGHT)(?!.*\.[ch]\w*$))/i;

function attempt(stat: (file: string) => Stats, file: string): Stats | undefined {
  try {
    return stat(file);
  } catch {
    return undefined;
  }
}

/** Whether a file has a say in which files are read, and how they are judged. */
export function isSettingsFile(file: string, { config, baseline }: RunOptions): boolean {
  const name = path.basename(file);
  return SETTINGS_NAMES.has(name) || MARKER_NAME.test(name) || file === config || file === baseline;
}

export function isInVersionControl(name: string): boolean {
  return /(^|\/)\.(git|hg|svn)\//.test(name);
}

/** Whether what is at a path now would change the tree's list. `isListed` says that the list has a file there. */
export function changesListing(tree: Tree, name: string, isListed: boolean): boolean {
  const stats = attempt(lstatSync, path.join(tree.root, name));
  if (isListed) return !stats?.isFile();
  if (tree.links.has(name)) return true;
  if (stats?.isFile()) return tree.describe(name) !== undefined;
  // Of a folder that comes or goes, only the folder may be named. Any file in it will do to ask if it is ignored.
  if (!tree.describe(within(name, 'any.h'))) return false;
  return stats !== undefined || tree.files.some((file) => isWithin(name, file.path));
}

/** Whether a file that is not open has been written since it was read. */
export function isOutdated(store: Store, file: ProjectFile): boolean {
  if (file.content) return false;
  const stats = attempt(statSync, path.join(store.tree.root, file.path));
  return !stats || stampOf(stats) !== store.stampOf(file);
}
