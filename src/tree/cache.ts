/**
 * Keeps a shelf from one run to the next. A row counts only while its file has the stamp that it had when it was
 * read. Whatever goes wrong here costs time, and nothing else.
 */
import { utimesSync } from 'node:fs';
import { once } from '../collections.js';
import { Answers } from './answers.js';
import { load, piecesOf, type Loaded } from './cache-file.js';
import { cacheFileFor, mayHaveCache, writeCacheFile } from './cache-folder.js';
import type { Job } from './jobs.js';
import type { Pool } from './pool.js';
import { gather, isSameStamp, lastingBytesOf, lasts, rowsOf, type Row, type Sheet } from './sheet.js';
import { emptyShelf, JOBS, rowsFrom, Shelf } from './shelf.js';
import type { Tree } from './tree.js';

interface Head {
  /** Sorted, and joined by zeros. */
  paths: string;
  /** The first letter of each file's kind, which its rows depend on. */
  kinds: string;
  vocabulary: string[];
  /** What it takes to read all of it again. */
  bytes: number;
  /** By the file's place in `paths`. */
  answers: Map<number, string>;
}

/** A smaller project is read in less time than a start takes. */
const MIN_FILES = 1000;
/** Of the bytes. Reading fewer again, run after run, takes less time than writing the whole cache once. */
const MIN_NEW_SHARE = 0.001;

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

const BLOCKS_PER_JOB = 4;

/** A job's lasting rows, after the places of their files in `paths`. */
function blocksOf(rows: readonly (Row | undefined)[]): ArrayBufferView[] {
  const places = Int32Array.from(rows.keys()).filter((id) => lasts(rows[id]));
  const { numbers, terms, text } = gather(rows.filter(lasts));
  return [places, numbers, terms, text];
}

function sheetIn(blocks: Buffer[], job: Job): { places: Int32Array; sheet: Sheet } {
  const block = (at: number): Buffer => blocks[JOBS.indexOf(job) * BLOCKS_PER_JOB + at] as Buffer;
  return {
    places: new Int32Array(block(0).buffer),
    sheet: {
      numbers: new Float64Array(block(1).buffer),
      terms: new Int32Array(block(2).buffer),
      text: block(3),
    },
  };
}

export class Cache {
  private readonly file = once(() => attempt(() => cacheFileFor(this.root)));
  private saved: Loaded<Head> | undefined;
  private readonly paths: string[];
  private readonly stamps: () => Row[][];

  /** Other threads read the rows and take the files' stamps while the caller lists the tree. */
  constructor(
    private readonly root: string,
    private readonly pool: Pool,
  ) {
    const file = attempt(() => mayHaveCache(root)) ? this.file() : undefined;
    this.saved = file === undefined ? undefined : attempt(() => load<Head>(file));
    this.paths = this.saved?.head.paths.split('\0') ?? [];
    this.stamps = pool.start({ root, jobs: [], vocabulary: [] }, this.paths);
    if (file && this.saved) attempt(() => utimesSync(file, new Date(), new Date()));
  }

  /** For each saved path, the id of the file that its rows may be about, or -1. */
  private idsIn({ files }: Tree, { kinds }: Head): Int32Array {
    const { paths } = this;
    const ids = new Int32Array(paths.length).fill(-1);
    let place = 0;
    for (const { id, path, kind, content } of files) {
      while (place < paths.length && paths[place] !== path && (paths[place] as string) < path) place++;
      if (paths[place] === path && kinds[place] === kind[0] && !content) ids[place++] = id;
    }
    return ids;
  }

  /** A shelf with the rows that still hold. A tree with another root has none, and is not saved either. */
  async shelfFor(tree: Tree): Promise<Shelf> {
    const blocks = tree.root === this.root && (await this.saved?.blocks());
    if (!this.saved || !blocks) {
      this.saved = undefined;
      return emptyShelf(tree, this.pool);
    }
    const { head } = this.saved;
    const ids = this.idsIn(tree, head);
    const [stamps = []] = this.stamps();
    const rows = rowsFrom((job) => {
      const known = tree.files.map((): Row | undefined => undefined);
      const { places, sheet } = sheetIn(blocks, job);
      rowsOf(sheet).forEach((row, index) => {
        const at = places[index] as number;
        const id = ids[at] as number;
        if (id >= 0 && isSameStamp(row, stamps[at] as Row)) known[id] = row;
      });
      return known;
    });
    for (const [at, answers] of head.answers) {
      const row = rows.outline[ids[at] as number];
      if (row) row.answers = new Answers(answers);
    }
    return new Shelf(tree, this.pool, rows, new Set(head.vocabulary));
  }

  save({ tree, rows, vocabulary, bytesRead }: Shelf): void {
    const hasMuchNew = bytesRead > MIN_NEW_SHARE * (this.saved?.head.bytes ?? 0);
    const file = tree.root === this.root && tree.files.length >= MIN_FILES && hasMuchNew && this.file();
    if (!file) return;
    const answers = new Map<number, string>();
    rows.outline.forEach((row, id) => lasts(row) && row.answers && answers.set(id, row.answers.toSaved()));
    const head: Head = {
      paths: tree.files.map(({ path }) => path).join('\0'),
      kinds: tree.files.map(({ kind }) => kind[0]).join(''),
      vocabulary: [...vocabulary],
      bytes: JOBS.reduce((sum, job) => sum + lastingBytesOf(rows[job]), 0),
      answers,
    };
    const blocks = JOBS.flatMap((job) => blocksOf(rows[job]));
    attempt(() => writeCacheFile(file, this.root, piecesOf(head, blocks)));
  }
}
