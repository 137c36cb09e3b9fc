/** Judges by a command of the user's, such as `make check`. */
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { GuardlintError } from '../../errors.js';
import type { Edits } from '../../tree/shelf.js';
import type { Bench } from './bench.js';
import { NO_EDITS, type Candidate, type Failure, type Judge } from './candidate.js';
import { tailOf } from './messages.js';
import type { Runner } from './runner.js';

const TAIL_BYTES = 1 << 14;

function endOfFile(file: string): string {
  const descriptor = openSync(file, 'r');
  try {
    const buffer = Buffer.alloc(TAIL_BYTES);
    const start = Math.max(fstatSync(descriptor).size - TAIL_BYTES, 0);
    return buffer.toString('utf8', 0, readSync(descriptor, buffer, 0, TAIL_BYTES, start));
  } finally {
    closeSync(descriptor);
  }
}

export class CommandJudge implements Judge {
  private runs = 0;

  constructor(
    private readonly command: string,
    private readonly cwd: string,
    private readonly bench: Bench,
    private readonly runner: Runner,
  ) {}

  async start(): Promise<void> {
    const output = await this.failureWith(NO_EDITS);
    if (output) throw new GuardlintError(`"${this.command}" fails before any fix: ${output}`);
  }

  covers(): boolean {
    return true;
  }

  async test({ edits }: Candidate): Promise<Failure | undefined> {
    const output = await this.failureWith(edits);
    if (!output) return undefined;
    if (!edits.size)
      throw new GuardlintError(`"${this.command}" passed at first, but now fails without any fix: ${output}`);
    return {
      reason: `"${this.command}" fails: ${output}`,
      involves: () => true,
      recursIn: (candidate) => this.test(candidate),
    };
  }

  /** The end of its output, if it fails. */
  private failureWith(edits: Edits): Promise<string | undefined> {
    const { command: program, cwd, bench, runner } = this;
    bench.show(edits);
    bench.noteBuild();
    return runner.find(`Running the command (run ${++this.runs})`, [program], async () => {
      const log = path.join(runner.scratch, `run-${this.runs}.log`);
      try {
        const isGood = await runner.run({ program, cwd, env: process.env, stdout: log, stderr: log });
        return isGood ? undefined : tailOf(endOfFile(log));
      } finally {
        bench.mendJournal();
        // The next edit must be newer than anything that this run has built.
        await sleep(bench.tickMs);
      }
    });
  }
}
