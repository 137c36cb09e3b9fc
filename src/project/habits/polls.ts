/** Asks the headers around a folder, from near to far, how they are protected. */
import { append, memoize, once, sampleOf } from '../../collections.js';
import { workingGuard, type Guard } from '../../header/outline.js';
import { folderOf, isWithin } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';

interface Specimen {
  file: ProjectFile;
  guard: Guard | undefined;
}

/** How many of a circle's headers make a choice, and their votes, grouped by what they choose. */
type Poll<T> = (circle: Specimen[]) => { voters: number; votes: T[][] };

const SAMPLE = 24;
/** Fewer headers than this are odd neighbours, unless the project has no more. */
export const QUORUM = 3;

export function isClear({ length }: unknown[], voters: number): boolean {
  return length >= QUORUM && length * 2 > voters;
}

/** A circle is counted once, however many folders lie in it. */
export function pollOn<T>(
  choicesOf: (specimen: Specimen) => T[] | undefined,
  keyOf: (choice: T) => unknown = String,
): Poll<T> {
  return memoize((circle) => {
    const ballots = circle.map(choicesOf).filter((choices) => choices !== undefined);
    const votes = new Map<unknown, T[]>();
    for (const choices of ballots)
      for (const [key, choice] of new Map(choices.map((each) => [keyOf(each), each])))
        append(votes, key, choice);
    return { voters: ballots.length, votes: [...votes.values()] };
  });
}

/** The first of the largest groups, counting only the votes that apply. A group too small to win is not looked at. */
function mostVotes<T>(groups: T[][], applies?: (choice: T) => boolean): T[] {
  let most: T[] = [];
  for (const group of groups) {
    const votes = applies && group.length > most.length ? group.filter(applies) : group;
    if (votes.length > most.length) most = votes;
  }
  return most;
}

export class Polls {
  constructor(private readonly index: ProjectIndex) {}

  private specimensOf(headers: ProjectFile[]): Specimen[] {
    const { index } = this;
    const ours = headers.filter((file) => !index.ownership.isVendored(file));
    return sampleOf(sampleOf(ours, 4 * SAMPLE).filter(index.isOwnAndProtected), SAMPLE).map((file) => ({
      file,
      guard: workingGuard(index.outline(file)),
    }));
  }

  readonly treeOf = memoize((folder: string) => this.specimensOf(this.index.headersIn(folder)));

  private readonly manyHeaders = once(() => sampleOf(this.index.headers, 20 * SAMPLE));

  readonly treeOutside = memoize((folder: string) =>
    this.specimensOf(this.manyHeaders().filter(({ path }) => !isWithin(folder, path))),
  );

  /** Samples from near to far: a folder's own headers, then all below it, then all below each folder above. */
  readonly circlesOf = memoize((folder: string): (() => Specimen[])[] => {
    const own = once(() => this.specimensOf(this.index.headersDirectlyIn(folder)));
    const circles = [own, () => this.treeOf(folder)];
    for (let above = folder; above;) {
      const wider = (above = folderOf(above));
      circles.push(() => this.treeOf(wider));
    }
    return circles;
  });

  /**
   * The choice of the nearest circle in which a clear majority makes it. Failing that, the commonest choice of the
   * nearest circle in which `least` headers make it; where that is under a third of them, as `tempered` leaves it.
   */
  choice<T>(
    folder: string,
    poll: Poll<T>,
    least: number,
    applies?: (choice: T) => boolean,
    tempered = (choice: T): T => choice,
  ): T | undefined {
    let fallback: T | undefined;
    for (const circle of this.circlesOf(folder)) {
      const { voters, votes: all } = poll(circle());
      const votes = mostVotes(all, applies);
      if (isClear(votes, voters)) return votes[0];
      const [vote] = votes;
      if (vote !== undefined && votes.length >= least)
        fallback ??= votes.length * 3 < voters ? tempered(vote) : vote;
    }
    return fallback;
  }
}
