/** Files that are left out of the index, ignored or taken for data, but that an include reaches all the same. */
import { posix } from 'node:path';
import { groupBy, memoize } from '../collections.js';
import { includeKey } from '../header/includes.js';
import type { Outline } from '../header/outline.js';
import { folderOf, within } from '../paths.js';
import { entriesOf } from './entries.js';
import type { ProjectFile } from './file.js';
import type { Shelf } from './shelf.js';
import type { Tree } from './tree.js';

interface Included {
  from: string;
  spelling: string;
}

/** All paths at and below what the walk left out. */
function pathsLeftOut({ root, leftOut }: Tree): string[] {
  const paths = [...leftOut.files];
  const folders = [...leftOut.folders];
  for (const folder of folders) {
    try {
      const entries = entriesOf(root, folder);
      for (const entry of entries) {
        if (entry.isFile()) paths.push(within(folder, entry.name));
        else if (entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name))
          folders.push(within(folder, entry.name));
      }
    } catch {
      continue; // What cannot be listed cannot be included either.
    }
  }
  return paths;
}

/** An installed or staged copy of a header has its name, but the include finds the original. */
function reaches({ from, spelling }: Included, path: string, isIndexed: (tail: string) => boolean): boolean {
  if (spelling.startsWith('"') && posix.join(folderOf(from), spelling.slice(1)) === path) return true;
  const tail = posix.normalize(`/${spelling.slice(1)}`);
  return `/${path}`.endsWith(tail) && !isIndexed(tail);
}

/** They are not part of the tree's list, so they have no id. */
export function findOutsiders(shelf: Shelf): ProjectFile[] {
  const { tree } = shelf;
  const [anyFile] = tree.files;
  const byKey = groupBy(pathsLeftOut(tree), includeKey);
  const namesakesOf = memoize(tree.codeNamed);
  const isIndexed = (tail: string): boolean =>
    namesakesOf(includeKey(tail)).some(({ path }) => `/${path}`.endsWith(tail));
  const found = new Set<string>();
  const follow = (included: Included): void => {
    for (const path of byKey.get(includeKey(included.spelling)) ?? [])
      if (!found.has(path) && reaches(included, path, isIndexed)) found.add(path);
  };
  for (const key of byKey.keys())
    for (const [spelling, users] of shelf.filesByEntry('include', key))
      for (const { path } of users) follow({ from: path, spelling });
  for (const from of found) {
    const [[row] = []] = shelf.run(['outline'], [{ path: from, kind: 'source' }]);
    for (const spelling of (row?.value as Partial<Outline> | undefined)?.includes ?? [])
      follow({ from, spelling });
  }
  return [...found].flatMap((path): ProjectFile[] =>
    anyFile
      ? [
          {
            id: -1,
            path,
            folder: folderOf(path),
            kind: 'fragment',
            settings: anyFile.settings,
            vendored: false,
            locked: 'is ignored, but included',
          },
        ]
      : [],
  );
}
