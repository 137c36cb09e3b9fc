/** The few things that we ask git. */
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { causeOf, GuardlintError } from '../errors.js';
import { nameFromBytes, nameToBytes } from '../file-names.js';
import { findProgram } from './programs.js';

interface Outcome {
  ok: boolean;
  output: Buffer;
  problem: string;
}

function tryGit(folder: string, args: string[], input?: Buffer, env = environment()): Outcome {
  const program = findProgram('git', folder, process.env.PATH ?? '');
  if (!program) return { ok: false, output: Buffer.alloc(0), problem: 'git is not installed' };
  // A repository's own settings could name a program as its file system monitor.
  const safeArgs = ['-c', 'core.fsmonitor=false', '--no-optional-locks', '--literal-pathspecs', ...args];
  const result = spawnSync(program, safeArgs, {
    cwd: folder,
    input,
    maxBuffer: Infinity,
    env: { ...env, LC_ALL: 'C' },
  });
  const said = result.error ? causeOf(result.error) : String(result.stderr);
  const remedy = /git config .*safe\.directory.*/.exec(said)?.[0];
  const problem = remedy
    ? `git refuses a repository that belongs to another user; if you trust it, run: ${remedy.trim()}`
    : (said.trim().split('\n')[0] ?? '');
  return { ok: result.status === 0, output: result.stdout, problem };
}

/**
 * A hook in a linked work tree gets GIT_DIR, which makes git take the current folder for the top. Without it git
 * finds the same repository by itself. With GIT_WORK_TREE both count, and start from our folder, not from git's.
 */
function environment(): NodeJS.ProcessEnv {
  const { GIT_DIR, GIT_WORK_TREE, ...rest } = process.env;
  if (!GIT_WORK_TREE) return rest;
  return {
    ...rest,
    GIT_WORK_TREE: path.resolve(GIT_WORK_TREE),
    ...(GIT_DIR && { GIT_DIR: path.resolve(GIT_DIR) }),
  };
}

/** On macOS, git composes accents where the disk may not. Compare names in this form. */
export function asGitName(name: string): string {
  return /[^\0-\x7f]/.test(name) ? name.normalize('NFC') : name;
}

function git(folder: string, args: string[], input?: Buffer): Buffer {
  const { ok, output, problem } = tryGit(folder, args, input);
  if (!ok) throw new GuardlintError(`git ${args[0]} failed in ${folder}: ${problem}`);
  return output;
}

function toNames(output: Buffer): string[] {
  const names = output.toString('latin1').split('\0').filter(Boolean);
  return names.map((name) => (/[\x80-\xff]/.test(name) ? nameFromBytes(Buffer.from(name, 'latin1')) : name));
}

function joinNames(names: string[]): Buffer {
  return Buffer.concat(names.map((name) => nameToBytes(`${name}\0`)));
}

/**
 * What git ignores below a folder; folders end in `/`. It is empty-handed where there is no git or no repository,
 * and gives the `refusal` where git will not answer. A hook's variables are not meant for a `nested` repository.
 */
export function ignoredPaths(folder: string, nested = false): { paths?: string[]; refusal?: string } {
  const args = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'];
  const isForOuter = (name: string): boolean =>
    /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|PREFIX)$/.test(name);
  const env = Object.entries(environment()).filter(([name]) => !nested || !isForOuter(name));
  const { ok, output, problem } = tryGit(folder, args, undefined, Object.fromEntries(env));
  if (ok) return { paths: toNames(output) };
  return /not installed|not a git repository/.test(problem) ? {} : { refusal: problem };
}

/** Those of the paths that have a `working-tree-encoding`. Only git knows all the places where one can be set. */
export function workingTreeEncodings(folder: string, paths: string[]): Map<string, string> {
  const args = ['check-attr', '-z', '--stdin', 'working-tree-encoding'];
  const { ok, output } = tryGit(folder, args, joinNames(paths));
  // Each answer is a path, the attribute's name, and its value.
  const fields = ok ? output.toString('latin1').split('\0') : [];
  return new Map(
    paths.flatMap((name, at) => {
      const value = fields[3 * at + 2];
      return value && !/^(unspecified|unset|set|utf-?8)$/i.test(value) ? [[name, value] as const] : [];
    }),
  );
}

export interface IndexEntry {
  path: string;
  object: string;
  /** Git does not compare it with the work tree: it is outside a sparse checkout, or assumed to be unchanged. */
  isUnwatched: boolean;
}

/** The regular files in the index, or nothing where git cannot tell. */
export function indexEntries(folder: string): IndexEntry[] | undefined {
  const { ok, output } = tryGit(folder, ['ls-files', '-z', '-v', '--stage']);
  if (!ok) return undefined;
  return toNames(output).flatMap((entry) => {
    const [, tag, object, name] = /^(\S) 100\d+ (\w+) [02]\t([^]*)$/.exec(entry) ?? [];
    return object && name ? { path: name, object, isUnwatched: tag !== 'H' && tag !== 'M' } : [];
  });
}

export function requireRepository(folder: string, option: string): void {
  const { ok, problem } = tryGit(folder, ['rev-parse', '--show-toplevel']);
  if (!ok && problem.includes('safe.directory')) throw new GuardlintError(`${option}: ${problem}`);
  if (!ok) throw new GuardlintError(`${option} needs a git repository at ${folder} (${problem})`);
}

/** A move counts as a new file, since its guard may have to follow. */
const CHANGED_NAMES = [
  'diff',
  '--name-only',
  '-z',
  '--relative',
  '--no-renames',
  '--no-ext-diff',
  '--ignore-submodules',
];

export function stagedPaths(folder: string): string[] {
  return toNames(git(folder, [...CHANGED_NAMES, '--cached', '--diff-filter=AMT']));
}

/** Files whose bytes in the work tree are not those in the index. */
export function unstagedPaths(folder: string): string[] {
  return toNames(git(folder, [...CHANGED_NAMES, '--diff-filter=DMT']));
}

/** Includes files that are only marked to be added (`git add -N`). */
export function untrackedPaths(folder: string): string[] {
  return [
    ...toNames(git(folder, ['ls-files', '-z', '--others', '--exclude-standard'])),
    ...toNames(git(folder, [...CHANGED_NAMES, '--diff-filter=A'])),
  ];
}

/** Asking by object name spares us quoting file names, which may hold line ends. */
export function contentsOf(folder: string, entries: IndexEntry[]): Buffer[] {
  if (!entries.length) return [];
  const output = git(
    folder,
    ['cat-file', '--batch'],
    Buffer.from(entries.map(({ object }) => `${object}\n`).join('')),
  );
  let at = 0;
  return entries.map((entry) => {
    const start = output.indexOf('\n', at) + 1;
    const size = Number(output.toString('latin1', at, start).split(' ')[2]);
    if (Number.isNaN(size)) throw new GuardlintError(`git does not have the staged text of ${entry.path}`);
    at = start + size + 1;
    return output.subarray(start, start + size);
  });
}

/** `git commit FILE` gives its hooks a temporary index, and keeps the real one locked. */
export function isPartialCommit(): boolean {
  return /next-index-\d+\.lock$/.test(process.env.GIT_INDEX_FILE ?? '');
}

export function stage(folder: string, paths: string[]): void {
  if (!paths.length) return;
  const entries = paths.some((name) => asGitName(name) !== name) ? indexEntries(folder) : undefined;
  const indexed = new Set(entries?.map((entry) => entry.path));
  const names = paths.map((name) =>
    !indexed.has(name) && indexed.has(asGitName(name)) ? asGitName(name) : name,
  );
  git(folder, ['update-index', '-z', '--stdin'], joinNames(names));
}

/** Files that differ from the merge base of `ref` and HEAD, new ones included. */
export function pathsChangedSince(folder: string, ref: string): string[] {
  const isShallow = (): boolean =>
    String(git(folder, ['rev-parse', '--is-shallow-repository'])).trim() === 'true';
  const deepen = 'This clone is shallow: run "git fetch --unshallow", or check out with the full history';
  const commit = tryGit(folder, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`]);
  if (!commit.ok) {
    const advice = isShallow()
      ? `${deepen}, and fetch that ref`
      : 'Check the spelling, or get it with "git fetch"';
    throw new GuardlintError(`--since: git does not know "${ref}". ${advice}.`);
  }
  const base = tryGit(folder, ['merge-base', String(commit.output).trim(), 'HEAD']);
  if (!base.ok) {
    const advice = isShallow() ? deepen : 'Name a ref that shares history with HEAD';
    throw new GuardlintError(`--since: "${ref}" and HEAD have no merge base. ${advice}.`);
  }
  const changed = git(folder, [...CHANGED_NAMES, '--diff-filter=AMT', String(base.output).trim(), '--']);
  return [...toNames(changed), ...untrackedPaths(folder)];
}
