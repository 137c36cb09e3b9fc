/** Finds the C-family files of one name, in any letter case. */
import { includeKey } from '../header/includes.js';
import { isCode } from '../source/kinds.js';
import type { ProjectFile } from './file.js';

const SLASH = 0x2f;
const LOWER_CASE = 0x20;

/** Of the last part of a path, and the same in either case of ASCII. It makes no string, where a `Map` needs two. */
function hashOfName(path: string): number {
  let hash = 0;
  for (let at = path.length - 1, code; at >= 0 && (code = path.charCodeAt(at)) !== SLASH; at--)
    hash = Math.imul(hash ^ (code | LOWER_CASE), 0x01000193);
  return hash >>> 8;
}

/** Only such a name has a key that differs by more than the case of ASCII. */
const UNUSUAL = /[^\0-\x7f]|["<]/;

/** So many files of one name are remembered, since each of them may ask for the others. */
const CROWD = 16;

/** The function that it returns takes an `includeKey`, and gives the files in their order. */
export function indexNames(files: ProjectFile[]): (key: string) => readonly ProjectFile[] {
  const first = new Int32Array(files.length + 1).fill(-1);
  const next = new Int32Array(files.length);
  for (let at = files.length - 1; at >= 0; at--) {
    const { path, kind } = files[at] as ProjectFile;
    if (!isCode(kind)) continue;
    const slot = hashOfName(UNUSUAL.test(path) ? includeKey(path) : path) % first.length;
    next[at] = first[slot] as number;
    first[slot] = at;
  }
  const crowds = new Map<string, ProjectFile[]>();
  return (key) => {
    const crowd = crowds.get(key);
    if (crowd) return crowd;
    const found: ProjectFile[] = [];
    for (let at = first[hashOfName(key) % first.length] as number; at >= 0; at = next[at] as number) {
      const file = files[at] as ProjectFile;
      if (includeKey(file.path) === key) found.push(file);
    }
    if (found.length >= CROWD) crowds.set(key, found);
    return found;
  };
}
