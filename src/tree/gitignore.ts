/** Which paths `.gitignore` excludes, with or without a repository. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { once } from '../collections.js';
import { diskPath } from '../file-names.js';
import { below, fileName, within } from '../paths.js';
import { asGitName, ignoredPaths } from './git.js';
import { nameFilterOf } from './name-filter.js';

export interface IgnoreRules {
  ignores(path: string, isFolder: boolean, name?: string): boolean;
  /** The rules for a folder that has a `.gitignore` of its own. */
  withFileIn(folder: string): IgnoreRules;
  /** The rules for a submodule, or another repository, in a folder. */
  withRepositoryIn(folder: string): IgnoreRules | Promise<IgnoreRules>;
  /** Why git was of no help, although this is a repository. */
  refusal?: string;
}

export const NO_RULES: IgnoreRules = {
  ignores: () => false,
  withFileIn: () => NO_RULES,
  withRepositoryIn: () => NO_RULES,
};

/** Git knows more than the files do: what is tracked although it matches, and the user's own excludes. */
export async function ignoreRules(root: string, inRepository: boolean, folder = ''): Promise<IgnoreRules> {
  const { paths: listed, refusal } = inRepository
    ? await ignoredPaths(join(root, folder), folder !== '')
    : {};
  // When the root itself is ignored, someone is pointing us at it on purpose.
  if (!listed || listed.includes('./')) return new FileRules(root, [], refusal);
  const paths = new Set(listed.map((path) => asGitName(within(folder, path))));
  const rules: IgnoreRules = {
    ignores: (path, isFolder) => paths.size > 0 && paths.has(asGitName(isFolder ? `${path}/` : path)),
    withFileIn: () => rules,
    withRepositoryIn: (nested) => ignoreRules(root, true, nested),
  };
  return rules;
}

interface IgnoreFile {
  folder: string;
  matcher: () => Ignore;
  /** Passes every name that some pattern could match; the library is slow on the many that none does. */
  mayMatch: (name: string) => boolean;
}

class FileRules implements IgnoreRules {
  /** `files` has the innermost first, because it decides. */
  constructor(
    private readonly root: string,
    private readonly files: IgnoreFile[],
    readonly refusal?: string,
  ) {}

  withRepositoryIn(): IgnoreRules {
    return this;
  }

  withFileIn(folder: string): IgnoreRules {
    const text = readFileSync(diskPath(this.root, within(folder, '.gitignore')), 'utf8').replace(
      /^\uFEFF/,
      '',
    );
    const lines = text.split(/\r?\n/).filter((line) => line.trim() && !line.startsWith('#'));
    const matcher = once(() => ignore({ ignorecase: false, allowRelativePaths: true }).add(lines));
    const mayMatch = nameFilterOf(lines);
    return lines.length ? new FileRules(this.root, [{ folder, matcher, mayMatch }, ...this.files]) : this;
  }

  ignores(path: string, isFolder: boolean, name = fileName(path)): boolean {
    for (const { folder, matcher, mayMatch } of this.files) {
      if (!mayMatch(name)) continue;
      const { ignored, unignored } = matcher().test(below(folder, path) + (isFolder ? '/' : ''));
      if (ignored || unignored) return ignored;
    }
    return false;
  }
}
