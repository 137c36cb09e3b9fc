/** Finds out whether one compilation can come to a header twice. */
import { append } from '../../collections.js';
import type { Spelling } from '../../header/includes.js';
import { unconditionalPragma, workingGuard, type Guard } from '../../header/outline.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Place } from '../place.js';
import type { ProjectIndex } from '../project-index.js';
import type { Inclusion } from './graph.js';
import { sourceAbove } from './meetings.js';
import { leadsOutside } from './outside.js';

export interface Twice {
  /** A source file where there is one, else the header in which the two ways part. */
  source: ProjectFile;
  /** The two includes that lead to the header. */
  places: Place[];
  /** No ambiguous include lies on either way, and no two conditionals that may exclude each other. */
  certain: boolean;
  /** They are the only two, and nothing stands between them. */
  isAdjacent?: boolean;
}

/** `unknown` when the search was too large to finish. */
export type Reach = 'once' | 'unknown' | Twice;

/**
 * One include, and the reading of the header that it leads to. Make one with `reading` first: after a leading
 * spread, V8 gives each a shape of its own, and the search takes several times as long.
 */
interface Arrival extends Inclusion {
  /** The include that starts that reading. A protected header passes it on, since that is read once. */
  reading: Inclusion;
}

const MAX_ARRIVALS = 5000;

/** Whether a second inclusion may get past a guard that works. */
export function mayBeReentered(index: ProjectIndex, guard: Guard): boolean {
  return guard.reentry !== undefined || index.undefinersOf(guard.name).length > 0;
}

/** Whether a second inclusion of a file comes to one of its includes again. */
export function passesOn(index: ProjectIndex, file: ProjectFile, spelling: Spelling): boolean {
  const outline = index.outline(file);
  const guard = workingGuard(outline);
  if (unconditionalPragma(outline)) return false;
  if (!guard) return true;
  return Boolean(guard.outside?.includes?.includes(spelling)) || mayBeReentered(index, guard);
}

/** A file with no guard around the whole may have one around the include. */
function isInSection(index: ProjectIndex, { from, spelling }: Inclusion): boolean {
  return (
    from.kind !== 'source' &&
    !index.outline(from).guard &&
    index.store.ask(from, 'includesInSection', spelling)
  );
}

export function placeOf({ from, spelling }: Inclusion, message: string): Place {
  return { file: from, at: spelling, message };
}

class Climb {
  private readonly arrivals = new Map<ProjectFile, Arrival[]>();
  private readonly pending: Arrival[] = [];
  /** The readings between which some file chooses. Two ways to that file do not bring both. */
  private readonly rivals = new Map<Inclusion, Inclusion[]>();
  /** The header, and the files that pass each of their own inclusions on to it. */
  private readonly relays: Set<ProjectFile>;
  /** Those of them that may mean a namesake of the header, or may keep the include from a second reading. */
  private readonly unsure = new Set<ProjectFile>();

  constructor(
    private readonly index: ProjectIndex,
    header: ProjectFile,
  ) {
    this.relays = new Set([header]);
  }

  run(): Reach {
    const { index, relays, pending } = this;
    const repeats: Twice[] = [];
    for (const relay of relays) {
      if (index.graph.hasUnlistedInclusions(relay) || pending.length > MAX_ARRIVALS)
        return repeats[0] ?? 'unknown';
      for (const inclusion of index.graph.inclusionsOf(relay)) {
        const { from, spelling } = inclusion;
        const certain = inclusion.certain && !this.unsure.has(relay);
        // A wrapper that includes its namesake means the next one on the include path.
        if (from === relay && !spelling.startsWith('"')) continue;
        const repeat = index.outline(from).repeats?.find((each) => each.spelling === spelling);
        if (repeat) {
          const places = [
            placeOf(inclusion, 'included here'),
            { file: from, at: repeat.at, message: 'and again here' },
          ];
          repeats.push({
            source: sourceAbove(index, from),
            places,
            certain: certain && repeat.isSure,
            isAdjacent: repeat.isAdjacent,
          });
        }
        pending.push({ reading: inclusion, from, spelling, certain });
        if (!passesOn(index, from, spelling)) continue;
        if (!relays.has(from) && (!certain || isInSection(index, inclusion))) this.unsure.add(from);
        relays.add(from);
      }
    }
    const [repeat] = repeats;
    if (repeat && repeats.some(({ isAdjacent }) => !isAdjacent)) return { ...repeat, isAdjacent: false };
    const meeting = this.isUnbranched() ? 'once' : this.findMeeting();
    return meeting === 'once' ? (repeat ?? meeting) : meeting;
  }

  private isUnbranched(): boolean {
    return [...this.relays].every((relay) => this.index.graph.inclusionsOf(relay).length <= 1);
  }

  /** Two readings that arrive at one file meet there. It is enough to pass on two per file. */
  private findMeeting(): Reach {
    const { index, arrivals, pending } = this;
    const passed = new Map<ProjectFile, Inclusion[]>();
    for (const arrival of pending) {
      const { from, spelling, reading } = arrival;
      const earlier = arrivals.get(from) ?? [];
      const other = earlier.find((each) => this.meet(each, arrival));
      if (other) return this.meetingOf(other, arrival);
      append(arrivals, from, arrival);
      if (pending.length > MAX_ARRIVALS) return 'unknown';
      const isRelayed = reading.from === from && passesOn(index, from, spelling);
      if (isRelayed) continue;
      // Coming back to the header closes a cycle, in which it is read within itself.
      const entry = this.relays.has(from) && reading.from !== from && this.entryTo(from, reading);
      if (entry) return this.meetingOf({ reading: entry, ...entry }, arrival);
      const known = passed.get(from) ?? [];
      if (known.length === 2 || known.includes(reading)) continue;
      append(passed, from, reading);
      if (index.graph.hasUnlistedInclusions(from)) return 'unknown';
      for (const above of index.graph.inclusionsOf(from))
        pending.push({ reading, ...above, certain: above.certain && arrival.certain });
    }
    return 'once';
  }

  private meet(one: Arrival, other: Arrival): boolean {
    if (one.reading === other.reading || one.spelling === other.spelling) return false;
    if (!this.index.areExclusive(one.from, one.spelling, other.spelling)) return true;
    append(this.rivals, one.reading, other.reading);
    append(this.rivals, other.reading, one.reading);
    return false;
  }

  private entryTo(file: ProjectFile, reading: Inclusion): Inclusion | undefined {
    return file === this.relays.values().next().value
      ? this.index.graph.inclusionsOf(file).find((each) => each !== reading)
      : undefined;
  }

  private meetingOf(one: Arrival, other: Arrival): Twice {
    const { index } = this;
    const readings = [one.reading, other.reading];
    return {
      source: sourceAbove(index, one.from),
      places: [placeOf(one.reading, 'included here'), placeOf(other.reading, 'and again here')],
      certain:
        one.certain &&
        other.certain &&
        !this.rivals.get(one.reading)?.includes(other.reading) &&
        !readings.some(({ from, spelling }) => leadsOutside(index, from, spelling)) &&
        // A generator copies the includes of its input into its output, and a unit has only the output.
        !readings.some(({ from }) => index.ownership.whyGenerated(from)) &&
        readings.some(({ from, spelling }) => index.isAlwaysRead(from, spelling)),
    };
  }
}

/** Ambiguous includes count as if they meant this header. */
export function findReach(index: ProjectIndex, header: ProjectFile): Reach {
  return new Climb(index, header).run();
}
