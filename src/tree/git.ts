/** The few things that we ask git. */
import { isAscii } from 'node:buffer';
import { GuardlintError } from '../errors.js';
import { nameFromBytes, nameToBytes } from '../file-names.js';
import { outputOf, runGit, startGit, type Outcome } from './git-process.js';

/** On macOS, git composes accents where the disk may not. Compare names in this form. */
export function asGitName(name: string): string {
  return /[^\0-\x7f]/.test(name) ? name.normalize('NFC') : name;
}

function git(folder: string, args: string[], input?: Buffer): Buffer {
  return outputOf(runGit(folder, args, input), args[0] ?? '', folder);
}

function toNames(output: Buffer): string[] {
  const names = output.toString('latin1').split('\0').filter(Boolean);
  return isAscii(output) ? names : names.map((name) => nameFromBytes(Buffer.from(name, 'latin1')));
}

async function namesFrom(folder: string, args: string[]): Promise<string[]> {
  return toNames(outputOf(await startGit(folder, args), args[0] ?? '', folder));
}

function joinNames(names: string[]): Buffer {
  return Buffer.concat(names.map((name) => nameToBytes(`${name}\0`)));
}

/**
 * What git ignores below a folder; folders end in `/`. It is empty-handed where there is no git or no repository,
 * and gives the `refusal` where git will not answer.
 */
export async function ignoredPaths(
  folder: string,
  isNested: boolean,
): Promise<{ paths?: string[]; refusal?: string }> {
  const args = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'];
  const { ok, output, problem } = await startGit(folder, args, isNested);
  if (ok) return { paths: toNames(output) };
  return /not installed|not a git repository/.test(problem) ? {} : { refusal: problem };
}

/** Those of the paths that have a `working-tree-encoding`. Only git knows all the places where one can be set. */
export function workingTreeEncodings(folder: string, paths: string[]): Map<string, string> {
  const args = ['check-attr', '-z', '--stdin', 'working-tree-encoding'];
  const { ok, output } = runGit(folder, args, joinNames(paths));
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
}

const LIST_INDEX = ['ls-files', '-z', '-v', '--stage'];

/** The regular files of the index that are unwatched or named; none where git cannot tell. */
function entriesIn({ ok, output }: Outcome, named: Set<string>): IndexEntry[] {
  const isUnwatched = (line: string): boolean => line[0] !== 'H' && line[0] !== 'M';
  const isNamed = (line: string): boolean => named.size > 0 && named.has(line.slice(line.indexOf('\t') + 1));
  return (ok ? toNames(output) : [])
    .filter((line) => isUnwatched(line) || isNamed(line))
    .flatMap((line) => {
      const [, object, path] = /^\S 100\d+ (\w+) [02]\t([^]*)$/.exec(line) ?? [];
      return object && path ? { path, object } : [];
    });
}

/** Those that git does not compare with the work tree: outside a sparse checkout, or assumed to be unchanged. */
export function unwatchedEntries(folder: string): IndexEntry[] {
  return entriesIn(runGit(folder, LIST_INDEX), new Set());
}

export function requireRepository(folder: string, option: string): void {
  const { ok, problem } = runGit(folder, ['rev-parse', '--show-toplevel']);
  if (!ok && problem.includes('safe.directory')) throw new GuardlintError(`${option}: ${problem}`);
  if (!ok) throw new GuardlintError(`${option} needs a git repository at ${folder} (${problem})`);
}

/** A move counts as a new file, since its guard may have to follow. */
const DIFF = ['diff', '-z', '--relative', '--no-renames', '--no-ext-diff', '--ignore-submodules'];
const CHANGED_NAMES = [...DIFF, '--name-only', '--diff-filter=AMT'];

export function stagedPaths(folder: string): Promise<string[]> {
  return namesFrom(folder, [...CHANGED_NAMES, '--cached']);
}

/** How the work tree differs from the index. Files that are only marked to be added (`git add -N`) are untracked. */
async function statusOf(folder: string): Promise<{ unstaged: string[]; untracked: string[] }> {
  const [others, fields] = await Promise.all([
    namesFrom(folder, ['ls-files', '-z', '--others', '--exclude-standard']),
    namesFrom(folder, [...DIFF, '--name-status', '--diff-filter=ADMT']),
  ]);
  // Each name follows its letter.
  const namesWith = (letters: RegExp): string[] =>
    fields.filter((_, at) => at % 2 && letters.test(fields[at - 1] ?? ''));
  return { unstaged: namesWith(/[DMT]/), untracked: [...others, ...namesWith(/A/)] };
}

export async function untrackedPaths(folder: string): Promise<string[]> {
  return (await statusOf(folder)).untracked;
}

/** What the next commit will not take from the disk. */
export interface Unstaged {
  untracked: string[];
  /** The index's files whose bytes on disk may be others. */
  differing: IndexEntry[];
}

export async function unstagedIn(folder: string): Promise<Unstaged> {
  const [{ unstaged, untracked }, index] = await Promise.all([
    statusOf(folder),
    startGit(folder, LIST_INDEX),
  ]);
  return { untracked, differing: entriesIn(index, new Set(unstaged)) };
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
  const mayDiffer = paths.some((name) => asGitName(name) !== name);
  const indexed = new Set(mayDiffer ? toNames(git(folder, ['ls-files', '-z'])) : []);
  const names = paths.map((name) =>
    !indexed.has(name) && indexed.has(asGitName(name)) ? asGitName(name) : name,
  );
  git(folder, ['update-index', '-z', '--stdin'], joinNames(names));
}

/** Files that differ from the merge base of `ref` and HEAD, new ones included. */
export async function pathsChangedSince(folder: string, ref: string): Promise<string[]> {
  const isShallow = (): boolean =>
    String(git(folder, ['rev-parse', '--is-shallow-repository'])).trim() === 'true';
  const deepen = 'This clone is shallow: run "git fetch --unshallow", or check out with the full history';
  const commit = runGit(folder, ['rev-parse', '--verify', '--quiet', '--end-of-options', `${ref}^{commit}`]);
  if (!commit.ok) {
    const advice = isShallow()
      ? `${deepen}, and fetch that ref`
      : 'Check the spelling, or get it with "git fetch"';
    throw new GuardlintError(`--since: git does not know "${ref}". ${advice}.`);
  }
  const base = runGit(folder, ['merge-base', String(commit.output).trim(), 'HEAD']);
  if (!base.ok) {
    const advice = isShallow() ? deepen : 'Name a ref that shares history with HEAD';
    throw new GuardlintError(`--since: "${ref}" and HEAD have no merge base. ${advice}.`);
  }
  const lists = await Promise.all([
    namesFrom(folder, [...CHANGED_NAMES, String(base.output).trim(), '--']),
    untrackedPaths(folder),
  ]);
  return lists.flat();
}
