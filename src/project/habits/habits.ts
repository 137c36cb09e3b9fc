/** How the project's own headers are protected, so that a new guard looks like the others. */
import { append, best, memoize, once, sampleOf } from '../../collections.js';
import { placementIn, type Placement } from '../../header/banner.js';
import { commentFormOf } from '../../header/closing-comment.js';
import { holdsUuid, reservation } from '../../header/guard-names.js';
import { workingGuard, type Guard } from '../../header/outline.js';
import type { Trait } from '../../header/terms.js';
import { folderOf, isWithin } from '../../paths.js';
import { shapeKey, shapesOf, type Shape } from '../../policy/shapes.js';
import { hasUsualEnding } from '../../source/word-search.js';
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';

/** Of a new guard or pragma; each is left out where the project has no habit. */
export interface Layout {
  /** As `endifComment` would say it. */
  comment?: string | false;
  /** It stands above the file's opening comment. */
  opensFile?: boolean;
  /** A blank line parts it from the opening comment. */
  isSetOff?: boolean;
}

interface Specimen {
  file: ProjectFile;
  guard: Guard | undefined;
}

/** How many of a circle's headers make a choice, and their votes, grouped by what they choose. */
type Poll<T> = (circle: Specimen[]) => { voters: number; votes: T[][] };

const SAMPLE = 24;
/** Fewer headers than this are odd neighbours, unless the project has no more. */
const QUORUM = 3;
/** The more such names there are, the smaller the share at which they are no slips. */
const HOUSE_STYLE = [
  { count: QUORUM, share: 0.5 },
  { count: 10, share: 0.25 },
  { count: 50, share: 0.1 },
];

const FOLDER_STYLE = { count: 10, share: 0.75 };

export class Habits {
  constructor(private readonly index: ProjectIndex) {}

  private specimensOf(headers: ProjectFile[]): Specimen[] {
    const { index } = this;
    const ours = headers.filter((file) => !index.ownership.isVendored(file));
    return sampleOf(sampleOf(ours, 4 * SAMPLE).filter(index.isOwnAndProtected), SAMPLE).map((file) => ({
      file,
      guard: workingGuard(index.outline(file)),
    }));
  }

  private readonly treeOf = memoize((folder: string) => this.specimensOf(this.index.headersIn(folder)));

  /** Samples from near to far: a folder's own headers, then all below it, then all below each folder above. */
  private readonly circlesOf = memoize((folder: string): (() => Specimen[])[] => {
    const own = once(() => this.specimensOf(this.index.headersDirectlyIn(folder)));
    const circles = [own, () => this.treeOf(folder)];
    for (let above = folder; above;) {
      const wider = (above = folderOf(above));
      circles.push(() => this.treeOf(wider));
    }
    return circles;
  });

  /** A circle is counted once, however many folders lie in it. */
  private pollOn<T>(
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

  /**
   * The choice of the nearest circle in which a clear majority makes it. Failing that, the commonest choice of the
   * nearest circle in which `least` headers make it; where that is under a third of them, as `tempered` leaves it.
   */
  private choice<T>(
    folder: string,
    poll: Poll<T>,
    least: number,
    applies?: (choice: T) => boolean,
    tempered = (choice: T): T => choice,
  ): T | undefined {
    let fallback: T | undefined;
    for (const circle of this.circlesOf(folder)) {
      const { voters, votes: all } = poll(circle());
      const open = applies ? all.filter(([choice]) => applies(choice as T)) : all;
      const votes = best(open, ({ length }) => length) ?? [];
      if (votes.length >= QUORUM && votes.length * 2 > voters) return votes[0];
      const [vote] = votes;
      if (vote !== undefined && votes.length >= least)
        fallback ??= votes.length * 3 < voters ? tempered(vote) : vote;
    }
    return fallback;
  }

  private readonly onPragma = this.pollOn(({ guard }) => [!guard]);

  private readonly pragmaIn = memoize((folder: string): boolean => {
    const project = this.treeOf('');
    const isCommon = project.filter(({ guard }) => !guard).length * 2 > project.length;
    return this.choice(folder, this.onPragma, Infinity) ?? isCommon;
  });

  usesPragma(file: ProjectFile): boolean {
    return this.pragmaIn(file.folder);
  }

  private readonly endsNamesUsually = once((): boolean => {
    const names = this.treeOf('').flatMap(({ guard }) => guard?.name ?? []);
    const { length } = names.filter((name) => !hasUsualEnding(name));
    return length < QUORUM || length * 2 < names.length;
  });

  /** Names without an ending clash most easily, so only a whole project's habit hands them down. */
  private readonly shapesOfGuard = memoize((file: ProjectFile): (Shape | 'uuid')[] | undefined => {
    const name = workingGuard(this.index.outline(file))?.name;
    if (name === undefined) return undefined;
    if (holdsUuid(name)) return ['uuid'];
    return hasUsualEnding(name) || !this.endsNamesUsually() ? shapesOf(file.path, name) : undefined;
  });

  private readonly onShape = this.pollOn(
    ({ file }) => this.shapesOfGuard(file),
    (shape) => (shape === 'uuid' ? shape : shapeKey(shape)),
  );

  /** The form of the names around a folder. */
  readonly shapeIn = memoize((folder: string): Shape | 'uuid' | undefined => {
    const applies = (shape: Shape | 'uuid'): boolean =>
      shape === 'uuid' || isWithin(shape.root ?? '', folder);
    const names = this.treeOf('').flatMap(({ guard }) => guard?.name ?? []);
    const isCommon = (prefix: string): boolean =>
      /[^_]/.test(prefix) && names.filter((name) => name.startsWith(prefix)).length * 2 > names.length;
    return this.choice(
      folder,
      this.onShape,
      names.length === 1 ? 1 : 2,
      applies,
      // A prefix that few headers have names their corner of the project, and not the project.
      (shape) => (shape === 'uuid' || isCommon(shape.prefix) ? shape : { ...shape, prefix: '' }),
    );
  });

  private readonly reservesNamesAnywhere = once((): boolean => {
    const { store, ownership } = this.index;
    const generated = new Set(store.filesWith('generated'));
    const countOf = (trait: Trait): number =>
      store
        .filesWith(trait)
        .filter((file) => file.kind === 'header' && !generated.has(file) && !ownership.isVendored(file))
        .length;
    const [reserved, all] = [countOf('reservedGuard'), countOf('guard')];
    return HOUSE_STYLE.some(({ count, share }) => reserved >= count && reserved > share * all);
  });

  private readonly reservesNamesIn = memoize((folder: string): boolean => {
    const names = this.index
      .headersDirectlyIn(folder)
      .flatMap((file) => workingGuard(this.index.outline(file))?.name ?? []);
    const { length } = names.filter(reservation);
    return length >= FOLDER_STYLE.count && length > FOLDER_STYLE.share * names.length;
  });

  /** Whether names that the language reserves are the style of the project, or of the header's folder. */
  reservesNames(file: ProjectFile): boolean {
    return this.reservesNamesAnywhere() || this.reservesNamesIn(file.folder);
  }

  private readonly placementOf = memoize((file: ProjectFile): Placement => {
    const { guard, pragmas } = this.index.outline(file);
    const first = guard?.open ?? pragmas?.[0]?.whole ?? { start: 0, end: 0 };
    return placementIn(this.index.store.source(file).text, first.start, (guard?.define ?? first).end);
  });

  private readonly onComment = this.pollOn<string | false>(({ file, guard }) => {
    const form = guard?.close && commentFormOf(guard.close.comment, guard.name, file.path);
    return guard && (form === undefined ? [] : [form]);
  });

  private readonly onPlacement = memoize((key: keyof Placement) =>
    this.pollOn(({ file }) => {
      const value = this.placementOf(file)[key];
      return value === undefined ? undefined : [value];
    }),
  );

  readonly layoutIn = memoize((folder: string): Layout => {
    const { onComment, onPlacement } = this;
    return {
      // It takes more to show that leaving the comment out is a habit.
      comment: this.choice(folder, onComment, Infinity) ?? (this.choice(folder, onComment, 2) || undefined),
      opensFile: this.choice(folder, onPlacement('opensFile'), Infinity),
      isSetOff: this.choice(folder, onPlacement('isSetOff'), Infinity),
    };
  });
}
