/**
 * Puts one set of edits after another on disk, for a build to see. Files are written in place: no side file
 * disturbs the build, and one that is taken back is the same file still, with its links and attributes.
 */
import { lstatSync, readFileSync, utimesSync, type Stats } from 'node:fs';
import { causeOf, GuardlintError } from '../../errors.js';
import { diskPath } from '../../file-names.js';
import { editBytes, type Edit } from '../../source/edits.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Edits } from '../../tree/shelf.js';
import type { Store } from '../../tree/store.js';
import type { TrialJournal } from '../journal.js';
import { writableStats } from '../write.js';
import { overwrite, undoTrial } from './undo.js';

interface Version {
  bytes: Buffer;
  time: number;
}

interface Slot {
  path: string;
  original: Buffer;
  shown: Version;
  /** What the last build saw. These bytes get this time again, and any others a new one, so `make` is right. */
  built: Version;
  /** The edits that the journal has last been told of. */
  recorded?: string;
}

const CHANGED = 'it changed during the run; run again, or leave it out if the build writes it';

export class Bench {
  /** How long until a file written now is newer, for `make`, than one written before. macOS's counts seconds. */
  tickMs = process.platform === 'darwin' ? 1000 : 20;
  private readonly root: string;
  private readonly slots = new Map<ProjectFile, Slot>();

  constructor(
    private readonly store: Store,
    private readonly journal: TrialJournal,
  ) {
    this.root = store.tree.root;
  }

  /** Reads the files that are to be edited, and fails early if one cannot be. */
  claim(edits: Edits): void {
    for (const file of edits.keys()) {
      if (this.slots.has(file) || file.content || !this.store.isFirstName(file)) continue;
      const { path } = file;
      attempt(path, () => {
        const { mtimeMs, ctimeMs } = writableStats(this.root, path, this.store.stampOf(file));
        // Such a file system may tick only every two seconds.
        if (ctimeMs % 1000 === 0) this.tickMs = 2000;
        const shown = { bytes: readFileSync(diskPath(this.root, path)), time: mtimeMs };
        this.slots.set(file, { path, original: shown.bytes, shown, built: shown });
      });
    }
  }

  show(edits: Edits): void {
    this.claim(edits);
    // GCC takes `#pragma once` headers with equal bytes and times for one, so luck must not part their times.
    let now: number | undefined;
    for (const [file, slot] of this.slots) {
      const list = edits.get(file);
      const bytes = list ? editBytes(slot.original, list) : slot.original;
      if (bytes.equals(slot.shown.bytes)) continue;
      if (list) this.record(slot, list);
      attempt(slot.path, () => {
        const isAsBuilt = bytes.equals(slot.built.bytes);
        this.put(slot, bytes, isAsBuilt ? slot.built.time : now);
        if (!isAsBuilt) now ??= slot.shown.time;
      });
    }
  }

  /** To be called before a command that may build. */
  noteBuild(): void {
    for (const slot of this.slots.values()) slot.built = slot.shown;
  }

  mendJournal(): void {
    this.journal.mend();
  }

  /** Leaves these edits on disk for good. */
  keep(edits: Edits): void {
    this.show(edits);
    for (const [file, slot] of this.slots)
      if (edits.has(file)) attempt(slot.path, () => this.unchanged(slot));
    this.journal.close();
  }

  /** Gives what the user must know of files that could not be restored. */
  rollBack(): string[] {
    for (const slot of this.slots.values()) {
      const { original, shown, built } = slot;
      if (original.equals(shown.bytes)) continue;
      try {
        this.put(slot, original, original.equals(built.bytes) ? built.time : undefined);
      } catch {
        // Someone else has changed it, which the journal's own undoing copes with.
      }
    }
    const isLeft = new Set(
      [...this.slots.values()]
        .filter(({ original, shown }) => !original.equals(shown.bytes))
        .map(({ path }) => path),
    );
    const { troubles } = undoTrial(
      this.root,
      this.journal.records.filter(({ path }) => isLeft.has(path)),
    );
    this.journal.close();
    return troubles;
  }

  private record(slot: Slot, edits: Edit[]): void {
    const { path, original, recorded } = slot;
    const key = JSON.stringify(edits);
    if (key !== recorded)
      this.journal.add({ path, edits, old: recorded ? undefined : original.toString('base64') });
    slot.recorded = key;
  }

  private unchanged({ path, shown }: Slot): Stats {
    const stats = lstatSync(diskPath(this.root, path));
    if (!stats.isFile() || !readFileSync(diskPath(this.root, path)).equals(shown.bytes))
      throw new Error(CHANGED);
    return stats;
  }

  private put(slot: Slot, bytes: Buffer, time: number | undefined): void {
    const { atimeMs } = this.unchanged(slot);
    const file = diskPath(this.root, slot.path);
    // Set first, so that a write that fails halfway is rolled back too.
    if (bytes !== slot.original) slot.shown = { bytes, time: 0 };
    overwrite(file, bytes);
    try {
      if (time !== undefined) utimesSync(file, atimeMs / 1000, time / 1000);
    } catch {
      // Only its owner may date a file. The present time costs a rebuild at worst.
    }
    slot.shown = { bytes, time: lstatSync(file).mtimeMs };
  }
}

function attempt(path: string, work: () => unknown): void {
  try {
    work();
  } catch (error) {
    throw new GuardlintError(`cannot write ${path}: ${causeOf(error)}`);
  }
}
