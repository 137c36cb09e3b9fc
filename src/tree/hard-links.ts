/** Finds every name of a hard-linked file, also among the files that are of no other interest. */
import { lstatSync } from 'node:fs';
import { append, groupBy } from '../collections.js';
import { diskPath } from '../file-names.js';
import { within } from '../paths.js';
import { entriesOf } from './entries.js';
import type { ProjectFile } from './file.js';
import type { Tree } from './tree.js';

export interface Links {
  paths: string[];
  /** No name of the file lies outside the root. */
  complete: boolean;
}

const inodesByTree = new WeakMap<Tree, Map<string, string[]>>();

function identify(root: string, path: string): { inode: string; names: number } {
  const stats = lstatSync(diskPath(root, path), { bigint: true, throwIfNoEntry: false });
  return { inode: `${stats?.dev}:${stats?.ino}`, names: Number(stats?.nlink ?? 1) };
}

function listLinked(root: string): Map<string, string[]> {
  const linked = new Map<string, string[]>();
  const folders = [''];
  for (const folder of folders) {
    try {
      for (const entry of entriesOf(root, folder)) {
        const path = within(folder, entry.name);
        if (entry.isDirectory() && entry.name !== '.git') folders.push(path);
        const file = entry.isFile() ? identify(root, path) : undefined;
        if (file && file.names > 1) append(linked, file.inode, path);
      }
    } catch {
      continue; // A name in a folder that we cannot list counts as outside.
    }
  }
  return linked;
}

export function linksOf(tree: Tree, path: string): Links {
  const { inode, names } = identify(tree.root, path);
  if (names === 1) return { paths: [path], complete: true };
  const linked = inodesByTree.get(tree) ?? listLinked(tree.root);
  inodesByTree.set(tree, linked);
  const paths = linked.get(inode) ?? [path];
  return { paths, complete: paths.length >= names };
}

/** For each of the tree's files that has other names in it, all those names. The first stands for the file. */
export function groupHardLinks({ root, files }: Tree): Map<ProjectFile, ProjectFile[]> {
  const groups = groupBy(files, ({ path, content }) => {
    const identity = content ? undefined : identify(root, path);
    return identity && identity.names > 1 ? identity.inode : undefined;
  });
  groups.delete(undefined);
  const rank = ({ kind, vendored }: ProjectFile): number => (kind === 'header' ? 0 : 2) + Number(vendored);
  const sorted = [...groups.values()].map((names) => names.sort((a, b) => rank(a) - rank(b)));
  return new Map(sorted.flatMap((names) => names.map((file) => [file, names] as const)));
}
