/** The project's files as they are, or as they would be after planned edits. It reads on demand. */
import { append, compareText, memoize, once } from '../collections.js';
import { causeOf, GuardlintError } from '../errors.js';
import type { Spelling } from '../header/includes.js';
import type { Mention } from '../header/mentions.js';
import type { Outline } from '../header/outline.js';
import { composeEdits, type Edit } from '../source/edits.js';
import { decode, type SourceText } from '../source/text.js';
import type { ProjectFile } from './file.js';
import { groupHardLinks } from './hard-links.js';
import { readTask, type Contents, type Job, type Result, type Task } from './jobs.js';
import type { Pool } from './pool.js';
import type { Failure, Tree } from './walk.js';

export interface Use extends Mention {
  file: ProjectFile;
}

type Group = 'headers' | 'others';

export type Edits = ReadonlyMap<ProjectFile, Edit[]>;

/** What stays the same from one round of edits to the next. */
interface Disk {
  tree: Tree;
  pool: Pool;
  /** By file id: the stamp when it was first read. */
  stamps: (string | undefined)[];
  failures: Map<string, string>;
  hardLinked: Set<ProjectFile>;
  /** One copy of each spelling; most occur in many files. */
  shared: (spelling: Spelling) => Spelling;
  /** The names of each file that has several, by file. */
  namesOf: () => Map<ProjectFile, ProjectFile[]>;
}

const NOTHING: Outline = { includes: [] };
const NO_MENTIONS: Mention[] = [];

export function openStore(tree: Tree, pool: Pool): Store {
  tree.files.forEach((file, id) => (file.id = id));
  const failures = new Map(tree.failures.map(({ path, message }) => [path, message]));
  // An array that is filled out of order would turn into a slow dictionary.
  const blank = (): undefined[] => tree.files.map(() => undefined);
  const shared = memoize((spelling: Spelling) => spelling);
  const namesOf = once(() => groupHardLinks(tree));
  return new Store(
    { tree, pool, stamps: blank(), failures, hardLinked: new Set(), shared, namesOf },
    new Map(),
    blank(),
  );
}

export class Store {
  /** Set for a narrow run: the few words that its files give reason to search for. */
  private expected: Set<string> | undefined;
  private readonly covered: Record<Group, 'nothing' | 'expected' | 'all'> = {
    headers: 'nothing',
    others: 'nothing',
  };
  /** Grows whenever more files may have been outlined, so that indexes know when they are stale. */
  coverage = 0;
  private lastRead: { file: ProjectFile; source: SourceText } | undefined;

  constructor(
    private readonly disk: Disk,
    readonly edits: Edits,
    /** By file id. */
    private readonly results: (Result | undefined)[],
    /** The last search, and what it found by file id. */
    private search?: { words: Set<string>; mentions: (Mention[] | undefined)[] },
  ) {}

  get tree(): Tree {
    return this.disk.tree;
  }

  get failures(): Failure[] {
    const failures = [...this.disk.failures].map(([path, message]) => ({ path, message }));
    return failures.sort((a, b) => compareText(a.path, b.path));
  }

  /** A store that shows the files after further edits. Nothing is written. */
  edited(further: Edits): Store {
    const edits = new Map(this.edits);
    const results = this.results.slice();
    const search = this.search && { ...this.search, mentions: this.search.mentions.slice() };
    for (const [file, list] of further) {
      const before = edits.get(file);
      for (const name of this.namesOf(file)) {
        edits.set(name, before ? composeEdits(before, list) : list);
        results[name.id] = undefined;
        if (search) search.mentions[name.id] = undefined;
      }
    }
    return new Store(this.disk, edits, results, search);
  }

  /** The same view, once the edits are on disk. */
  written(): Store {
    return new Store(this.disk, new Map([...this.edits].filter(([file]) => file.content)), this.results);
  }

  /** Every name of a file, the one that stands for it first. */
  namesOf(file: ProjectFile): ProjectFile[] {
    return (this.disk.hardLinked.has(file) && this.disk.namesOf().get(file)) || [file];
  }

  isFirstName(file: ProjectFile): boolean {
    return !this.disk.hardLinked.has(file) || this.namesOf(file)[0] === file;
  }

  isHardLinked(file: ProjectFile): boolean {
    return this.disk.hardLinked.has(file);
  }

  stampOf(file: ProjectFile): string | undefined {
    return this.disk.stamps[file.id];
  }

  /** Whether the file was read, and is C-family text. */
  isReadable(file: ProjectFile): boolean {
    return this.outline(file) !== NOTHING;
  }

  outline(file: ProjectFile): Outline {
    if (this.needsOutline(file)) this.load([file]);
    return this.results[file.id]?.outline ?? NOTHING;
  }

  /** The outline, if the file has been outlined already. */
  peek(file: ProjectFile): Outline | undefined {
    return this.results[file.id]?.outline;
  }

  sizeOf(file: ProjectFile): number | undefined {
    if (!this.results[file.id]) this.load([file]);
    return this.results[file.id]?.size;
  }

  load(files: ProjectFile[], needles?: string[]): void {
    const pending = files.filter((file) => this.needsOutline(file));
    this.run({ type: 'outline', needles }, pending, (file, result) => {
      const includes = result.outline?.includes ?? [];
      includes.forEach((spelling, index) => (includes[index] = this.disk.shared(spelling)));
      this.results[file.id] = result;
    });
  }

  /** Lets `cover` pass over files that hold none of these words, as long as it is asked for no others. */
  expect(words: string[]): void {
    this.expected = new Set(words);
  }

  /** Outlines at least every file, or every header, that holds one of the words. */
  cover(words: string[] | 'all', groups: Group[] = ['headers', 'others']): void {
    const { expected, covered } = this;
    if (covered.headers === 'all' && covered.others === 'all') return;
    const level =
      expected && words !== 'all' && words.every((word) => expected.has(word)) ? 'expected' : 'all';
    const due = groups.filter((group) => covered[group] !== 'all' && covered[group] !== level);
    if (!due.length) return;
    const files = this.tree.files.filter(({ kind }) =>
      due.includes(kind === 'header' ? 'headers' : 'others'),
    );
    this.load(files, expected && level === 'expected' ? [...expected] : undefined);
    for (const group of due) covered[group] = level;
    this.coverage++;
  }

  /** A closer look at files, which only a few need. */
  contentsOf(files: ProjectFile[]): Contents[] {
    this.load(files);
    const pending = files.filter((file) => !this.results[file.id]?.contents);
    this.run({ type: 'contents' }, pending, (file, { contents }) => {
      this.results[file.id] = { ...this.results[file.id], contents };
    });
    return files.map((file) => this.results[file.id]?.contents ?? { digest: file.path, definitions: [] });
  }

  /** Where the words occur. After a round of edits, only edited files are searched again if that is enough. */
  findUses(wanted: Iterable<string>): Map<string, Use[]> {
    const words = new Set(wanted);
    const uses = new Map<string, Use[]>();
    if (!words.size) return uses;
    const known = [...words].every((word) => this.search?.words.has(word))
      ? this.search?.mentions
      : undefined;
    const mentions = known ?? this.tree.files.map(() => undefined);
    const pending = this.tree.files.filter(({ id }) => !mentions[id]);
    this.run(
      { type: 'mentions', words: [...words] },
      pending,
      ({ id }, result) => (mentions[id] = result.mentions ?? NO_MENTIONS),
    );
    this.search = { words, mentions };
    for (const file of this.tree.files) {
      for (const mention of mentions[file.id] ?? [])
        if (words.has(mention.word) && this.isFirstName(file))
          append(uses, mention.word, { file, ...mention });
    }
    return uses;
  }

  source(file: ProjectFile): SourceText {
    if (this.lastRead?.file !== file) this.lastRead = { file, source: this.read(this.taskFor(file)) };
    return this.lastRead.source;
  }

  /** The text before any planned edit. */
  original(file: ProjectFile): SourceText {
    return this.read({ ...this.taskFor(file), edits: undefined });
  }

  private read(task: Task): SourceText {
    try {
      return decode(readTask(this.tree.root, task)) ?? { text: '', encoding: 'bytes' };
    } catch (error) {
      throw new GuardlintError(
        `${task.path} changed during the run and cannot be read again: ${causeOf(error)}`,
      );
    }
  }

  private needsOutline(file: ProjectFile): boolean {
    const result = this.results[file.id];
    return file.kind !== 'other' && !(result?.outline ?? result?.foreign ?? result?.failure);
  }

  private taskFor(file: ProjectFile): Task {
    const { path, kind, content } = file;
    return { path, kind, content: content?.toString('latin1'), edits: this.edits.get(file) };
  }

  private run(job: Job, files: ProjectFile[], accept: (file: ProjectFile, result: Result) => void): void {
    if (!files.length) return;
    const tasks = files.map((file) => this.taskFor(file));
    this.disk.pool.run(job, tasks, (index, result) => {
      const file = files[index] as ProjectFile;
      this.disk.stamps[file.id] ??= result.stamp;
      if (result.hardLinked) this.disk.hardLinked.add(file);
      if (result.failure) this.disk.failures.set(file.path, result.failure);
      accept(file, result);
    });
  }
}
