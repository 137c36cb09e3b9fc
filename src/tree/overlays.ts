/** Makes a tree show an editor's buffer, or git's index, instead of what is on disk. */
import { compareText } from '../collections.js';
import { GuardlintError } from '../errors.js';
import type { ProjectFile } from './file.js';
import {
  pathsChangedSince,
  requireRepository,
  stagedContents,
  stagedPaths,
  unstagedPaths,
  untrackedPaths,
} from './git.js';
import type { Tree } from './walk.js';
import type { LintOptions } from '../types.js';

function add(tree: Tree, files: ProjectFile[]): void {
  if (files.length) tree.files = [...tree.files, ...files].sort((a, b) => compareText(a.path, b.path));
}

export function overlayBuffer(tree: Tree, path: string, content: Buffer): void {
  tree.files = tree.files.filter((file) => file.path !== path);
  for (const file of tree.files) file.locked ??= 'is not the text that was passed in';
  const file = tree.describe(path);
  if (file) add(tree, [{ ...file, content }]);
}

/**
 * What the commit will not contain cannot collide with what it will. But it may use a guard, so it stays
 * in the tree as plain text, which holds a rename.
 */
function overlayIndex(tree: Tree): void {
  const unstaged = unstagedPaths(tree.root);
  const outsideCommit = new Set([...unstaged, ...untrackedPaths(tree.root)]);
  for (const file of tree.files) {
    if (outsideCommit.has(file.path))
      Object.assign(file, { kind: 'other', locked: 'has changes that are not staged' });
  }
  const wanted = unstaged.filter((path) => (tree.describe(path)?.kind ?? 'other') !== 'other');
  const staged = [...stagedContents(tree.root, wanted)].flatMap(([path, content]) => {
    const file = tree.describe(path);
    return file ? [{ ...file, content, locked: 'has changes that are not staged' }] : [];
  });
  add(tree, staged);
}

/** The paths that git narrows the report to, if the options ask for that. */
export function narrowByGit(tree: Tree, { staged, since, buffer }: LintOptions): Set<string> | undefined {
  if (!staged && since === undefined) return undefined;
  if (buffer || (staged && since !== undefined)) {
    throw new GuardlintError('use only one of --staged, --since and --stdin-filename');
  }
  requireRepository(tree.root, staged ? '--staged' : '--since');
  if (since !== undefined) return new Set(pathsChangedSince(tree.root, since));
  overlayIndex(tree);
  return new Set(stagedPaths(tree.root));
}
