/** Runs git. A question that goes over the whole work tree is started, so that several can run side by side. */
import { spawn, spawnSync } from 'node:child_process';
import path from 'node:path';
import { causeOf, GuardlintError } from '../errors.js';
import { findProgram } from './programs.js';

export interface Outcome {
  ok: boolean;
  output: Buffer;
  problem: string;
}

const NOT_INSTALLED: Outcome = { ok: false, output: Buffer.alloc(0), problem: 'git is not installed' };
// A repository's own settings could name a program as its file system monitor.
const SAFE_FLAGS = ['-c', 'core.fsmonitor=false', '--no-optional-locks', '--literal-pathspecs'];

/**
 * A hook in a linked work tree gets GIT_DIR, which makes git take the current folder for the top. Without it git
 * finds the same repository by itself. With GIT_WORK_TREE both count, and start from our folder, not from git's.
 */
function environment(): NodeJS.ProcessEnv {
  const { GIT_DIR, GIT_WORK_TREE, ...rest } = process.env;
  rest.LC_ALL = 'C';
  if (!GIT_WORK_TREE) return rest;
  return {
    ...rest,
    GIT_WORK_TREE: path.resolve(GIT_WORK_TREE),
    ...(GIT_DIR && { GIT_DIR: path.resolve(GIT_DIR) }),
  };
}

/** A hook's variables are not meant for a repository inside ours. */
function nestedEnvironment(): NodeJS.ProcessEnv {
  const isForOuter = (name: string): boolean =>
    /^GIT_(DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|PREFIX)$/.test(name);
  return Object.fromEntries(Object.entries(environment()).filter(([name]) => !isForOuter(name)));
}

function outcomeOf(status: number | null, output: Buffer, said: string): Outcome {
  const remedy = /git config .*safe\.directory.*/.exec(said)?.[0];
  const problem = remedy
    ? `git refuses a repository that belongs to another user; if you trust it, run: ${remedy.trim()}`
    : (said.trim().split('\n')[0] ?? '');
  return { ok: status === 0, output, problem };
}

export function runGit(folder: string, args: string[], input?: Buffer): Outcome {
  const program = findProgram('git', folder, process.env.PATH ?? '');
  if (!program) return NOT_INSTALLED;
  const { status, stdout, stderr, error } = spawnSync(program, [...SAFE_FLAGS, ...args], {
    cwd: folder,
    input,
    maxBuffer: Infinity,
    env: environment(),
  });
  return outcomeOf(status, stdout, error ? causeOf(error) : String(stderr));
}

export async function startGit(folder: string, args: string[], isNested = false): Promise<Outcome> {
  const program = findProgram('git', folder, process.env.PATH ?? '');
  if (!program) return NOT_INSTALLED;
  const output: Buffer[] = [];
  const said: Buffer[] = [];
  try {
    const status = await new Promise<number | null>((resolve, reject) => {
      const child = spawn(program, [...SAFE_FLAGS, ...args], {
        cwd: folder,
        env: isNested ? nestedEnvironment() : environment(),
        stdio: ['ignore', 'pipe', 'pipe'],
      });
      child.on('error', reject).on('close', resolve);
      child.stdout.on('data', (chunk: Buffer) => output.push(chunk));
      child.stderr.on('data', (chunk: Buffer) => said.push(chunk));
    });
    return outcomeOf(status, Buffer.concat(output), String(Buffer.concat(said)));
  } catch (error) {
    return outcomeOf(null, Buffer.alloc(0), causeOf(error));
  }
}

/** The output of a command that has to succeed. */
export function outputOf({ ok, output, problem }: Outcome, command: string, folder: string): Buffer {
  if (!ok) throw new GuardlintError(`git ${command} failed in ${folder}: ${problem}`);
  return output;
}
