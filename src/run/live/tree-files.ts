/** A tree's list of files, which is sorted by path and numbered. */
import { compareText } from '../../collections.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Tree } from '../../tree/tree.js';

export function fileAt({ files }: Tree, path: string): ProjectFile | undefined {
  let [low, high] = [0, files.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((files[middle] as ProjectFile).path < path) low = middle + 1;
    else high = middle;
  }
  return files[low]?.path === path ? files[low] : undefined;
}

/** For a tree that no shelf has yet: the files get new ids. */
export function setFiles(tree: Tree, files: ProjectFile[]): void {
  tree.files = files.sort((a, b) => compareText(a.path, b.path));
  tree.files.forEach((file, id) => (file.id = id));
}
