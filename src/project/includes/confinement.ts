/** Headers that the rest of the project does not reach. */
import { isWithin } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';

/** Matches a path up to its outermost folder with one of these names. */
export function folderNamed(names: string): RegExp {
  return new RegExp(`^(.*?/)??(${names})(?=/)`, 'i');
}

const TEST_NAMES = '(\\w+[_-]|unit)?test(s|ing|suite|data|cases|[_-]\\w+)?|fixtures';
const TESTS = folderNamed(TEST_NAMES);
/** After another word, only the plural tells: `up_sample` is an operation. */
export const SAMPLE_NAMES = '(example|sample|demo|tutorial)s?|[\\w-]+[_-](examples|samples|demos|tutorials)';
const PROGRAMS = folderNamed(`${TEST_NAMES}|${SAMPLE_NAMES}|fuzz(ers|ing)?|bench(es|marks?)?`);
const RETIRED = folderNamed('outdated|obsolete|attic|retired|unused|old');

/** The header, and all that certainly include it, directly or not. Nothing, if one lies outside the folder. */
function usersWithin(index: ProjectIndex, file: ProjectFile, folder: string): ProjectFile[] | undefined {
  const reached = new Set([file]);
  for (const each of reached) {
    if (!isWithin(folder, each.path)) return undefined;
    for (const { from, certain } of index.graph.inclusionsOf(each)) if (certain) reached.add(from);
  }
  return [...reached];
}

/** It is in use, and only by the sources in its own folder, so it belongs to one program or module. */
export function isConfined(index: ProjectIndex, file: ProjectFile): boolean {
  const folder = file.folder;
  const users = folder ? usersWithin(index, file, folder) : undefined;
  return users?.some(({ kind }) => kind === 'source') ?? false;
}

/** The folder around it whose name says that its code is no longer kept up, if no other code uses the header. */
export function retiredFolderOf(index: ProjectIndex, file: ProjectFile): string | undefined {
  const folder = RETIRED.exec(file.path)?.[0];
  return folder && usersWithin(index, file, folder) && folder;
}

/** The outermost folder of tests or examples around it. */
export function programsFolderOf({ path }: ProjectFile): string | undefined {
  return PROGRAMS.exec(path)?.[0];
}

export function testsFolderOf({ path }: ProjectFile): string | undefined {
  return TESTS.exec(path)?.[0];
}

/** Whether a file directly in one of the folders certainly includes the header, directly or not. */
export function isUsedIn(index: ProjectIndex, file: ProjectFile, folders: Set<string>): boolean {
  return usersWithin(index, file, '')?.some((user) => user !== file && folders.has(user.folder)) ?? false;
}
