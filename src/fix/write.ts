/** Writes a plan to disk: all of it, or none. */
import {
  chmodSync,
  chownSync,
  copyFileSync,
  linkSync,
  lstatSync,
  renameSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { setImmediate as yieldToEvents } from 'node:timers/promises';
import { causeOf, GuardlintError } from '../errors.js';
import type { ProjectFile } from '../tree/file.js';
import { linksOf } from '../tree/hard-links.js';
import { readTask } from '../tree/jobs.js';
import { diskPath } from '../file-names.js';
import { stampOf } from '../tree/read.js';
import type { Store } from '../tree/store.js';
import { closeJournal, markReady, openJournal, sidePath, staysInside, type Journal } from './journal.js';

interface Target {
  path: string;
  stamp: string;
  file: ProjectFile;
  /** For a hard link, the index of the file's first name. */
  sameAs?: number;
}

export const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Signals are heard only when we yield, which we do after this many files. */
const STRIDE = 32;

function targetsOf(store: Store): Target[] {
  const targets: Target[] = [];
  for (const file of store.edits.keys()) {
    if (file.content || !store.isFirstName(file)) continue;
    const first = targets.length;
    const paths = store.isHardLinked(file) ? linksOf(store.tree, file.path).paths : [file.path];
    for (const path of paths) {
      targets.push({
        path,
        file,
        stamp: store.stampOf(file),
        sameAs: targets.length > first ? first : undefined,
      });
    }
  }
  return targets;
}

/** Every name of each edited file. */
export function editedPaths(store: Store): string[] {
  return targetsOf(store).map(({ path }) => path);
}

function unchanged(root: string, path: string, stamp: string): Stats {
  const stats = lstatSync(diskPath(root, path));
  if (stampOf(stats) !== stamp) throw new Error('it changed during the run; run again');
  return stats;
}

/** Throws the reason if the file must not be written. */
export function writableStats(root: string, path: string, stamp: string): Stats {
  const stats = unchanged(root, path, stamp);
  if (!staysInside(root, path)) throw new Error('it lies outside the project root');
  // A rename would replace a read-only file, and root could write one, but someone meant it to stay.
  if (!(stats.mode & 0o222)) throw new Error('it is read-only');
  return stats;
}

/** Returns the paths written. */
export async function writeEdits(store: Store): Promise<string[]> {
  const targets = targetsOf(store);
  if (targets.length) await new Transaction(store, targets).run();
  return targets.map(({ path }) => path);
}

class Transaction {
  private readonly root: string;
  private readonly journal: Journal;
  private replaced = 0;
  private isInterrupted = false;

  constructor(
    private readonly store: Store,
    private readonly targets: Target[],
  ) {
    this.root = store.tree.root;
    this.journal = { pid: process.pid, entries: targets.map(({ path, stamp }) => ({ path, stamp })) };
  }

  async run(): Promise<void> {
    await openJournal(this.root, this.journal);
    const interrupt = (): void => void (this.isInterrupted = true);
    for (const signal of SIGNALS) process.on(signal, interrupt);
    try {
      await this.forEach((target, index) => this.prepare(target, index));
      markReady(this.root);
      await this.forEach((target, index) => this.replace(target, index));
    } catch (error) {
      this.rollBack();
      closeJournal(this.root, this.journal);
      throw new GuardlintError(`${causeOf(error)}. No file was changed.`);
    } finally {
      for (const signal of SIGNALS) process.off(signal, interrupt);
    }
    closeJournal(this.root, this.journal);
  }

  private async forEach(step: (target: Target, index: number) => void): Promise<void> {
    for (const [index, target] of this.targets.entries()) {
      try {
        step(target, index);
      } catch (error) {
        throw new GuardlintError(`cannot write ${target.path}: ${causeOf(error)}`);
      }
      if (index % STRIDE === 0 || index === this.targets.length - 1) await yieldToEvents();
      if (this.isInterrupted) throw new GuardlintError('interrupted');
    }
  }

  private side(index: number, side: 'new' | 'old'): string | Buffer {
    return diskPath(this.root, sidePath(this.journal, index, side));
  }

  private prepare(target: Target, index: number): void {
    const { path, file, sameAs } = target;
    const stats = writableStats(this.root, path, target.stamp);
    const fresh = this.side(index, 'new');
    if (sameAs !== undefined) return linkSync(this.side(sameAs, 'new'), fresh);
    const bytes = readTask(this.root, { path, kind: file.kind, edits: this.store.edits.get(file) }).bytes;
    writeFileSync(fresh, bytes, { flag: 'wx', mode: 0o600 });
    try {
      chownSync(fresh, stats.uid, stats.gid);
    } catch {
      // Only a privileged user can give a file away.
    }
    chmodSync(fresh, stats.mode & 0o7777);
  }

  private replace(target: Target, index: number): void {
    unchanged(this.root, target.path, target.stamp);
    const path = diskPath(this.root, target.path);
    try {
      linkSync(path, this.side(index, 'old'));
    } catch {
      copyFileSync(path, this.side(index, 'old')); // Some file systems have no hard links.
    }
    renameSync(this.side(index, 'new'), path);
    this.replaced++;
  }

  /** The new text goes back beside its file first, so that a kill now still leaves a job to finish. */
  private rollBack(): void {
    for (const [index, { path }] of this.targets.slice(0, this.replaced).entries()) {
      try {
        linkSync(diskPath(this.root, path), this.side(index, 'new'));
      } catch {
        // Undoing matters more.
      }
      try {
        renameSync(this.side(index, 'old'), diskPath(this.root, path));
      } catch (error) {
        throw new GuardlintError(
          `a fix failed and ${path} could not be restored: ${causeOf(error)}. Run --fix again to finish it.`,
        );
      }
    }
  }
}
