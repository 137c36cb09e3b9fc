/** The rows that are known of a tree's files, per job. It runs a job only for the files that lack its row. */
import { append } from '../collections.js';
import type { Outline } from '../header/outline.js';
import {
  LISTINGS,
  TOPICS,
  type Entries,
  type Listing,
  type RecordTopic,
  type TextTopic,
  type Topic,
} from '../header/terms.js';
import type { Edit } from '../source/edits.js';
import { hasUsualEnding } from '../source/word-search.js';
import type { ProjectFile } from './file.js';
import type { Job, Task, Values } from './jobs.js';
import type { Pool } from './pool.js';
import { lastingBytesOf, type Row } from './sheet.js';
import { hashOf, TermTable } from './term-table.js';
import type { Tree } from './tree.js';

export type Edits = ReadonlyMap<ProjectFile, Edit[]>;

export interface Found<Entry> {
  file: ProjectFile;
  entry: Entry;
}

/** By file id. */
export type Rows = { [J in Job]: (Row<Values[J]> | undefined)[] };

export const JOBS: Job[] = ['outline', 'words', 'mentions', 'contents'];

export function rowsFrom(rowsFor: (job: Job) => (Row | undefined)[]): Rows {
  return Object.fromEntries(JOBS.map((job) => [job, rowsFor(job)])) as Rows;
}

/** Words from earlier searches are kept up to this number, since the next run is likely to ask for them again. */
const SPARE_WORDS = 2000;

const SEEDS = Object.fromEntries(TOPICS.map((topic, seed) => [topic, seed])) as Record<Topic, number>;
const NO_ENTRIES: ReadonlyMap<string, never> = new Map<string, never>();

export class Shelf {
  /** Those that a later run need not read, if it has what is known now. */
  bytesRead = 0;
  private readonly tables = new Map<Job, TermTable>();

  constructor(
    readonly tree: Tree,
    readonly pool: Pool,
    readonly rows: Rows,
    /** What `words` and `mentions` have been searched for, besides words with a guard's usual ending. */
    public vocabulary: ReadonlySet<string>,
    readonly edits: Edits = new Map(),
  ) {}

  /** A shelf that knows the same, but for some files. */
  without(stale: Iterable<ProjectFile>, edits: Edits): Shelf {
    const rows = rowsFrom((job) => this.rows[job].slice());
    for (const { id } of stale) for (const job of JOBS) rows[job][id] = undefined;
    return new Shelf(this.tree, this.pool, rows, this.vocabulary, edits);
  }

  taskFor(file: ProjectFile): Task {
    const { path, kind, content } = file;
    return { path, kind, content: content?.toString('latin1'), edits: this.edits.get(file) };
  }

  /** The rows of each job. */
  run(jobs: Job[], tasks: Task[]): Row[][] {
    return this.pool.start({ root: this.tree.root, jobs, vocabulary: [...this.vocabulary] }, tasks)();
  }

  /** Runs the jobs, in one reading, on those of the files that lack the first. */
  fill(jobs: [Job, ...Job[]], files: ProjectFile[]): void {
    const known = this.rows[jobs[0]];
    const pending = files.filter(({ id }) => !known[id]);
    if (!pending.length) return;
    const found = this.run(
      jobs,
      pending.map((file) => this.taskFor(file)),
    );
    jobs.forEach((job, lane) => {
      const rows: (Row | undefined)[] = this.rows[job];
      pending.forEach(({ id }, index) => (rows[id] = found[lane]?.[index]));
      this.tables.delete(job);
      this.bytesRead += lastingBytesOf(found[lane] ?? []);
    });
  }

  /** Whether some file seems to have a key. No outline is decoded for it. */
  has(topic: Topic, key: string): boolean {
    return this.tableOf('outline').has(hashOf(key, SEEDS[topic]));
  }

  lookUp<T extends RecordTopic>(topic: T, key: string): Found<Entries[T]>[] {
    const listing = LISTINGS[topic];
    const found: Found<Entries[T]>[] = [];
    this.tableOf('outline').visit(hashOf(key, SEEDS[topic]), (id, place) => {
      const entry = listing.entriesOf(this.rows.outline[id]?.value as Outline)?.[place];
      if (entry !== undefined && listing.keyOf(entry) === key)
        found.push({ file: this.tree.files[id] as ProjectFile, entry });
    });
    return found;
  }

  /** Thousands of files may have one entry. The outline of the first gives its text, and no other is decoded. */
  filesByEntry(topic: TextTopic, key: string): ReadonlyMap<string, ProjectFile[]> {
    if (!this.has(topic, key)) return NO_ENTRIES;
    const listing: Listing<string> = LISTINGS[topic];
    const byTag = new Map<number, ProjectFile[]>();
    this.tableOf('outline').visit(hashOf(key, SEEDS[topic]), (id, tag) =>
      append(byTag, tag, this.tree.files[id] as ProjectFile),
    );
    const found = new Map<string, ProjectFile[]>();
    for (const [tag, files] of byTag) {
      const entries = listing.entriesOf(this.rows.outline[files[0]?.id ?? 0]?.value as Outline);
      const entry = entries?.find((each) => hashOf(each) === tag);
      if (entry !== undefined && listing.keyOf(entry) === key) found.set(entry, files);
    }
    return found;
  }

  /** The guards that only a search for that very name finds. */
  oddNames(): string[] {
    return [...this.filesByEntry('oddName', '').keys()];
  }

  /** A word that has not been searched for outdates every search. */
  learn(words: string[]): void {
    if (words.every((word) => hasUsualEnding(word) || this.vocabulary.has(word))) return;
    const spare = [...this.vocabulary].slice(-SPARE_WORDS);
    this.vocabulary = new Set([
      ...this.oddNames(),
      ...spare,
      ...words.filter((word) => !hasUsualEnding(word)),
    ]);
    this.rows.words.fill(undefined);
    this.rows.mentions.fill(undefined);
  }

  tableOf(job: 'outline' | 'words'): TermTable {
    const table = this.tables.get(job) ?? new TermTable(this.rows[job]);
    this.tables.set(job, table);
    return table;
  }
}

export function emptyShelf(tree: Tree, pool: Pool): Shelf {
  // An array that is filled out of order would turn into a slow dictionary.
  return new Shelf(
    tree,
    pool,
    rowsFrom(() => tree.files.map(() => undefined)),
    new Set(),
  );
}
