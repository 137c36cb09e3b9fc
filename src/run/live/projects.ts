/**
 * All the projects that an editor has files of. Files are named by absolute paths, as the editor spells them.
 * The caller waits for each call to end before it makes the next.
 */
import { groupBy } from '../../collections.js';
import type { Rule } from '../../engine/rule.js';
import { causeOf } from '../../errors.js';
import type { Finding } from '../../types.js';
import { realPath } from '../../tree/root.js';
import type { RunOptions } from '../workspace.js';
import { diagnose } from './diagnose.js';
import { isSettingsFile } from './disk.js';
import { folderAround, holds, homeOf, type Home } from './home.js';
import { LiveProject, type Texts } from './live-project.js';
import { followMoves, type Move, type Sequel } from './moves.js';
import { findOffers, mayHaveOffers, type Offer, type Wish } from './offers.js';

export interface Editor {
  folders: readonly string[];
  /** It has agreed to tell of the changes on disk within its folders. */
  watchesFolders: boolean;
  /** Whether JavaScript configurations may run in one of its folders, or outside them all. */
  trusts(folder: string | undefined): boolean;
}

export interface Review {
  findings: Finding[];
  notices: string[];
  /** `finishSearches` has work to do. */
  isProvisional: boolean;
}

function keyOf({ location }: Home): string {
  return `${location.extent}\0${location.root}`;
}

export class Projects {
  private readonly projects = new Map<string, LiveProject>();
  private readonly homes = new Map<string, Home | undefined>();
  private readonly unsearched = new Map<LiveProject, ReadonlySet<string>>();
  private readonly options: RunOptions;
  private texts: Texts = new Map();

  constructor(
    private readonly editor: Editor,
    options: RunOptions,
    private readonly rules: readonly Rule[],
  ) {
    const mayRun = (file: string): boolean => {
      const around = folderAround(editor.folders.map(realPath), file);
      return editor.trusts(editor.folders.find((folder) => realPath(folder) === around));
    };
    this.options = { ...options, mayRun };
  }

  /** The editor's folders or settings have changed. */
  reconsider(): void {
    this.homes.clear();
    for (const live of this.projects.values()) live.distrustDisk();
  }

  noteOnDisk(name: string): void {
    const isSettings = isSettingsFile(name, this.options);
    if (isSettings) this.homes.clear();
    for (const live of this.projects.values()) {
      if (isSettings) live.distrustDisk();
      else live.noteOnDisk(name);
    }
  }

  get isEmpty(): boolean {
    return !this.projects.size;
  }

  /** Finds the changes that the editor has not told of, unless it is called off. */
  async lookAtDisk(texts: Texts, signal: AbortSignal): Promise<void> {
    this.homes.clear();
    for (const live of this.projects.values()) await live.lookAtDisk(texts, signal);
  }

  /** The findings in all open files. */
  async review(texts: Texts): Promise<Review> {
    this.texts = texts;
    this.unsearched.clear();
    const review: Review = { findings: [], notices: [], isProvisional: false };
    const homeOrNotice = (name: string): string | undefined => {
      try {
        return this.keyFor(name);
      } catch (error) {
        return void review.notices.push(causeOf(error));
      }
    };
    const groups = groupBy(texts.keys(), homeOrNotice);
    groups.delete(undefined);
    for (const names of groups.values()) {
      try {
        await this.using(names[0] as string, (live) => this.reviewOne(live, names, review));
      } catch (error) {
        review.notices.push(causeOf(error));
      }
    }
    this.dropAllBut(groups);
    return { ...review, isProvisional: this.unsearched.size > 0 };
  }

  /** Does the searches that the last review put off. */
  async finishSearches(signal: AbortSignal): Promise<void> {
    for (const [live, words] of this.unsearched) await live.learn(words, signal);
    this.unsearched.clear();
  }

  async offers(texts: Texts, wish: Wish, signal: AbortSignal): Promise<Offer[]> {
    this.texts = texts;
    if (!(await this.using(wish.name, (live) => mayHaveOffers(live, wish)))) return [];
    const offers = await this.using(wish.name, async (live) => {
      // A fix is safe only in the project as it is now. A light bulb, which each keystroke asks for, relies on the watch.
      if (!wish.isForBulb || !this.isWatched(live)) await live.lookAtDisk(texts, signal);
      return signal.aborted ? [] : findOffers(live, wish, signal);
    });
    return offers ?? [];
  }

  async followMoves(texts: Texts, moves: Move[]): Promise<Sequel> {
    this.texts = texts;
    const sequels: Sequel[] = [];
    for (const own of groupBy(moves, ({ from }) => this.keyFor(from)).values()) {
      const sequel = await this.using((own[0] as Move).from, async (live) => {
        await live.listAgain(texts);
        return followMoves(live, own);
      });
      if (sequel) sequels.push(sequel);
    }
    return { edits: sequels.flatMap(({ edits }) => edits), held: sequels.flatMap(({ held }) => held) };
  }

  private reviewOne(live: LiveProject, names: string[], review: Review): void {
    const { findings, unsearched } = diagnose(live, names);
    const open = new Set(names.map((name) => live.fileNamed(name)?.path));
    const unread = live.store.failures.filter(({ path }) => open.has(path));
    review.findings = review.findings.concat(findings);
    review.notices.push(...live.listing.notices, ...unread.map(({ path, message }) => `${path}: ${message}`));
    if (unsearched.size) this.unsearched.set(live, unsearched);
  }

  private homeOf(name: string): Home | undefined {
    if (!this.homes.has(name)) this.homes.set(name, homeOf(name, this.editor.folders, this.options));
    return this.homes.get(name);
  }

  private keyFor(name: string): string | undefined {
    const home = this.homeOf(name);
    return home && keyOf(home);
  }

  /** Whether the editor's reports on the disk keep a project up to date. */
  private isWatched({ store, hasUnlistedChanges }: LiveProject): boolean {
    const { folders, watchesFolders } = this.editor;
    return (
      watchesFolders &&
      !hasUnlistedChanges &&
      folders.some((folder) => holds(realPath(folder), store.tree.root))
    );
  }

  /** Work can fail on a file that has changed unannounced, so it gets a second try after a look at the disk. */
  private async using<T>(name: string, work: (live: LiveProject) => T | Promise<T>): Promise<T | undefined> {
    const home = this.homeOf(name);
    if (!home) return undefined;
    const live = this.projects.get(keyOf(home)) ?? (await LiveProject.open(home, this.rules, this.texts));
    this.projects.set(keyOf(home), live);
    try {
      await live.update(this.texts);
      return await work(live);
    } catch {
      await live.listAgain(this.texts);
      return await work(live);
    }
  }

  /** The project of a workspace folder stays without open files, since the next one is likely to be in it. */
  private dropAllBut(inUse: ReadonlyMap<string | undefined, unknown>): void {
    for (const [key, live] of this.projects) {
      const { isWorkspace, location } = live.home;
      if (inUse.has(key) || (isWorkspace && this.editor.folders.includes(location.cwd))) continue;
      live.close();
      this.projects.delete(key);
    }
    for (const name of this.homes.keys()) if (!this.texts.has(name)) this.homes.delete(name);
  }
}
