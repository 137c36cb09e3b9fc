/** The project as rules see it: facts across files, with no text to parse and no I/O to do. */
import { groupBy, memoize, once } from '../collections.js';
import { includeKey } from '../header/includes.js';
import { protectionOf } from '../header/outline.js';
import { expectedName, policyName, satisfiesPolicy } from '../policy/naming.js';
import type { ProjectFile } from '../tree/file.js';
import { findClash, type Clash } from './collisions/clashes.js';
import { collisionFinder } from './collisions/collisions.js';
import { findFormerOwner } from './collisions/former-guards.js';
import { copiedLibraryFinder, outsideOwnerFinder, ownWordOf } from './collisions/outside-names.js';
import { separateProgramsTest } from './collisions/programs.js';
import { idleTwinsTest } from './collisions/twins.js';
import { Habits } from './habits/habits.js';
import { namesakeHabitFinder } from './habits/namesakes.js';
import { namesByHabit, type Copied } from './habits/new-names.js';
import { mayBeIncludedSource } from './includes/computed.js';
import type { LateSwitch } from './includes/late-switch.js';
import { findLateSwitches } from './includes/late-switch.js';
import { amalgamators, pragmaObstacleFinder } from './includes/readers.js';
import { findReinclusion, type Reinclusion } from './includes/reinclusion.js';

import type { Evidence } from './place.js';
import { ProjectIndex } from './project-index.js';
import { harmlessFinder } from './purpose/harmless.js';
import { copyNameOf } from './purpose/models.js';
import { isPastedPiece } from './purpose/pieces.js';
import { findExemption, findRereading } from './purpose/purpose.js';
import { whyRereadingMatters } from './purpose/second-reading.js';

export class Project extends ProjectIndex {
  readonly habits = new Habits(this);
  readonly whyHarmless = harmlessFinder(this);
  readonly whyNamesakesAreApart = namesakeHabitFinder(this);
  readonly areIdleTwins = idleTwinsTest(this);
  readonly areInSeparatePrograms = separateProgramsTest(this);
  readonly collisionOf = collisionFinder(this);
  readonly exemptionOf = memoize((file: ProjectFile) => findExemption(this, file));
  readonly whyRereadingMatters = memoize((file: ProjectFile) => whyRereadingMatters(this.usageOf(file)));
  readonly amalgamators = once(() => amalgamators(this));
  readonly pragmaObstacleOf = pragmaObstacleFinder(this);

  private readonly ownWord = once(() => ownWordOf(this));
  readonly outsideOwnerOf = outsideOwnerFinder(this, this.ownWord);
  readonly copiedLibraryOf = copiedLibraryFinder(this, this.ownWord);

  /** Headers that share a guard get a closer look. Taken together, they can be spread over threads. */
  prepareFor(subjects: ProjectFile[]): void {
    const sharing = (file: ProjectFile): boolean => {
      const name = this.outline(file).guard?.name;
      return name !== undefined && this.guardedBy(name).length > 1;
    };
    this.store.contentsOf(subjects.filter(sharing));
  }

  /** One that has the guard and nothing else. */
  readonly emptyHeaderWith = memoize((guard: string): ProjectFile | undefined => {
    const sharers = this.guardedBy(guard);
    const contents = this.store.contentsOf(sharers);
    return sharers.find(
      (file, at) =>
        !contents[at]?.hasCode && !contents[at]?.definitions.length && !this.outline(file).includes.length,
    );
  });

  /** The path of the first of several headers with one name and the same bytes, and so with the same faults. */
  firstCopyOf(file: ProjectFile): string | undefined {
    const key = includeKey(file.path);
    if (file.kind !== 'header' || this.store.tree.codeNamed(key).length < 2) return undefined;
    const [first, second] = this.byName(this.identicalTo(file)).get(key) ?? [];
    return second && first?.path;
  }

  /** Thousands of copies all ask with one array. */
  private readonly byName = memoize((files: ProjectFile[]) => groupBy(files, ({ path }) => includeKey(path)));

  isPastedPiece(file: ProjectFile): boolean {
    return isPastedPiece(this, file);
  }

  mayBeIncluded(source: ProjectFile): boolean {
    const { graph } = this;
    const isNamed = graph.inclusionsOf(source).length > 0 || graph.namingsOf(source).length > 0;
    return isNamed || mayBeIncludedSource(this, source);
  }

  copyNameOf(file: ProjectFile): string | undefined {
    return copyNameOf(this, file);
  }

  clashOf(file: ProjectFile): Clash | undefined {
    return findClash(this, file);
  }

  private readonly byShortName = once(() =>
    groupBy(this.headers, ({ settings, path }) => expectedName(settings, path)),
  );

  /** A prefix stutters only where the short name is another header's, or where the header has the long one. */
  readonly expectedName = memoize((file: ProjectFile): string | undefined => {
    const { settings, path } = file;
    const short = expectedName(settings, path);
    const long = short && settings.prefix ? policyName(settings, path, true) : short;
    if (long === short) return short;
    const name = this.outline(file).guard?.name;
    return name === long || (name !== short && this.byShortName().get(short)?.length !== 1) ? long : short;
  });

  acceptsName({ settings, path }: ProjectFile, name: string): boolean {
    return satisfiesPolicy(settings, name, path);
  }

  /** Candidates for a new guard, the best first. */
  namesFor(file: ProjectFile, copied?: Copied): string[] {
    const { settings, path } = file;
    if (settings.policy === 'path' || settings.policy === 'uuid')
      return [this.expectedName(file) ?? policyName(settings, path)];
    return namesByHabit(this.habits, file, copied);
  }

  rereadingOf(file: ProjectFile): Evidence | undefined {
    return findRereading(this, file);
  }

  reinclusionOf(file: ProjectFile): Reinclusion | undefined {
    return findReinclusion(this, file);
  }

  lateSwitchesIn(file: ProjectFile): LateSwitch[] {
    return this.outline(file).setsLate ? findLateSwitches(this, file) : [];
  }

  /** The header that a macro seems to have guarded once, unless it could be an outside header's guard. */
  formerOwnerOf(user: ProjectFile, macro: string): ProjectFile | undefined {
    const header = findFormerOwner(this, user, macro);
    return header && !this.outsideOwnerOf(macro) ? header : undefined;
  }

  /** Whether the policy leaves the header's guard alone, because other headers may rely on sharing it. */
  isStandIn(file: ProjectFile): boolean {
    return (
      file.settings.alternativeOf(file.path) !== undefined || this.collisionOf(file)?.standIn !== undefined
    );
  }

  private readonly byExpectedName = once(() =>
    groupBy(
      this.headers.filter((file) => !this.ownership.isVendored(file)),
      this.expectedName,
    ),
  );

  /** Another header that has, or needs, the name that the policy gives this one. */
  rivalForName(file: ProjectFile): ProjectFile | undefined {
    const expected = this.expectedName(file);
    const namesakes = expected === undefined ? [] : (this.byExpectedName().get(expected) ?? []);
    return namesakes.find((other) => {
      if (other === file || !this.store.isReadable(other) || !this.store.isFirstName(other)) return false;
      const outline = this.outline(other);
      if (this.ownership.whyGenerated(other) || this.isStandIn(other))
        return outline.guard?.name === expected;
      return protectionOf(outline) !== 'none' || !this.exemptionOf(other);
    });
  }
}
