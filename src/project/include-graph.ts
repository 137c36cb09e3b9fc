/** Who includes a file. Includes are resolved only for the files that someone asks about. */
import { append, memoize } from '../collections.js';
import type { IncludeSetting, Spelling } from '../header/includes.js';
import type { ProjectFile } from './file.js';
import { includeKey, type Resolver } from './resolve.js';
import type { Store } from './store.js';

export interface Inclusion {
  from: ProjectFile;
  spelling: Spelling;
  certain: boolean;
}

export interface SpecialInclusion extends Inclusion {
  setting: IncludeSetting;
}

/** Inclusions by the file that they lead to. Ambiguous ones are stored once, and shared. */
type Targets<T> = Map<ProjectFile, T[][]>;

const MAX_AMBIGUOUS = 32;

/** Finds, for a file, the entries of one kind (plain includes, special ones, namings) that mean it. */
class ReverseIndex<Entry, Found extends Inclusion> {
  private coverage = -1;
  private readonly byKey = new Map<string, Spelling[]>();
  private readonly bySpelling = new Map<Spelling, { files: ProjectFile[]; entries: Entry[] }>();
  private readonly targets = new Map<string, Targets<Found>>();

  constructor(
    private readonly store: Store,
    private readonly resolver: Resolver,
    private readonly entriesOf: (file: ProjectFile) => Entry[] | undefined,
    private readonly spellingOf: (entry: Entry) => Spelling,
    private readonly describe: (inclusion: Inclusion, entry: Entry) => Found,
  ) {}

  to(file: ProjectFile): Found[] {
    const names = this.store.namesOf(file);
    const keys = names.flatMap((name) => this.resolver.keysOf(name));
    this.store.cover(keys);
    if (this.coverage !== this.store.coverage) this.rebuild();
    return [...new Set(keys)].flatMap((key) =>
      names.flatMap((name) => this.targetsOf(key).get(name)?.flat() ?? []),
    );
  }

  private rebuild(): void {
    this.coverage = this.store.coverage;
    for (const map of [this.byKey, this.bySpelling, this.targets]) map.clear();
    for (const file of this.store.tree.files) {
      for (const entry of this.entriesOf(file) ?? []) {
        const spelling = this.spellingOf(entry);
        let users = this.bySpelling.get(spelling);
        if (!users) {
          this.bySpelling.set(spelling, (users = { files: [], entries: [] }));
          append(this.byKey, includeKey(spelling), spelling);
        }
        users.files.push(file);
        users.entries.push(entry);
      }
    }
  }

  private targetsOf(key: string): Targets<Found> {
    let targets = this.targets.get(key);
    if (targets) return targets;
    this.targets.set(key, (targets = new Map<ProjectFile, Found[][]>()));
    for (const spelling of this.byKey.get(key) ?? []) {
      const { files = [], entries = [] } = this.bySpelling.get(spelling) ?? {};
      const byCandidates = new Map<ProjectFile[], Found[]>();
      files.forEach((from, index) => {
        const { files: candidates, certain } = this.resolver.resolve(from, spelling);
        // A few examples show doubt as well as thousands would.
        if (!certain && byCandidates.get(candidates)?.length === MAX_AMBIGUOUS) return;
        append(byCandidates, candidates, this.describe({ from, spelling, certain }, entries[index] as Entry));
      });
      for (const [candidates, found] of byCandidates)
        for (const file of candidates) append(targets, file, found);
    }
    return targets;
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
      (file) => store.peek(file)?.includes,
      (spelling) => spelling,
      (inclusion) => inclusion,
    );
    const withSetting = (
      entriesOf: (file: ProjectFile) => IncludeSetting[] | undefined,
    ): ReverseIndex<IncludeSetting, SpecialInclusion> =>
      new ReverseIndex<IncludeSetting, SpecialInclusion>(
        store,
        resolver,
        entriesOf,
        ({ spelling }) => spelling,
        (inclusion, setting) => ({ ...inclusion, setting }),
      );
    this.special = withSetting((file) => store.peek(file)?.settings);
    this.named = withSetting((file) => store.peek(file)?.naming);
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
