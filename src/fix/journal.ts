/**
 * The record of a write in progress. It keeps two runs from writing at once, and lets the next run
 * finish the job after a kill. Its first line lists the files; a second says that all are ready.
 * The journal of a trial has a line for each unproved edit instead, and the next run takes those back.
 */
import {
  accessSync,
  appendFileSync,
  constants,
  existsSync,
  lstatSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { digestOf } from '../digest.js';
import { causeOf, codeOf, GuardlintError } from '../errors.js';
import { folderOf, toProjectPath, within } from '../paths.js';
import { diskPath, nameFromBytes } from '../file-names.js';
import type { Edit } from '../source/edits.js';
import { stampOf } from '../tree/read.js';
import { repositoryTop } from '../tree/root.js';

export interface Journal {
  pid: number;
  /** Each file, with its stamp before the run. */
  entries: { path: string; stamp: string }[];
}

/** Edits that are about to be tried on a file. Its first record has the old bytes, in Base64. */
export interface TrialRecord {
  path: string;
  edits: Edit[];
  old?: string;
}

type FoundJournal = Journal & { isReady: boolean; records?: TrialRecord[] };

const JOURNAL = '.guardlint-journal';
const READY = '\nready\n';
const PATIENCE_MS = 30_000;
const POLL_MS = 50;
const UNREADABLE: FoundJournal = { pid: 0, entries: [], isReady: false };

/** The new text, or the old file, beside the entry's file. */
export function sidePath({ pid, entries }: Journal, index: number, side: 'new' | 'old'): string {
  return within(folderOf(entries[index]?.path ?? ''), `.guardlint-${pid}-${index}.${side}`);
}

/** A trial's journal lies in git's own folder if there is one, where no build sees it and no cleaning reaches. */
function sheltered(root: string): string | undefined {
  const top = repositoryTop(root);
  if (!top) return undefined;
  try {
    let folder = join(top, '.git');
    if (lstatSync(folder).isFile())
      folder = resolve(
        top,
        readFileSync(folder, 'utf8')
          .replace(/^gitdir:/, '')
          .trim(),
      );
    const name = `guardlint-journal-${digestOf(toProjectPath(top, root) ?? '').slice(0, 16)}`;
    accessSync(folder, constants.W_OK);
    return existsSync(join(folder, 'HEAD')) ? join(folder, name) : undefined;
  } catch {
    return undefined;
  }
}

function placesOf(root: string): string[] {
  return [join(root, JOURNAL), sheltered(root)].filter((place) => place !== undefined);
}

export function hasJournal(root: string): boolean {
  return placesOf(root).some((place) => existsSync(place));
}

/** Whether a path's folder really lies in the root, whatever links lead to it. */
export function staysInside(root: string, path: string): boolean {
  const folder = nameFromBytes(realpathSync.native(diskPath(root, folderOf(path)), 'buffer'));
  return toProjectPath(root, folder) !== undefined;
}

async function create(root: string, place: string, text: string, mode?: number): Promise<void> {
  await recover(root);
  for (;;) {
    try {
      return writeFileSync(place, text, { flag: 'wx', mode });
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') {
        if (existsSync(place)) rmSync(place);
        throw new GuardlintError(
          `cannot write ${JOURNAL} in ${root}: ${causeOf(error)}. No file was changed.`,
        );
      }
    }
    await recover(root);
  }
}

export function openJournal(root: string, journal: Journal): Promise<void> {
  return create(root, join(root, JOURNAL), JSON.stringify(journal));
}

/** The trials of this very process, which may call `fix` twice at once. */
const ownTrials = new Set<string>();

export class TrialJournal {
  private static readonly HEAD = JSON.stringify({ pid: process.pid, entries: [], isTrial: true });
  /** It holds copies of files, which may be private. */
  private static readonly MODE = 0o600;
  readonly records: TrialRecord[] = [];

  private constructor(private readonly place: string) {}

  static async open(root: string): Promise<TrialJournal> {
    const place = sheltered(root) ?? join(root, JOURNAL);
    await create(root, place, TrialJournal.HEAD, TrialJournal.MODE);
    ownTrials.add(place);
    return new TrialJournal(place);
  }

  add(record: TrialRecord): void {
    this.records.push(record);
    this.writing(() => appendFileSync(this.place, `\n${JSON.stringify(record)}`));
  }

  /** Writes it again if a command has cleaned it away. */
  mend(): void {
    if (existsSync(this.place)) return;
    const text = [TrialJournal.HEAD, ...this.records.map((record) => JSON.stringify(record))].join('\n');
    this.writing(() => writeFileSync(this.place, text, { flag: 'wx', mode: TrialJournal.MODE }));
  }

  /** From here on, what is on disk stays. */
  close(): void {
    rmSync(this.place, { force: true });
  }

  /** If it is still there, it is now for the next run to deal with. */
  release(): void {
    ownTrials.delete(this.place);
  }

  private writing(write: () => void): void {
    try {
      write();
    } catch (error) {
      throw new GuardlintError(`cannot write ${this.place}: ${causeOf(error)}`);
    }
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

/** A kill may have cut the last line short; its edit was not made then. */
function readRecords(root: string, lines: string[]): TrialRecord[] {
  return lines.flatMap((line) => {
    try {
      const record = JSON.parse(line) as TrialRecord;
      const real = nameFromBytes(realpathSync.native(diskPath(root, record.path), 'buffer'));
      const isOurs =
        toProjectPath(root, real) === record.path && !/(^|\/)\.(git|hg|svn)(\/|$)/i.test(record.path);
      return isOurs && Array.isArray(record.edits) ? record : [];
    } catch {
      return [];
    }
  });
}

/** The journal came with the tree, for all we know, so nothing in it is trusted. */
function readJournal(root: string, place: string): FoundJournal | undefined {
  try {
    if (!lstatSync(place).isFile()) return undefined;
    const text = readFileSync(place, 'utf8');
    const [head = '', ...lines] = text.split('\n');
    const { pid, entries, isTrial } = JSON.parse(head) as Journal & { isTrial?: boolean };
    const isSound = ({ path }: Journal['entries'][number]): boolean =>
      !existsSync(diskPath(root, folderOf(path))) || staysInside(root, path);
    if (!Number.isInteger(pid) || pid <= 0 || !entries.every(isSound)) return undefined;
    return {
      pid,
      entries,
      isReady: text.endsWith(READY),
      records: isTrial ? readRecords(root, lines) : undefined,
    };
  } catch (error) {
    // Another user's trial: removing it would lose the old texts.
    if (codeOf(error) === 'EACCES') throw new GuardlintError(`cannot read ${place}: ${causeOf(error)}`);
    return undefined;
  }
}

/** Waits for another run's write, or tidies up after one that was killed. Returns what to tell the user. */
export async function recover(root: string): Promise<string[]> {
  const notices: string[] = [];
  for (const place of placesOf(root)) {
    const journal = await abandoned(root, place);
    if (!journal) continue;
    if (journal.records) {
      const { restored, troubles } = (await import('./verify/undo.js')).undoTrial(root, journal.records);
      if (restored)
        notices.push(`took back the unproved edits of an interrupted run in ${filesOf(restored)}`);
      notices.push(...troubles);
    } else if (place === join(root, JOURNAL)) {
      const written = finish(root, journal);
      if (written.length) notices.push(`finished an interrupted fix in ${filesOf(written.length)}`);
    }
    rmSync(place, { force: true });
  }
  return notices;
}

function filesOf(count: number): string {
  return `${count} ${count === 1 ? 'file' : 'files'}`;
}

async function abandoned(root: string, place: string): Promise<FoundJournal | undefined> {
  const start = performance.now();
  while (lstatSync(place, { throwIfNoEntry: false })) {
    const waited = performance.now() - start;
    const journal = readJournal(root, place);
    // One that cannot be read may be just being written.
    const isOver = journal ? !isRunning(journal.pid) && !ownTrials.has(place) : waited > 10 * POLL_MS;
    if (isOver) return journal ?? UNREADABLE;
    if (waited > PATIENCE_MS) {
      throw new GuardlintError(
        `another run (process ${journal?.pid}) is writing to ${root}; try again when it is done`,
      );
    }
    await sleep(POLL_MS);
  }
  return undefined;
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
