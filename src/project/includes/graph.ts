/** Who includes a file. Includes are resolved only for the files that someone asks about. */
import { append, memoize } from '../../collections.js';
import { includeKey, type IncludeSetting, type Spelling } from '../../header/includes.js';
import type { Outline } from '../../header/outline.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Store } from '../../tree/store.js';
import type { Resolver } from './resolve.js';

export interface Inclusion {
  from: ProjectFile;
  spelling: Spelling;
  certain: boolean;
}

export interface SpecialInclusion extends Inclusion {
  setting: IncludeSetting;
}

const MAX_AMBIGUOUS = 32;

/** Finds, for a file, the entries of one kind (plain includes, special ones, namings) that mean it. */
class ReverseIndex<Entry, Found extends Inclusion> {
  private coverage = -1;
  /** By key, the spellings that are yet to be resolved. */
  private readonly unresolved = new Map<string, Spelling[]>();
  private readonly bySpelling = new Map<Spelling, { files: ProjectFile[]; entries: Entry[] }>();
  /** Ambiguous inclusions are stored once, in a list that all their candidates share. */
  private readonly byTarget = new Map<ProjectFile, (Found | Found[])[]>();

  constructor(
    private readonly store: Store,
    private readonly resolver: Resolver,
    private readonly entriesOf: (outline: Outline) => Entry[] | undefined,
    private readonly spellingOf: (entry: Entry) => Spelling,
    private readonly describe: (inclusion: Inclusion, entry: Entry) => Found,
  ) {}

  to(file: ProjectFile): Found[] {
    const found: Found[] = [];
    for (const name of this.store.namesOf(file)) {
      const keys = this.resolver.keysOf(name);
      this.store.cover(keys);
      if (this.coverage !== this.store.coverage) this.rebuild();
      for (const key of keys) this.resolve(key);
      for (const each of this.byTarget.get(name) ?? []) {
        if (Array.isArray(each)) found.push(...each);
        else found.push(each);
      }
    }
    return found;
  }

  private rebuild(): void {
    this.coverage = this.store.coverage;
    for (const map of [this.unresolved, this.bySpelling, this.byTarget]) map.clear();
    for (const file of this.store.tree.files) {
      const outline = this.store.peek(file);
      for (const entry of (outline && this.entriesOf(outline)) ?? []) {
        const spelling = this.spellingOf(entry);
        const users = this.bySpelling.get(spelling);
        if (users) {
          users.files.push(file);
          users.entries.push(entry);
        } else {
          this.bySpelling.set(spelling, { files: [file], entries: [entry] });
          append(this.unresolved, includeKey(spelling), spelling);
        }
      }
    }
  }

  private resolve(key: string): void {
    for (const spelling of this.unresolved.get(key) ?? []) {
      const { files = [], entries = [] } = this.bySpelling.get(spelling) ?? {};
      const ambiguous: Found[] = [];
      files.forEach((from, index) => {
        const { files: candidates, certain } = this.resolver.resolve(from, spelling);
        // A few examples show doubt as well as thousands would.
        if (!certain && ambiguous.length === MAX_AMBIGUOUS) return;
        const found = this.describe({ from, spelling, certain }, entries[index] as Entry);
        if (!certain && ambiguous.push(found) > 1) return;
        for (const file of candidates) append(this.byTarget, file, certain ? found : ambiguous);
      });
    }
    this.unresolved.delete(key);
  }
}

export class IncludeGraph {
  private readonly plain;
  private readonly special;
  private readonly named;

  constructor(store: Store, resolver: Resolver) {
    this.plain = new ReverseIndex<Spelling, Inclusion>(
      store,
      resolver,
      ({ includes }) => includes,
      (spelling) => spelling,
      (inclusion) => inclusion,
    );
    const withSetting = (
      entriesOf: (outline: Outline) => IncludeSetting[] | undefined,
    ): ReverseIndex<IncludeSetting, SpecialInclusion> =>
      new ReverseIndex<IncludeSetting, SpecialInclusion>(
        store,
        resolver,
        entriesOf,
        ({ spelling }) => spelling,
        (inclusion, setting) => ({ setting, ...inclusion }),
      );
    this.special = withSetting(({ settings }) => settings);
    this.named = withSetting(({ naming }) => naming);
  }

  readonly inclusionsOf = memoize((file: ProjectFile): Inclusion[] => this.plain.to(file));

  /** Those within brackets, or with macros set around them. */
  specialInclusionsOf(file: ProjectFile): SpecialInclusion[] {
    return this.special.to(file);
  }

  /** The macros whose value names the file, ready for a computed include. */
  namingsOf(file: ProjectFile): SpecialInclusion[] {
    return this.named.to(file);
  }
}
