/**
 * Keeps a shelf from one run to the next. A row counts only while its file has the stamp that it had when it was
 * read. Whatever goes wrong here costs time, and nothing else.
 */
import { readFileSync, utimesSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { once } from '../collections.js';
import { hashFor } from '../digest.js';
import { Answers } from './answers.js';
import { cacheFileFor, mayHaveCache, writeCacheFile } from './cache-folder.js';
import type { Job } from './jobs.js';
import type { Pool } from './pool.js';
import { gather, isSameStamp, lastingBytesOf, lasts, rowsOf, type Row, type Sheet } from './sheet.js';
import { JOBS, rowsFrom, Shelf } from './shelf.js';
import type { Tree } from './tree.js';

interface Saved {
  /** Sorted, and joined by zeros. */
  paths: string;
  /** The first letter of each file's kind, which its rows depend on. */
  kinds: string;
  vocabulary: string[];
  /** What it takes to read all of it again. */
  bytes: number;
  /** Each with the places of its rows' files in `paths`. */
  sheets: Record<Job, { places: Int32Array; sheet: Sheet }>;
  /** By the file's place in `paths`. */
  answers: Map<number, string>;
}

/** A smaller project is read in less time than a start takes. */
const MIN_FILES = 1000;
/** Of the bytes. Reading fewer again, run after run, takes less time than writing the whole cache once. */
const MIN_NEW_SHARE = 0.001;
const CHECKSUM_BYTES = 20;

function checksumOf(bytes: Buffer): Buffer {
  return hashFor('sha1').update(bytes).digest();
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function load(file: string): Saved | undefined {
  const bytes = readFileSync(file);
  const body = bytes.subarray(0, -CHECKSUM_BYTES);
  if (!checksumOf(body).equals(bytes.subarray(-CHECKSUM_BYTES))) return undefined;
  attempt(() => utimesSync(file, new Date(), new Date()));
  return deserialize(body) as Saved;
}

export class Cache {
  private readonly file = once(() => attempt(() => cacheFileFor(this.root)));
  private readonly saved: Saved | undefined;
  private readonly paths: string[];
  private readonly stamps: () => Row[][];

  /** Workers take the files' stamps while the caller lists the tree. */
  constructor(
    private readonly root: string,
    private readonly pool: Pool,
  ) {
    const file = attempt(() => mayHaveCache(root)) ? this.file() : undefined;
    this.saved = file === undefined ? undefined : attempt(() => load(file));
    this.paths = this.saved?.paths.split('\0') ?? [];
    this.stamps = pool.start({ root, jobs: [], vocabulary: [] }, this.paths);
  }

  /** A shelf with the rows that still hold. */
  shelfFor(tree: Tree): Shelf {
    const { saved, paths } = this;
    const [stamps = []] = this.stamps();
    const ids = new Int32Array(paths.length).fill(-1);
    let place = 0;
    for (const { id, path, kind, content } of saved ? tree.files : []) {
      while (place < paths.length && paths[place] !== path && (paths[place] as string) < path) place++;
      if (paths[place] === path && saved?.kinds[place] === kind[0] && !content) ids[place++] = id;
    }
    const rows = rowsFrom((job) => {
      const known = tree.files.map((): Row | undefined => undefined);
      const { places, sheet } = saved?.sheets[job] ?? {};
      (sheet ? rowsOf(sheet) : []).forEach((row, index) => {
        const at = places?.[index] as number;
        const id = ids[at] as number;
        if (id >= 0 && isSameStamp(row, stamps[at] as Row)) known[id] = row;
      });
      return known;
    });
    for (const [at, answers] of saved?.answers ?? []) {
      const row = rows.outline[ids[at] as number];
      if (row) row.answers = new Answers(answers);
    }
    return new Shelf(tree, this.pool, rows, new Set(saved?.vocabulary));
  }

  save({ tree, rows, vocabulary, bytesRead }: Shelf): void {
    const hasMuchNew = bytesRead > MIN_NEW_SHARE * (this.saved?.bytes ?? 0);
    const file = tree.files.length >= MIN_FILES && hasMuchNew && this.file();
    if (!file) return;
    const sheets = JOBS.map((job) => {
      const ids = tree.files.filter(({ id }) => lasts(rows[job][id])).map(({ id }) => id);
      return [job, { places: Int32Array.from(ids), sheet: gather(ids.map((id) => rows[job][id] as Row)) }];
    });
    const answers = new Map<number, string>();
    rows.outline.forEach((row, id) => lasts(row) && row.answers && answers.set(id, row.answers.toSaved()));
    const body = serialize({
      paths: tree.files.map(({ path }) => path).join('\0'),
      kinds: tree.files.map(({ kind }) => kind[0]).join(''),
      vocabulary: [...vocabulary],
      bytes: JOBS.reduce((sum, job) => sum + lastingBytesOf(rows[job]), 0),
      sheets: Object.fromEntries(sheets) as Saved['sheets'],
      answers,
    } satisfies Saved);
    attempt(() => writeCacheFile(file, this.root, [body, checksumOf(body)]));
  }
}
