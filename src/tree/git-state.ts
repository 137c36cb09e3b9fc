/** All that a run wants of git before it lists the files. Each answer takes git a pass, so they come side by side. */
import { CommitView } from './commit-view.js';
import { pathsChangedSince, requireRepository, stagedPaths, unstagedIn, untrackedPaths } from './git.js';
import { ignoreRules, NO_RULES, type IgnoreRules } from './gitignore.js';
import { repositoryTop } from './root.js';

export interface GitOptions {
  gitignore?: boolean;
  staged?: boolean;
  tracked?: boolean;
  since?: string;
}

export interface GitState {
  ignoreRules: IgnoreRules;
  /** Whether this is a repository, and git may be asked about it. */
  asksGit: boolean;
  /** With `staged`. */
  view?: CommitView;
  /** With `tracked`. Without a repository, nothing is untracked. */
  untracked: string[];
  /** With `staged` or `since`, the files to report on. */
  changed?: string[];
}

export async function gitStateOf(root: string, options: GitOptions): Promise<GitState> {
  const { gitignore = true, staged, tracked, since } = options;
  if (staged || since !== undefined) requireRepository(root, staged ? '--staged' : '--since');
  const inRepository = repositoryTop(root) !== undefined;
  const [rules, unstaged, untracked, changed] = await Promise.all([
    gitignore ? ignoreRules(root, inRepository) : NO_RULES,
    staged ? unstagedIn(root) : undefined,
    tracked && inRepository && !staged ? untrackedPaths(root) : [],
    staged ? stagedPaths(root) : since === undefined ? undefined : pathsChangedSince(root, since),
  ]);
  const view = unstaged && new CommitView(root, unstaged);
  return { ignoreRules: rules, asksGit: inRepository && gitignore, view, untracked, changed };
}
