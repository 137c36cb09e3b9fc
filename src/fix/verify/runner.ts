/** Runs the project's programs, and stops them when we are interrupted. */
import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { closeSync, mkdirSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import path from 'node:path';
import { setImmediate as yieldToEvents } from 'node:timers/promises';
import { causeOf, GuardlintError } from '../../errors.js';
import type { FixOptions } from '../../types.js';
import { SIGNALS } from '../write.js';
import { IS_WINDOWS, windowsProgram } from '../../tree/programs.js';

export interface Invocation {
  /** Without `args`, a line for the shell. */
  program: string;
  args?: string[];
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** Files, and not pipes: a server that a build leaves running would hold a pipe open. */
  stdout: string;
  stderr: string;
}

/** Time for `make` to delete what it has half written. */
const GRACE_MS = 2000;

function stop({ pid }: ChildProcess, signal: NodeJS.Signals): void {
  if (pid === undefined) return;
  try {
    if (IS_WINDOWS) spawnSync(windowsProgram('taskkill.exe'), ['/pid', String(pid), '/t', '/f']);
    else process.kill(-pid, signal);
  } catch {
    // It has ended already.
  }
}

export class Runner {
  /** A folder of our own, outside the project. */
  readonly scratch: string;
  private readonly running = new Set<ChildProcess>();
  private isInterrupted = false;
  private deadline: NodeJS.Timeout | undefined;

  constructor(private readonly onProgress: FixOptions['onVerifyProgress']) {
    try {
      this.scratch = mkdtempSync(path.resolve(tmpdir(), 'guardlint-verify-'));
    } catch (error) {
      throw new GuardlintError(`cannot make a temporary folder in ${tmpdir()}: ${causeOf(error)}`);
    }
    for (const signal of SIGNALS) process.on(signal, this.interrupt);
  }

  private readonly interrupt = (): void => {
    this.isInterrupted = true;
    for (const child of this.running) stop(child, 'SIGTERM');
    this.deadline ??= setTimeout(() => this.running.forEach((child) => stop(child, 'SIGKILL')), GRACE_MS);
  };

  /** Signals are heard only when we yield. */
  async heedSignals(): Promise<void> {
    await yieldToEvents();
    await yieldToEvents();
    if (this.isInterrupted) throw new GuardlintError('interrupted');
  }

  /** Whether the program succeeded. */
  async run(invocation: Invocation): Promise<boolean> {
    if (this.isInterrupted) throw new GuardlintError('interrupted');
    let child: ChildProcess | undefined;
    let status: number | null;
    try {
      const started = (child = start(invocation));
      this.running.add(started);
      status = await new Promise((resolve, reject) => started.once('exit', resolve).once('error', reject));
    } catch (error) {
      throw new GuardlintError(`cannot run ${invocation.program}: ${causeOf(error)}`);
    } finally {
      if (child) this.running.delete(child);
    }
    if (!this.isInterrupted) return status === 0;
    stop(child, 'SIGKILL');
    throw new GuardlintError('interrupted');
  }

  /** Works through the items on all cores, until one gives a result. Each worker has a folder to itself. */
  async find<Item, Result>(
    step: string,
    items: Item[],
    work: (item: Item, folder: string) => Promise<Result | undefined>,
  ): Promise<Result | undefined> {
    if (!items.length) return undefined;
    const results: (Result | undefined)[] = [];
    const errors: unknown[] = [];
    let [next, done] = [0, 0];
    const worker = async (_: unknown, lane: number): Promise<void> => {
      try {
        const folder = path.join(this.scratch, `worker-${lane}`);
        mkdirSync(folder, { recursive: true });
        while (next < items.length && !results.length && !errors.length) {
          const index = next++;
          const result = await work(items[index] as Item, folder);
          if (result !== undefined) results[index] = result;
          if (++done < items.length) this.onProgress?.(step, done, items.length);
        }
      } catch (error) {
        errors.push(error);
      }
    };
    this.onProgress?.(step, 0, items.length);
    // One more than there are cores, since a worker's core lies idle while it waits for this one thread.
    await Promise.all(Array.from({ length: Math.min(availableParallelism() + 1, items.length) }, worker));
    this.onProgress?.(step, items.length, items.length);
    if (errors.length) throw errors[0];
    return results.find((result) => result !== undefined);
  }

  close(): void {
    clearTimeout(this.deadline);
    for (const signal of SIGNALS) process.off(signal, this.interrupt);
    try {
      rmSync(this.scratch, { recursive: true, force: true });
    } catch {
      // On Windows, a server that the build started may still have its log open.
    }
  }
}

function start({ program, args, cwd, env, stdout, stderr }: Invocation): ChildProcess {
  const files = [...new Set([stdout, stderr])].map((file) => {
    // Truncating a file instead would make ext4 write it out to the disk.
    rmSync(file, { force: true });
    return openSync(file, 'w');
  });
  try {
    return spawn(program, args ?? [], {
      cwd,
      env: IS_WINDOWS ? { ...env, NoDefaultCurrentDirectoryInExePath: '1' } : env,
      shell: !args && (IS_WINDOWS ? windowsProgram('cmd.exe') : true),
      stdio: ['ignore', files[0], files.at(-1)],
      // A group of its own lets us stop its children too.
      detached: !IS_WINDOWS,
      windowsHide: true,
    });
  } finally {
    for (const file of files) closeSync(file);
  }
}
