/** How the project's own headers are protected, so that a new guard looks like the others. */
import { best, memoize, once } from '../../collections.js';
import { holdsUuid, reservation } from '../../header/guard-names.js';
import { workingGuard } from '../../header/outline.js';
import type { Trait } from '../../header/terms.js';
import { folderOf, isWithin, within } from '../../paths.js';
import {
  applyShape,
  movedPrefix,
  prefixesOf,
  shapeKey,
  shapesOf,
  unqualified,
  type Shape,
} from '../../policy/shapes.js';
import { hasUsualEnding } from '../../source/word-search.js';
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';
import { cornerTest, type CornerTest } from './corners.js';
import { Layouts } from './layouts.js';
import { isClear, pollOn, Polls, QUORUM } from './polls.js';

/** The more such names there are, the smaller the share at which they are no slips. */
const HOUSE_STYLE = [
  { count: QUORUM, share: 1 / 3 },
  { count: 10, share: 0.25 },
  { count: 50, share: 0.1 },
];

const FOLDER_STYLE = { count: 4, share: 1 / 3 };

const PREFIX_SHARE = 0.7;

/** With the folder of the header that has it. */
type SeenShape = Shape & { folder: string };

export class Habits {
  readonly layouts: Layouts;
  private readonly polls: Polls;
  private readonly namesCorner: CornerTest;

  constructor(private readonly index: ProjectIndex) {
    this.polls = new Polls(index);
    this.namesCorner = cornerTest(index, this.polls);
    this.layouts = new Layouts(index, this.polls);
  }

  private readonly onPragma = pollOn(({ guard }) => [!guard]);

  private readonly pragmaIn = memoize((folder: string): boolean => {
    const project = this.polls.treeOf('');
    const isCommon = project.filter(({ guard }) => !guard).length * 2 > project.length;
    // Too few to be a habit by themselves, its neighbours still confirm the project's against a corner's.
    const beside = this.polls.circlesOf(folder)[0]?.() ?? [];
    if (beside.length && beside.every(({ guard }) => !guard === isCommon)) return isCommon;
    return this.polls.choice(folder, this.onPragma, Infinity) ?? isCommon;
  });

  usesPragma(file: ProjectFile): boolean {
    return this.pragmaIn(file.folder);
  }

  /** Of a sample of the whole project. */
  private readonly guardNames = once(() => this.polls.treeOf('').flatMap(({ guard }) => guard?.name ?? []));

  private readonly endsNamesUsually = once((): boolean => {
    const names = this.guardNames();
    const { length } = names.filter((name) => !hasUsualEnding(name));
    return length < QUORUM || length * 2 < names.length;
  });

  /** Names without an ending clash most easily, so only a whole project's habit hands them down. */
  private readonly shapesOfGuard = memoize((file: ProjectFile): (SeenShape | 'uuid')[] | undefined => {
    const name = workingGuard(this.index.outline(file))?.name;
    if (name === undefined) return undefined;
    if (holdsUuid(name)) return ['uuid'];
    if (!hasUsualEnding(name) && this.endsNamesUsually()) return undefined;
    return shapesOf(file.path, name).map((shape) => ({ folder: file.folder, ...shape }));
  });

  private readonly onShape = pollOn(
    ({ file }) => this.shapesOfGuard(file),
    (shape) => (shape === 'uuid' ? shape : shapeKey(shape)),
  );

  private readonly onPrefix = pollOn(
    ({ file: { path, folder }, guard }) =>
      guard && prefixesOf(guard.name, path).map((prefix) => ({ prefix, folder })),
    ({ prefix }) => prefix,
  );

  /** What nearly all of the nearest names start with, where no one form explains them. */
  private prefixIn(folder: string): string | undefined {
    for (const circle of this.polls.circlesOf(folder)) {
      const shapes = this.onShape(circle());
      if (shapes.votes.some((votes) => isClear(votes, shapes.voters))) return undefined;
      const { voters, votes } = this.onPrefix(circle());
      const common = votes
        .filter(({ length }) => length >= Math.max(QUORUM, PREFIX_SHARE * voters))
        .flat()
        .filter((vote) => !this.namesCorner(vote.prefix, vote.folder, folder));
      if (common.length) return best(common, ({ prefix }) => prefix.length)?.prefix;
    }
    return undefined;
  }

  /** The form of the names around a folder. */
  readonly shapeIn = memoize((folder: string): Shape | 'uuid' | undefined => {
    const shape = this.exactShapeIn(folder);
    if (shape === 'uuid') return shape;
    const prefix = this.prefixIn(folder);
    if (!prefix || (shape && applyShape(shape, within(folder, 'x.h'))?.startsWith(prefix))) return shape;
    return { prefix, pattern: unqualified(shape?.pattern ?? '{PATH}') };
  });

  private readonly exactShapeIn = memoize((folder: string): Shape | 'uuid' | undefined => {
    const applies = (shape: SeenShape | 'uuid'): boolean =>
      shape === 'uuid' ||
      (isWithin(shape.root ?? '', folder) && !this.namesCorner(shape.prefix, shape.folder, folder));
    const names = this.guardNames();
    const isCommon = (prefix: string): boolean =>
      /[^_]/.test(prefix) && names.filter((name) => name.startsWith(prefix)).length * 2 > names.length;
    const chosen = this.polls.choice(
      folder,
      this.onShape,
      names.length === 1 ? 1 : 2,
      applies,
      // A prefix that few headers have names their corner of the project, and not the project.
      (shape) => (shape === 'uuid' || isCommon(shape.prefix) ? shape : { ...shape, prefix: '' }),
    );
    if (typeof chosen !== 'object' || isCommon(chosen.prefix)) return chosen;
    return { ...chosen, prefix: movedPrefix(chosen.prefix, chosen.folder, folder) };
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

  private areOftenReserved(headers: ProjectFile[]): boolean {
    const ours = headers.filter((file) => this.index.ownership.isOwnWork(file));
    const names = ours.flatMap((file) => workingGuard(this.index.outline(file))?.name ?? []);
    const { length } = names.filter(reservation);
    return length >= FOLDER_STYLE.count && length > FOLDER_STYLE.share * names.length;
  }

  private readonly reservesNamesIn = memoize((folder: string): boolean =>
    this.areOftenReserved(this.index.headersDirectlyIn(folder)),
  );

  /** A module may spread its headers over small folders. */
  private readonly reservesNamesBelow: (folder: string) => boolean = memoize(
    (folder: string): boolean =>
      folder !== '' &&
      (this.areOftenReserved(this.index.headersIn(folder)) || this.reservesNamesBelow(folderOf(folder))),
  );

  /** Whether names that the language reserves are the style of the project, or of the header's folder or branch. */
  reservesNames({ folder }: ProjectFile): boolean {
    return this.reservesNamesAnywhere() || this.reservesNamesIn(folder) || this.reservesNamesBelow(folder);
  }
}
