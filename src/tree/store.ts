/** The facts about all of a project's files: as they are, or as they would be after planned edits. */
import { append, compareText, memoize, memoizeRecent, once } from '../collections.js';
import { causeOf, GuardlintError } from '../errors.js';
import { structureOf, type Structure } from '../header/blocks.js';
import type { Mention } from '../header/mentions.js';
import type { Outline } from '../header/outline.js';
import {
  QUESTIONS,
  type AnswerTo,
  type ArgumentsOf,
  type Examined,
  type Question,
} from '../header/questions.js';
import type { Entries, RecordTopic, TextTopic, Topic, Trait } from '../header/terms.js';
import { scanDirectives } from '../source/directives.js';
import { composeEdits } from '../source/edits.js';
import { isCode } from '../source/kinds.js';
import { decode, type SourceText } from '../source/text.js';
import { Answers } from './answers.js';
import type { ProjectFile } from './file.js';
import { groupHardLinks } from './hard-links.js';
import { readTask, type Contents, type Task } from './jobs.js';
import { findOutsiders } from './outsiders.js';
import { stampOf } from './read.js';
import { Flag, lastingBytesOf, NO_STAMP, type Row } from './sheet.js';
import type { Edits, Found, Shelf } from './shelf.js';
import { hashOf } from './term-table.js';
import type { Failure, Tree } from './tree.js';

export interface Use extends Mention {
  file: ProjectFile;
}

const NOTHING: Outline = { includes: [] };
const RECENT_FILES = 4;
const UNUSABLE = Flag.failed | Flag.foreign;

/** A failed row has the reason for its value. */
function reasonIn(row: Row | undefined): string {
  return String(row?.value);
}

/** Headers go first, so that the one reading of every other file can search for their guards too. */
export function openStore(shelf: Shelf): Store {
  const mayHaveGuard = ({ kind }: ProjectFile): boolean => kind === 'header' || kind === 'fragment';
  shelf.fill(['outline'], shelf.tree.files.filter(mayHaveGuard));
  shelf.learn(shelf.oddNames());
  return new Store(shelf);
}

export class Store {
  private lastRead: { file: ProjectFile; source: SourceText } | undefined;
  /** The files in which a search gave up, and why. */
  private unsearchable = new Map<string, string>();
  private hasSearched = false;
  private readonly outsiders: () => ProjectFile[];
  private readonly hardLinks: () => Map<ProjectFile, ProjectFile[]>;

  /** Reads what the shelf lacks. `origin` is the store before any planned edit. */
  constructor(
    readonly shelf: Shelf,
    private readonly origin?: Store,
  ) {
    this.hardLinks = origin?.hardLinks ?? once(() => groupHardLinks(this.tree));
    this.outsiders = origin?.outsiders ?? once(() => findOutsiders(shelf));
    shelf.fill(['outline', 'words'], shelf.tree.files);
    shelf.fill(['words'], shelf.tree.files);
  }

  get tree(): Tree {
    return this.shelf.tree;
  }

  get edits(): Edits {
    return this.shelf.edits;
  }

  private readonly unreadable = once(() =>
    this.tree.files.filter(({ id }) => (this.shelf.rows.outline[id]?.flags ?? 0) & Flag.failed),
  );

  /** A file that is not C-family matters only once a macro's uses are wanted. */
  get failures(): Failure[] {
    const unread = this.unreadable()
      .filter(({ kind }) => isCode(kind) || this.hasSearched)
      .map(({ id, path }) => [path, reasonIn(this.shelf.rows.outline[id])] as const);
    const failures = [...new Map([...unread, ...this.unsearchable])].map(([path, message]) => ({
      path,
      message,
    }));
    return [...this.tree.failures, ...failures].sort((a, b) => compareText(a.path, b.path));
  }

  /** A store that shows the files after further edits. Only those are read again, and nothing is written. */
  edited(further: Edits): Store {
    const edits = new Map(this.edits);
    for (const [file, list] of further) {
      const before = this.edits.get(file);
      for (const name of this.namesOf(file)) edits.set(name, before ? composeEdits(before, list) : list);
    }
    const stale = [...further.keys()].flatMap((file) => this.namesOf(file));
    return new Store(this.shelf.without(stale, edits), this.origin ?? this);
  }

  /** A store after some files have changed, on disk or in their `content`. No other file is read. */
  changed(files: ProjectFile[]): Store {
    return new Store(
      this.shelf.without(
        files.flatMap((file) => this.namesOf(file)),
        new Map(),
      ),
    );
  }

  /** The same view, once the edits are on disk. */
  written(): Store {
    const unwritten = new Map([...this.edits].filter(([file]) => file.content));
    const store = new Store(this.shelf.without([], unwritten), this.origin ?? this);
    store.hasSearched = this.hasSearched;
    store.unsearchable = this.unsearchable;
    return store;
  }

  /** Every name of a file, the one that stands for it first. */
  namesOf(file: ProjectFile): ProjectFile[] {
    return (this.isHardLinked(file) && this.hardLinks().get(file)) || [file];
  }

  isFirstName(file: ProjectFile): boolean {
    return !this.isHardLinked(file) || this.namesOf(file)[0] === file;
  }

  isHardLinked({ id }: ProjectFile): boolean {
    return Boolean((this.shelf.rows.outline[id]?.flags ?? 0) & Flag.hardLinked);
  }

  /** When the file was first read. */
  stampOf({ id }: ProjectFile): string {
    return stampOf((this.origin ?? this).shelf.rows.outline[id] ?? NO_STAMP);
  }

  /** Whether the file was read, and is C-family text. */
  isReadable({ id }: ProjectFile): boolean {
    return !((this.shelf.rows.outline[id]?.flags ?? UNUSABLE) & UNUSABLE);
  }

  outline(file: ProjectFile): Outline {
    const row = this.shelf.rows.outline[file.id];
    return (row && !(row.flags & UNUSABLE) && row.value) || NOTHING;
  }

  sizeOf({ id }: ProjectFile): number | undefined {
    return this.shelf.rows.outline[id]?.length;
  }

  /** Whether a look-up may find anything. */
  mayHave(topic: Topic, key: string): boolean {
    return this.shelf.has(topic, key);
  }

  /** The entries of all outlines that have a key, in the order of the files. */
  lookUp<T extends RecordTopic>(topic: T, key: string): Found<Entries[T]>[] {
    return this.shelf.lookUp(topic, key);
  }

  /** The same for entries that are plain text: each with the files that have it. */
  filesByEntry(topic: TextTopic, key: string): ReadonlyMap<string, ProjectFile[]> {
    return this.shelf.filesByEntry(topic, key);
  }

  /** The files whose outline has a trait. */
  readonly filesWith = memoize(
    (trait: Trait): readonly ProjectFile[] => this.filesByEntry('trait', trait).get(trait) ?? [],
  );

  /** A closer look at files, which only a few need. */
  contentsOf(files: ProjectFile[]): Contents[] {
    this.shelf.fill(['contents'], files);
    return files.map(({ id, path }) => {
      const row = this.shelf.rows.contents[id];
      return (row && !(row.flags & UNUSABLE) && row.value) || { digest: path, definitions: [] };
    });
  }

  /** The files that seem to have a guard's name, comments included, and how often. Nothing is read for it. */
  countsOf(guard: string): Found<number>[] {
    const found: Found<number>[] = [];
    this.shelf
      .tableOf('words')
      .visit(hashOf(guard), (id, entry) => found.push({ file: this.tree.files[id] as ProjectFile, entry }));
    return found;
  }

  /** Where the words occur. Only a word that is neither a guard nor ends like one takes a pass over all files. */
  findUses(wanted: Iterable<string>): Map<string, Use[]> {
    const { shelf, tree } = this;
    const words = new Set(wanted);
    const uses = new Map<string, Use[]>();
    if (!words.size) return uses;
    this.hasSearched = true;
    shelf.learn([...words]);
    shelf.fill(['words'], tree.files);
    const ids = new Set<number>();
    for (const word of words) shelf.tableOf('words').visit(hashOf(word), (id) => ids.add(id));
    const files = [...ids].sort((a, b) => a - b).map((id) => tree.files[id] as ProjectFile);
    shelf.fill(['mentions'], files);
    const collect = (file: ProjectFile, row: Row | undefined): void => {
      if (row && row.flags & Flag.failed) return void this.unsearchable.set(file.path, reasonIn(row));
      for (const mention of (row?.value ?? []) as Mention[])
        if (words.has(mention.word)) append(uses, mention.word, { file, ...mention });
    };
    for (const file of files) if (this.isFirstName(file)) collect(file, shelf.rows.mentions[file.id]);
    const outsiders = this.outsiders();
    const [rows] = shelf.run(
      ['mentions'],
      outsiders.map(({ path, kind }) => ({ path, kind })),
    );
    outsiders.forEach((file, at) => collect(file, rows?.[at]));
    return uses;
  }

  /** A file is read for a question only if that has not been asked of its present text, in this run or an earlier one. */
  ask<Q extends Question>(file: ProjectFile, question: Q, ...args: ArgumentsOf<Q>): AnswerTo<Q> {
    const answer = QUESTIONS[question] as (file: Examined, ...args: unknown[]) => unknown;
    const row = this.shelf.rows.outline[file.id];
    const workOut = (): unknown => {
      this.shelf.bytesRead += lastingBytesOf([row]);
      return answer({ text: this.source(file).text, structure: () => this.structureOf(file) }, ...args);
    };
    const answers = row ? (row.answers ??= new Answers()) : new Answers();
    return answers.to(question + JSON.stringify(args), workOut) as AnswerTo<Q>;
  }

  readonly structureOf = memoizeRecent(RECENT_FILES, (file: ProjectFile): Structure =>
    structureOf(scanDirectives(this.source(file).text)),
  );

  source(file: ProjectFile): SourceText {
    if (this.lastRead?.file !== file) this.lastRead = { file, source: this.read(this.shelf.taskFor(file)) };
    return this.lastRead.source;
  }

  /** The text before any planned edit. */
  original(file: ProjectFile): SourceText {
    return this.read({ ...this.shelf.taskFor(file), edits: undefined });
  }

  private read(task: Task): SourceText {
    try {
      return decode(readTask(this.tree.root, task).bytes) ?? { text: '', encoding: 'bytes' };
    } catch (error) {
      throw new GuardlintError(
        `${task.path} changed during the run and cannot be read again: ${causeOf(error)}`,
      );
    }
  }
}
