/** The few things that we ask git. */
import { spawnSync } from 'node:child_process';
import { codeOf, GuardlintError } from '../errors.js';
import { nameFromBytes, nameToBytes } from '../file-names.js';

interface Outcome {
  ok: boolean;
  output: Buffer;
  problem: string;
}

function tryGit(folder: string, args: string[], input?: Buffer): Outcome {
  // A repository's own settings could name a program as its file system monitor.
  const safeArgs = ['-c', 'core.fsmonitor=false', '--no-optional-locks', '--literal-pathspecs', ...args];
  const result = spawnSync('git', safeArgs, {
    cwd: folder,
    input,
    maxBuffer: Infinity,
    env: environmentFor(),
  });
  const problem =
    codeOf(result.error) === 'ENOENT'
      ? 'git is not installed'
      : (String(result.stderr).trim().split('\n')[0] ?? '');
  return { ok: result.status === 0, output: result.stdout, problem };
}

/**
 * A hook in a linked work tree gets GIT_DIR, which makes git take the current folder for the top.
 * Without it git finds the same repository by itself, from any folder.
 */
function environmentFor(): NodeJS.ProcessEnv {
  const { GIT_DIR, ...rest } = process.env;
  return GIT_DIR && !rest.GIT_WORK_TREE ? rest : process.env;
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

/** What git ignores below a folder (folders end in `/`), or nothing when git cannot tell. */
export function ignoredPaths(folder: string): string[] | undefined {
  const { ok, output } = tryGit(folder, [
    'ls-files',
    '-z',
    '--others',
    '--ignored',
    '--exclude-standard',
    '--directory',
  ]);
  return ok ? toNames(output) : undefined;
}

export function requireRepository(folder: string, option: string): void {
  const { ok, problem } = tryGit(folder, ['rev-parse', '--show-toplevel']);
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

/** The staged bytes of those of the paths that are regular files in the index. */
export function stagedContents(folder: string, paths: string[]): Map<string, Buffer> {
  const contents = new Map<string, Buffer>();
  if (!paths.length) return contents;
  const wanted = new Set(paths);
  // Asking by object name spares us quoting file names, which may hold line ends.
  const entries = toNames(git(folder, ['ls-files', '-z', '--stage']))
    .map((entry) => /^100\d+ (?<object>\w+) 0\t(?<path>[^]*)$/.exec(entry)?.groups)
    .filter((entry) => entry?.path !== undefined && wanted.has(entry.path));
  const output = git(
    folder,
    ['cat-file', '--batch'],
    Buffer.from(entries.map((each) => `${each?.object}\n`).join('')),
  );
  let at = 0;
  for (const entry of entries) {
    const start = output.indexOf('\n', at) + 1;
    const size = Number(output.toString('latin1', at, start).split(' ')[2]);
    contents.set(entry?.path ?? '', output.subarray(start, start + size));
    at = start + size + 1;
  }
  return contents;
}

/** `git commit FILE` gives its hooks a temporary index, and keeps the real one locked. */
export function isPartialCommit(): boolean {
  return /next-index-\d+\.lock$/.test(process.env.GIT_INDEX_FILE ?? '');
}

export function stage(folder: string, paths: string[]): void {
  if (paths.length) git(folder, ['update-index', '-z', '--stdin'], joinNames(paths));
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
