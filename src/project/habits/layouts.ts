/** Where the project's headers have their guard, and how they close it. */
import { memoize } from '../../collections.js';
import { placementIn, type Placement } from '../../header/banner.js';
import { commentFormOf } from '../../header/closing-comment.js';
import { openingFormOf } from '../../header/opening.js';
import type { ProjectFile } from '../../tree/file.js';
import { sourceAbove } from '../includes/meetings.js';
import type { ProjectIndex } from '../project-index.js';
import { pollOn, type Polls } from './polls.js';

/** Of a new guard or pragma; each is left out where the project has no habit. */
export interface Layout extends Placement {
  /** As `endifComment` would say it. */
  comment?: string | false;
  /** Its first lines, with `{guard}` for the name. */
  opening?: string[];
}

export class Layouts {
  constructor(
    private readonly index: ProjectIndex,
    private readonly polls: Polls,
  ) {}

  private readonly placementOf = memoize((file: ProjectFile): Placement => {
    const { guard, pragmas } = this.index.outline(file);
    const first = guard?.open ?? pragmas?.[0]?.whole ?? { start: 0, end: 0 };
    return placementIn(this.index.store.source(file).text, first.start, (guard?.define ?? first).end);
  });

  private readonly onComment = pollOn<string | false>(({ file, guard }) => {
    const form = guard?.close && commentFormOf(guard.close.comment, guard.name, file.path);
    return guard && (form === undefined ? [] : [form]);
  });

  private readonly onOpening = pollOn<string[]>(({ file, guard }) => {
    const form = guard && openingFormOf(this.index.store.source(file).text, this.index.outline(file));
    return guard && (form ? [form] : []);
  });

  private readonly onPlacement = memoize((key: 'opensFile' | 'isSetOff') =>
    pollOn(({ file }) => {
      const value = this.placementOf(file)[key];
      return value === undefined ? undefined : [value];
    }),
  );

  private readonly onComments = memoize((side: 'above' | 'below') =>
    pollOn(({ file }) => {
      const wording = this.placementOf(file)[side];
      return wording === undefined ? [] : [wording];
    }),
  );

  /** C89 has no line comments, nor has every preprocessor of assembly. Code that has none may be such. */
  private mayLackLineComments(file: ProjectFile): boolean {
    const { index } = this;
    const closesWithLine = (each: ProjectFile): boolean =>
      each.path.endsWith('.h') && (index.outline(each).guard?.close?.comment.includes('//') ?? false);
    const source = sourceAbove(index, file);
    const isOld =
      source.path.endsWith('.S') ||
      (source.path.endsWith('.c') && !index.headersDirectlyIn(file.folder).some(closesWithLine));
    return isOld && ![file, source].some((each) => index.store.ask(each, 'hasLineComment'));
  }

  of(file: ProjectFile): Layout {
    const layout = this.layoutIn(file.folder);
    const isUnfit = layout.comment && layout.comment.includes('//') && this.mayLackLineComments(file);
    return isUnfit ? { ...layout, comment: ' /* {guard} */' } : layout;
  }

  private readonly layoutIn = memoize((folder: string): Layout => {
    const { onComment, onPlacement } = this;
    return {
      // It takes more to show that leaving the comment out is a habit.
      comment:
        this.polls.choice(folder, onComment, Infinity) ??
        this.polls.choice(folder, onComment, 2, (form) => form !== false),
      opening: this.polls.choice(folder, this.onOpening, Infinity),
      opensFile: this.polls.choice(folder, onPlacement('opensFile'), Infinity),
      isSetOff: this.polls.choice(folder, onPlacement('isSetOff'), Infinity),
      above: this.polls.choice(folder, this.onComments('above'), 2),
      below: this.polls.choice(folder, this.onComments('below'), 2),
    };
  });
}
