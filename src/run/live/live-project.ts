/** A project that is kept in step with an editor's texts and with the disk. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { memoize } from '../../collections.js';
import type { Rule } from '../../engine/rule.js';
import { toProjectPath } from '../../paths.js';
import { Project } from '../../project/project.js';
import { isCode } from '../../source/kinds.js';
import { Cache } from '../../tree/cache.js';
import { carryOver, compareWithDisk } from '../../tree/carry-over.js';
import type { ProjectFile } from '../../tree/file.js';
import { Pool } from '../../tree/pool.js';
import { realPath } from '../../tree/root.js';
import { emptyShelf } from '../../tree/shelf.js';
import { openStore, Store } from '../../tree/store.js';
import type { Tree } from '../../tree/tree.js';
import { Session } from '../session.js';
import { changesListing, isInVersionControl } from './disk.js';
import { inBackground, type GiveWay } from './give-way.js';
import { realName, type Home } from './home.js';
import { list, type Listing } from './listing.js';
import { search } from './search.js';
import { fileAt, setFiles } from './tree-files.js';

/** The texts of the open files, by their absolute paths as the editor spells them. */
export type Texts = ReadonlyMap<string, string>;

/** The same by project path, with that spelling. */
type Buffers = Map<string, { name: string; text: string }>;

function pathIn({ root, links }: Tree, real: string): string | undefined {
  const name = toProjectPath(root, real);
  return name === undefined ? undefined : (links.get(name) ?? name);
}

function buffersIn(tree: Tree, texts: Texts, realNameOf = realName): Buffers {
  const buffers: Buffers = new Map();
  for (const [name, text] of texts) {
    const inTree = pathIn(tree, realNameOf(name));
    if (inTree) buffers.set(inTree, { name, text });
  }
  return buffers;
}

function overlay(tree: Tree, buffers: Buffers): void {
  const unsaved = [...buffers.keys()].flatMap((name) =>
    fileAt(tree, name) ? [] : (tree.describe(name) ?? []),
  );
  if (unsaved.length) setFiles(tree, [...tree.files, ...unsaved]);
  for (const [name, { text }] of buffers) {
    const file = fileAt(tree, name);
    if (file) file.content = Buffer.from(text);
  }
}

export class LiveProject {
  /** A file that is left out has changed. That matters only to a fix, if an include reaches the file. */
  hasUnlistedChanges = false;
  private readonly written = new Set<ProjectFile>();
  private needsListing = false;
  private realNameOf = memoize(realName);

  private constructor(
    readonly home: Home,
    readonly rules: readonly Rule[],
    public listing: Listing,
    private buffers: Buffers,
    public store: Store,
  ) {}

  /** It reads the cache that a run has left, but writes none. */
  static async open(home: Home, rules: readonly Rule[], texts: Texts): Promise<LiveProject> {
    const { extent } = home.location;
    const pool = new Pool();
    try {
      const cache = home.options.cache ? new Cache(extent, pool) : undefined;
      const listing = await list(home, namesOf(rules));
      const { tree } = listing.workspace;
      const buffers = buffersIn(tree, texts);
      overlay(tree, buffers);
      const shelf = cache ? await cache.shelfFor(tree) : emptyShelf(tree, pool);
      return new LiveProject(home, rules, listing, buffers, openStore(shelf));
    } catch (error) {
      pool.close();
      throw error;
    }
  }

  close(): void {
    this.store.shelf.pool.close();
  }

  /** The project path of a file or folder that the editor names. */
  pathOf(name: string): string | undefined {
    return toProjectPath(this.store.tree.root, realName(name));
  }

  fileNamed(name: string): ProjectFile | undefined {
    const { tree } = this.store;
    return fileAt(tree, pathIn(tree, this.realNameOf(name)) ?? '');
  }

  /** How the editor would name a project path: under another spelling, it would open the file a second time. */
  nameOf(projectPath: string): string {
    const { cwd } = this.home.location;
    const real = path.join(this.store.tree.root, projectPath);
    const fromCwd = toProjectPath(realPath(cwd), real);
    return this.buffers.get(projectPath)?.name ?? (fromCwd === undefined ? real : path.join(cwd, fromCwd));
  }

  /** A run on some of the files of a store. */
  sessionOn(
    store: Store,
    files: ProjectFile[],
    rules = this.rules,
    baseline = this.listing.baseline,
  ): Session {
    const checked = files.filter(({ kind }) => isCode(kind));
    const workspace = { ...this.listing.workspace, tree: store.tree, files: checked };
    return new Session(workspace, new Project(store), rules, baseline);
  }

  /** Anything on disk may have changed. */
  distrustDisk(): void {
    this.needsListing = true;
  }

  noteOnDisk(name: string): void {
    const inTree = this.needsListing ? undefined : this.pathOf(name);
    if (!inTree || isInVersionControl(inTree)) return;
    const file = fileAt(this.store.tree, inTree);
    if (changesListing(this.store.tree, inTree, file !== undefined)) this.needsListing = true;
    else if (!file) this.hasUnlistedChanges = true;
    else if (!file.content) this.written.add(file);
  }

  /** Takes in the editor's texts and what has been noted. It searches for no new name; see `learn`. */
  async update(texts: Texts): Promise<void> {
    const changed = this.needsListing ? undefined : this.takeIn(texts);
    this.needsListing = !changed;
    if (!changed) return this.listAgain(texts);
    if (changed.length || this.written.size) this.store = this.store.changed([...changed, ...this.written]);
    this.written.clear();
  }

  /** Searches all files for some words, unless it is called off. */
  learn(words: Iterable<string>, signal: AbortSignal): Promise<void> {
    return inBackground(signal, async (giveWay) => {
      this.store = new Store(await search(this.store.shelf, words, giveWay));
    });
  }

  /** Finds what has changed on disk unannounced, unless it is called off. */
  lookAtDisk(texts: Texts, signal: AbortSignal): Promise<void> {
    return inBackground(signal, (giveWay) => this.listAgain(texts, giveWay));
  }

  /** Gives the files whose text has changed, or nothing if an unsaved file has come or gone. */
  private takeIn(texts: Texts): ProjectFile[] | undefined {
    const { tree } = this.store;
    const [before, now] = [this.buffers, buffersIn(tree, texts, this.realNameOf)];
    const changed: ProjectFile[] = [];
    for (const name of new Set([...before.keys(), ...now.keys()])) {
      const text = now.get(name)?.text;
      if (text === before.get(name)?.text) continue;
      const file = fileAt(tree, name);
      if (file ? text === undefined && !existsSync(path.join(tree.root, name)) : tree.describe(name))
        return undefined;
      if (!file) continue;
      file.content = text === undefined ? undefined : Buffer.from(text);
      changed.push(file);
    }
    this.buffers = now;
    return changed;
  }

  /** Reads only the files that are new or have been written. */
  async listAgain(texts: Texts, giveWay?: GiveWay): Promise<void> {
    const earlier = this.store.shelf;
    const listing = await list(this.home, namesOf(this.rules), giveWay);
    const isUnchanged = await compareWithDisk(earlier, giveWay);
    const { tree } = listing.workspace;
    this.realNameOf = memoize(realName);
    this.buffers = buffersIn(tree, texts, this.realNameOf);
    overlay(tree, this.buffers);
    this.store = new Store(carryOver(earlier, tree, isUnchanged));
    this.listing = listing;
    this.needsListing = this.hasUnlistedChanges = false;
    this.written.clear();
  }
}

function namesOf(rules: readonly Rule[]): string[] {
  return rules.map(({ name }) => name);
}
