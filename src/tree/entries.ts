/** What a folder holds, whatever the bytes of its names. */
import { readdirSync, type Dirent } from 'node:fs';
import { diskPath, nameFromBytes } from '../file-names.js';

export type Entry = Pick<Dirent, 'name' | 'isFile' | 'isDirectory' | 'isSymbolicLink'>;

export function entriesOf(root: string, folder: string): Entry[] {
  const where = diskPath(root, folder);
  const entries = typeof where === 'string' ? readdirSync(where, { withFileTypes: true }) : undefined;
  if (entries && !entries.some(({ name }) => name.includes('\uFFFD'))) return entries;
  return readdirSync(where, { withFileTypes: true, encoding: 'buffer' }).map((entry) => ({
    name: nameFromBytes(Buffer.from(entry.name)),
    isFile: () => entry.isFile(),
    isDirectory: () => entry.isDirectory(),
    isSymbolicLink: () => entry.isSymbolicLink(),
  }));
}

/** An entry that is not on disk. */
export function standInEntry([name, isFolder]: [string, boolean]): Entry {
  return { name, isFile: () => !isFolder, isDirectory: () => isFolder, isSymbolicLink: () => false };
}
