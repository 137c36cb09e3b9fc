/** Tells a header whose lack of a guard neither a few neighbours nor a single user explain. */
import { hasAtLeast, memoize, once } from '../../collections.js';
import { protectionOf } from '../../header/outline.js';
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';
import { isOwnSource } from '../purpose/own-source.js';
import { isUnguarded } from './unguarded.js';

const MANY_USERS = 5;
const RARE_SHARE = 0.03;
/** With so many protected headers in a folder for each that is not, the folder's habit is to guard. */
const OUTNUMBERED = 5;

export class Oversights {
  constructor(private readonly index: ProjectIndex) {}

  /** Of the headers directly in a folder. */
  readonly countsIn = memoize((folder: string): { guarded: number; bare: number } => {
    const { index } = this;
    const headers = index.headersDirectlyIn(folder);
    return {
      guarded: headers.filter((file) => protectionOf(index.outline(file)) !== 'none').length,
      bare: headers.filter((file) => isUnguarded(index, file)).length,
    };
  });

  private readonly guardsNearlyAll = once((): boolean => {
    const { index } = this;
    const isOurs = (file: ProjectFile): boolean =>
      file.kind === 'header' && !index.ownership.isVendored(file);
    const bare = index.store.filesWith('holds').filter((file) => isOurs(file) && isUnguarded(index, file));
    return hasAtLeast(Math.max(bare.length - 1, 1) / RARE_SHARE, index.headers, isOurs);
  });

  /** A header that may be a copy need not be like its neighbours. */
  private departsFromFolder(file: ProjectFile, ratio: number): boolean {
    const { guarded, bare } = this.countsIn(file.folder);
    return guarded >= ratio * Math.max(bare, 1) && !this.index.ownership.whyStray(file);
  }

  /** Whatever it holds, nothing beside it suggests that its authors leave guards out. */
  isOddOneOut(file: ProjectFile): boolean {
    return this.departsFromFolder(file, OUTNUMBERED);
  }

  /** What other folders do is no habit of an ordinary header in use, if none beside it does so too. */
  isAloneInFolder(file: ProjectFile): boolean {
    const { index } = this;
    const isOrdinary = index.outline(file).includes.length > 0 && index.graph.inclusionsOf(file).length > 0;
    return isOrdinary && this.countsIn(file.folder).bare === 1;
  }

  /** The header of `list.c`. Types that others use need a guard as soon as one header includes them. */
  private isInterfaceInUse(file: ProjectFile): boolean {
    const inclusions = this.index.graph.inclusionsOf(file);
    if (inclusions.length < 2 || !inclusions.some(({ from }) => isOwnSource(from, file))) return false;
    if (inclusions.length >= MANY_USERS) return true;
    return this.index.outline(file).holds === 'definitions' && this.departsFromFolder(file, 1);
  }

  /** Its users are one include away from an error, which a few bare neighbours do not excuse. */
  hasSharedTypes(file: ProjectFile): boolean {
    const { index } = this;
    const users = index.graph.inclusionsOf(file).filter(({ from }) => !isOwnSource(from, file));
    if (users.length < 2 || index.outline(file).holds !== 'definitions') return false;
    return !index.store.ask(file, 'hasTable') && !index.ownership.whyStray(file);
  }

  looksOverlooked(file: ProjectFile): boolean {
    if (this.isInterfaceInUse(file) || this.isOddOneOut(file)) return true;
    const { holds, includes } = this.index.outline(file);
    return holds === 'definitions' && includes.length > 0 && this.guardsNearlyAll();
  }
}
