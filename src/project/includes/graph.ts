/** Who includes a file. Includes are resolved only for the files that someone asks about. */
import { append, groupBy, memoize } from '../../collections.js';
import type { IncludeSetting, Spelling } from '../../header/includes.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Found } from '../../tree/shelf.js';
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
class ReverseIndex<Entry, Result extends Inclusion> {
  private readonly resolved = new Set<string>();
  /** Ambiguous inclusions are stored once, in a list that all their candidates share. */
  private readonly byTarget = new Map<ProjectFile, (Result | Result[])[]>();

  constructor(
    private readonly store: Store,
    private readonly resolver: Resolver,
    private readonly lookUp: (key: string) => Map<Spelling, Found<Entry>[]>,
    private readonly describe: (inclusion: Inclusion, entry: Entry) => Result,
  ) {}

  to(file: ProjectFile): Result[] {
    const results: Result[] = [];
    for (const name of this.store.namesOf(file)) {
      for (const key of this.resolver.keysOf(name)) if (!this.resolved.has(key)) this.resolve(key);
      for (const each of this.byTarget.get(name) ?? []) {
        if (Array.isArray(each)) results.push(...each);
        else results.push(each);
      }
    }
    return results;
  }

  private resolve(key: string): void {
    this.resolved.add(key);
    for (const [spelling, users] of this.lookUp(key)) {
      const ambiguous: Result[] = [];
      for (const { file: from, entry } of users) {
        const { files: candidates, certain } = this.resolver.resolve(from, spelling);
        // A few examples show doubt as well as thousands would.
        if (!certain && ambiguous.length === MAX_AMBIGUOUS) continue;
        const result = this.describe({ from, spelling, certain }, entry);
        if (!certain && ambiguous.push(result) > 1) continue;
        for (const file of candidates) append(this.byTarget, file, certain ? result : ambiguous);
      }
    }
  }
}

export class IncludeGraph {
  /** The includes of a file name, by their spelling, whichever file they mean. */
  readonly includesOfName: (key: string) => Map<Spelling, Found<Spelling>[]>;
  private readonly plain;
  private readonly special;
  private readonly named;

  constructor(store: Store, resolver: Resolver) {
    this.includesOfName = memoize((key) => groupBy(store.lookUp('include', key), ({ entry }) => entry));
    this.plain = new ReverseIndex<Spelling, Inclusion>(
      store,
      resolver,
      this.includesOfName,
      (inclusion) => inclusion,
    );
    const withSetting = (topic: 'setting' | 'naming'): ReverseIndex<IncludeSetting, SpecialInclusion> =>
      new ReverseIndex<IncludeSetting, SpecialInclusion>(
        store,
        resolver,
        (key) => groupBy(store.lookUp(topic, key), ({ entry }) => entry.spelling),
        (inclusion, setting) => ({ setting, ...inclusion }),
      );
    this.special = withSetting('setting');
    this.named = withSetting('naming');
  }

  readonly inclusionsOf = memoize((file: ProjectFile): Inclusion[] => this.plain.to(file));

  /** Whether more ambiguous includes may mean the file than `inclusionsOf` gives. */
  hasUnlistedInclusions(file: ProjectFile): boolean {
    const inclusions = this.inclusionsOf(file);
    return (
      inclusions.length >= MAX_AMBIGUOUS &&
      inclusions.filter(({ certain }) => !certain).length >= MAX_AMBIGUOUS
    );
  }

  /** Those within brackets, or with macros set around them. */
  specialInclusionsOf(file: ProjectFile): SpecialInclusion[] {
    return this.special.to(file);
  }

  /** The macros whose value names the file, ready for a computed include. */
  namingsOf(file: ProjectFile): SpecialInclusion[] {
    return this.named.to(file);
  }
}
