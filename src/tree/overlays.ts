/** Makes a tree show an editor's buffer, or git's index, instead of what is on disk. */
import { compareText } from '../collections.js';
import { isCode } from '../source/kinds.js';
import type { CommitView } from './commit-view.js';
import type { ProjectFile } from './file.js';
import { asGitName, contentsOf } from './git.js';
import type { Tree } from './tree.js';

function add(tree: Tree, files: ProjectFile[]): void {
  if (files.length) tree.files = [...tree.files, ...files].sort((a, b) => compareText(a.path, b.path));
}

export function overlayBuffer(tree: Tree, path: string, content: Buffer): void {
  tree.files = tree.files.filter((file) => file.path !== path);
  for (const file of tree.files) file.locked ??= 'is not the text that was passed in';
  const file = tree.describe(path);
  if (file) add(tree, [{ ...file, content }]);
}

const UNSTAGED = 'has changes that are not staged';

function setAside(file: ProjectFile, locked: string): void {
  Object.assign(file, { kind: isCode(file.kind) && file.kind !== 'unknown' ? 'draft' : 'other', locked });
}

/** A file that differs from the index is there twice: as it is staged, and as a draft. */
export function overlayIndex(tree: Tree, view: CommitView): void {
  const differing = tree.files.flatMap((file) => {
    const entry = view.differing.get(asGitName(file.path));
    return entry && !view.isUntracked(file.path) ? { file, entry } : [];
  });
  const contents = contentsOf(
    tree.root,
    differing.map(({ entry }) => entry),
  );
  const staged = differing.map(({ file }, at) => ({ ...file, content: contents[at], locked: UNSTAGED }));
  const absent = new Set(differing.flatMap(({ file }) => (view.isAbsent(file.path) ? file : [])));
  tree.files = tree.files.filter((file) => !absent.has(file));
  for (const file of tree.files)
    if (view.isUntracked(file.path) || view.differing.has(asGitName(file.path))) setAside(file, UNSTAGED);
  add(tree, staged);
}

export function setAsideUntracked(tree: Tree, paths: string[], named: Set<string>): void {
  const untracked = new Set(paths.map(asGitName));
  for (const file of untracked.size ? tree.files : [])
    if (untracked.has(asGitName(file.path)) && !named.has(file.path)) setAside(file, 'is not tracked by git');
}
