/** Who includes a file. Includes are resolved only for the files that someone asks about. */
import { append, groupBy, memoize, once } from '../../collections.js';
import type { IncludeSetting, Spelling } from '../../header/includes.js';
import type { Topic } from '../../header/terms.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Found } from '../../tree/shelf.js';
import type { Store } from '../../tree/store.js';
import type { Resolution, Resolver } from './resolve.js';

export interface Inclusion {
  from: ProjectFile;
  spelling: Spelling;
  certain: boolean;
}

export interface SpecialInclusion extends Inclusion {
  setting: IncludeSetting;
}

/** A few examples show doubt as well as thousands would. */
const MAX_AMBIGUOUS = 32;

/** One inclusion, or a list of them that all its candidates share. */
type Share<Result> = Result | (() => Result[]);

/** Finds, for a file, the users of one kind (by a plain include, a special one, a naming) that mean it. */
class ReverseIndex<User, Result extends Inclusion> {
  private readonly resolved = new Set<string>();
  private readonly byTarget = new Map<ProjectFile, Share<Result>[]>();

  constructor(
    private readonly store: Store,
    private readonly resolver: Resolver,
    private readonly kind: {
      topic: Topic;
      usersOf(key: string): ReadonlyMap<Spelling, User[]>;
      fileOf(user: User): ProjectFile;
      describe(inclusion: Inclusion, user: User): Result;
    },
  ) {}

  to(file: ProjectFile): Result[] {
    const results: Result[] = [];
    for (const name of this.store.namesOf(file)) {
      for (const key of this.resolver.keysOf(name))
        if (this.store.mayHave(this.kind.topic, key) && !this.resolved.has(key)) this.resolve(key);
      for (const share of this.byTarget.get(name) ?? []) {
        if (typeof share !== 'function') results.push(share);
        else for (const each of share()) results.push(each);
      }
    }
    return results;
  }

  private resolve(key: string): void {
    this.resolved.add(key);
    for (const [spelling, users] of this.kind.usersOf(key)) {
      const common = this.resolver.resolveForAll(spelling);
      if (common) this.shareAll(spelling, users, common);
      else this.shareEach(spelling, users);
    }
  }

  private resultOf(user: User, spelling: Spelling, certain: boolean): Result {
    return this.kind.describe({ from: this.kind.fileOf(user), spelling, certain }, user);
  }

  /** A question about one `types.h` costs nothing for the thousands of includes that mean another. */
  private shareAll(spelling: Spelling, users: User[], { files, certain }: Resolution): void {
    const results = once(() =>
      (certain ? users : users.slice(0, MAX_AMBIGUOUS)).map((user) => this.resultOf(user, spelling, certain)),
    );
    for (const file of files) append(this.byTarget, file, results);
  }

  private shareEach(spelling: Spelling, users: User[]): void {
    const ambiguous: Result[] = [];
    const shared = (): Result[] => ambiguous;
    for (const user of users) {
      const { files, certain } = this.resolver.resolve(this.kind.fileOf(user), spelling);
      if (!certain && ambiguous.length === MAX_AMBIGUOUS) continue;
      const result = this.resultOf(user, spelling, certain);
      if (!certain && ambiguous.push(result) > 1) continue;
      for (const file of files) append(this.byTarget, file, certain ? result : shared);
    }
  }
}

export class IncludeGraph {
  /** The files that include a file name, by their spelling of it, whichever file they mean. */
  readonly includesOfName: (key: string) => ReadonlyMap<Spelling, ProjectFile[]>;
  private readonly plain;
  private readonly special;
  private readonly varied;
  private readonly named;

  constructor(store: Store, resolver: Resolver) {
    this.includesOfName = memoize((key) => store.filesByEntry('include', key));
    this.plain = new ReverseIndex<ProjectFile, Inclusion>(store, resolver, {
      topic: 'include',
      usersOf: this.includesOfName,
      fileOf: (file) => file,
      describe: (inclusion) => inclusion,
    });
    const withSetting = (
      topic: 'setting' | 'variation' | 'naming',
    ): ReverseIndex<Found<IncludeSetting>, SpecialInclusion> =>
      new ReverseIndex<Found<IncludeSetting>, SpecialInclusion>(store, resolver, {
        topic,
        usersOf: (key) => groupBy(store.lookUp(topic, key), ({ entry }) => entry.spelling),
        fileOf: ({ file }) => file,
        describe: (inclusion, { entry }) => ({ setting: entry, ...inclusion }),
      });
    this.special = withSetting('setting');
    this.varied = withSetting('variation');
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

  /** The one name by which all are included, if the include path gives a unit one of them and never the others. */
  nameThatChoosesAmong(headers: ProjectFile[]): string | undefined {
    const inclusions = headers.map(this.inclusionsOf);
    const name = inclusions[0]?.[0]?.spelling.slice(1);
    const leavesChoice = ({ from, spelling, certain }: Inclusion): boolean =>
      !certain && spelling.slice(1) === name && !headers.includes(from);
    return inclusions.every((each) => each.length > 0 && each.every(leavesChoice)) ? name : undefined;
  }

  /** Those within brackets, or with macros set around them. */
  specialInclusionsOf(file: ProjectFile): SpecialInclusion[] {
    return this.special.to(file);
  }

  /** Those of them that give a macro a value for this one reading. */
  variedInclusionsOf(file: ProjectFile): SpecialInclusion[] {
    return this.varied.to(file);
  }

  /** The macros whose value names the file, ready for a computed include. */
  namingsOf(file: ProjectFile): SpecialInclusion[] {
    return this.named.to(file);
  }
}
