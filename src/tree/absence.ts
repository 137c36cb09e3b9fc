/** Parts of the project that git knows of, and the disk does not show. */
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { isCustomaryFolder } from '../config/customary-folders.js';
import { diskPath } from '../file-names.js';
import { within } from '../paths.js';
import { unwatchedEntries } from './git.js';
import type { Tree } from './tree.js';

export function submodulesOf(root: string): { folder: string; url: string }[] {
  const file = path.join(root, '.gitmodules');
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return [];
  return readFileSync(file, 'utf8')
    .split(/^\s*\[/m)
    .flatMap((section) => {
      const valueOf = (key: string): string =>
        new RegExp(`^\\s*${key}\\s*=\\s*"?(.*?)"?\\s*$`, 'm').exec(section)?.[1] ?? '';
      return valueOf('path') ? { folder: valueOf('path'), url: valueOf('url') } : [];
    });
}

function isEmptyFolder(folder: string): boolean {
  try {
    return readdirSync(folder).length === 0;
  } catch {
    return false;
  }
}

/** The documentation's themes and pages, and the settings of CI and other tools. */
function holdsNoCode(folder: string): boolean {
  return (
    /^(\.[\w-]+|docs?|documentation|doxygen)\//i.test(folder) && !/example|sample|tutorial/i.test(folder)
  );
}

/** An absolute URL, or one that leads to another owner on the same site. */
const FROM_ELSEWHERE = /^(https?|git|ssh):|^[\w.-]+@|^\.\.\/\.\.\//;

/** A library from elsewhere, in a folder for such, was written without this project in mind. */
function absentSubmodule(tree: Tree): string | undefined {
  const absent = submodulesOf(tree.root).find(({ folder, url }) => {
    const inside = tree.describe(within(folder, 'a.h'));
    const isLibrary =
      FROM_ELSEWHERE.test(url) && (inside?.vendored === true || folder.split('/').some(isCustomaryFolder));
    return inside && !isLibrary && !holdsNoCode(folder) && isEmptyFolder(path.join(tree.root, folder));
  });
  return (
    absent &&
    `the submodule ${absent.folder} is not checked out, and may depend on this header; run "git submodule update --init"`
  );
}

function absentFile(tree: Tree): string | undefined {
  const overlaid = new Set(tree.files.filter(({ content }) => content).map((file) => file.path));
  const absent = unwatchedEntries(tree.root).find(
    (entry) =>
      !overlaid.has(entry.path) && tree.describe(entry.path) && !existsSync(diskPath(tree.root, entry.path)),
  );
  return (
    absent &&
    `${absent.path} lies outside the sparse checkout, and may depend on this header; run "git sparse-checkout disable"`
  );
}

/** `asksGit` is false where the user has turned git off. */
export function whyIncomplete(tree: Tree, asksGit: boolean): string | undefined {
  return absentSubmodule(tree) ?? (asksGit ? absentFile(tree) : undefined);
}
