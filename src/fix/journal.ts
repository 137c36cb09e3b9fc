/**
 * The record of a write in progress. It keeps two runs from writing at once, and lets the next run
 * finish the job after a kill. Its first line lists the files; a second says that all are ready.
 */
import {
  appendFileSync,
  existsSync,
  lstatSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { causeOf, codeOf, GuardlintError } from '../errors.js';
import { folderOf, toProjectPath, within } from '../paths.js';
import { diskPath, nameFromBytes } from '../file-names.js';
import { stampOf } from '../tree/read.js';

export interface Journal {
  pid: number;
  /** Each file, with its stamp before the run. */
  entries: { path: string; stamp: string }[];
}

type FoundJournal = Journal & { isReady: boolean };

const JOURNAL = '.guardlint-journal';
const READY = '\nready\n';
const PATIENCE_MS = 30_000;
const POLL_MS = 50;
const UNREADABLE: FoundJournal = { pid: 0, entries: [], isReady: false };

/** The new text, or the old file, beside the entry's file. */
export function sidePath({ pid, entries }: Journal, index: number, side: 'new' | 'old'): string {
  return within(folderOf(entries[index]?.path ?? ''), `.guardlint-${pid}-${index}.${side}`);
}

export function hasJournal(root: string): boolean {
  return existsSync(diskPath(root, JOURNAL));
}

/** Whether a path's folder really lies in the root, whatever links lead to it. */
export function staysInside(root: string, path: string): boolean {
  const folder = nameFromBytes(realpathSync.native(diskPath(root, folderOf(path)), 'buffer'));
  return toProjectPath(root, folder) !== undefined;
}

export async function openJournal(root: string, journal: Journal): Promise<void> {
  for (;;) {
    try {
      return writeFileSync(diskPath(root, JOURNAL), JSON.stringify(journal), { flag: 'wx' });
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') {
        if (hasJournal(root)) rmSync(diskPath(root, JOURNAL));
        throw new GuardlintError(
          `cannot write ${JOURNAL} in ${root}: ${causeOf(error)}. No file was changed.`,
        );
      }
    }
    await recover(root);
  }
}

/** From here on, a run that is killed is finished and not undone. */
export function markReady(root: string): void {
  appendFileSync(diskPath(root, JOURNAL), READY);
}

export function closeJournal(root: string, journal: Journal): void {
  for (const [index, { path }] of journal.entries.entries()) {
    if (!existsSync(diskPath(root, folderOf(path)))) continue;
    for (const side of ['new', 'old'] as const) {
      const leftover = diskPath(root, sidePath(journal, index, side));
      if (lstatSync(leftover, { throwIfNoEntry: false })) rmSync(leftover);
    }
  }
  rmSync(diskPath(root, JOURNAL), { force: true });
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // A process that was killed lingers as a zombie until its parent asks after it.
    const status = existsSync('/proc/self') ? readFileSync(`/proc/${pid}/stat`, 'utf8') : '';
    return pid !== process.pid && !/\) [ZX] /.test(status);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** The journal came with the tree, for all we know, so nothing in it is trusted. */
function readJournal(root: string): FoundJournal | undefined {
  try {
    if (!lstatSync(diskPath(root, JOURNAL)).isFile()) return undefined;
    const text = readFileSync(diskPath(root, JOURNAL), 'utf8');
    const { pid, entries } = JSON.parse(text.split('\n')[0] ?? '') as Journal;
    const isSound = ({ path }: Journal['entries'][number]): boolean =>
      !existsSync(diskPath(root, folderOf(path))) || staysInside(root, path);
    return Number.isInteger(pid) && pid > 0 && entries.every(isSound)
      ? { pid, entries, isReady: text.endsWith(READY) }
      : undefined;
  } catch {
    return undefined;
  }
}

/** Waits for another run's write, or finishes that of one that was killed. Returns the files it wrote. */
export async function recover(root: string): Promise<string[]> {
  for (let waited = 0; lstatSync(diskPath(root, JOURNAL), { throwIfNoEntry: false }); waited += POLL_MS) {
    const journal = readJournal(root);
    // One that cannot be read may be just being written.
    if (journal ? !isRunning(journal.pid) : waited > 10 * POLL_MS) return finish(root, journal ?? UNREADABLE);
    if (waited > PATIENCE_MS) {
      throw new GuardlintError(
        `another run (process ${journal?.pid}) is writing to ${root}; try again when it is done`,
      );
    }
    await sleep(POLL_MS);
  }
  return [];
}

function finish(root: string, journal: FoundJournal): string[] {
  const written: string[] = [];
  try {
    for (const [index, { path, stamp }] of journal.isReady ? journal.entries.entries() : []) {
      const fresh = diskPath(root, sidePath(journal, index, 'new'));
      const target = diskPath(root, path);
      const stats = lstatSync(target, { throwIfNoEntry: false });
      if (!existsSync(fresh) || !stats || stampOf(stats) !== stamp) continue;
      renameSync(fresh, target);
      written.push(path);
    }
    closeJournal(root, journal);
  } catch (error) {
    throw new GuardlintError(`cannot finish the interrupted fix that ${JOURNAL} records: ${causeOf(error)}`);
  }
  return written;
}
