/** Globs as people write them in a configuration. All paths are relative to its folder. */
import { Minimatch } from 'minimatch';
import { memoize } from '../collections.js';
import { fileName, folderOf } from '../paths.js';

/** Backslashes are taken for Windows separators; a literal `*` is written `[*]`. */
function normalise(glob: string): string {
  return glob
    .replaceAll('\\', '/')
    .replace(/^(\.\/)+/, '/')
    .replace(/(?<=.)\/+$/, '');
}

interface Glob {
  matches(path: string, name: string): boolean;
  mayMatchBelow(folder: string): boolean;
}

/** A glob without a slash matches at any depth, unless it is `anchored`. */
function compile(glob: string, anchored: boolean): Glob {
  const clean = normalise(glob);
  const options = { dot: true, nocomment: true, nonegate: true, platform: 'linux' } as const;
  const matcher = new Minimatch(clean.replace(/^\//, ''), options);
  return anchored || clean.includes('/')
    ? { matches: (path) => matcher.match(path), mayMatchBelow: (folder) => matcher.match(folder, true) }
    : { matches: (_, name) => matcher.match(name), mayMatchBelow: () => true };
}

/** What all paths in a folder have in common. */
interface Surroundings {
  /** The globs that may match them. In most folders of a large tree, there is none. */
  candidates: Glob[];
  /** The outermost folder that matches, at or above this one. */
  outermost: string | undefined;
}

function matchesAny(globs: Glob[], path: string): boolean {
  const name = globs.length ? fileName(path) : '';
  return globs.some((glob) => glob.matches(path, name));
}

class GlobList {
  constructor(readonly globs: Glob[]) {}

  private readonly surroundingsIn: (folder: string) => Surroundings = memoize((folder) => {
    if (!folder) return { candidates: this.globs, outermost: undefined };
    const { candidates, outermost } = this.surroundingsIn(folderOf(folder));
    return {
      candidates: candidates.filter((glob) => glob.mayMatchBelow(folder)),
      outermost: outermost ?? (matchesAny(candidates, folder) ? folder : undefined),
    };
  });

  matches(path: string): boolean {
    return matchesAny(this.surroundingsIn(folderOf(path)).candidates, path);
  }

  covering(path: string): string | undefined {
    if (!this.globs.length) return undefined;
    const { candidates, outermost } = this.surroundingsIn(folderOf(path));
    return outermost ?? (matchesAny(candidates, path) ? path : undefined);
  }
}

export class Globs {
  private readonly included: GlobList;
  private readonly excluded: GlobList;

  constructor(globs: readonly string[], anchored = false) {
    const isNegated = (glob: string): boolean => glob.startsWith('!');
    this.included = new GlobList(
      globs.filter((glob) => !isNegated(glob)).map((glob) => compile(glob, anchored)),
    );
    this.excluded = new GlobList(globs.filter(isNegated).map((glob) => compile(glob.slice(1), anchored)));
  }

  get isEmpty(): boolean {
    return this.included.globs.length === 0;
  }

  /** Whether a `!` glob may bring back something in a folder that matches. */
  get hasExceptions(): boolean {
    return this.excluded.globs.length > 0;
  }

  /** Whether the path itself matches. */
  matches(path: string): boolean {
    return this.included.matches(path) && !this.isExcepted(path);
  }

  /** The outermost folder around the path that matches, or else the path if it matches. */
  covering(path: string): string | undefined {
    const covering = this.included.covering(path);
    return covering === undefined || this.isExcepted(path) ? undefined : covering;
  }

  covers(path: string): boolean {
    return this.covering(path) !== undefined;
  }

  /** The innermost matching folder at or above a folder; '' when there is none. */
  readonly innermostFolder: (folder: string) => string = memoize((folder) =>
    folder === '' || this.matches(folder) ? folder : this.innermostFolder(folderOf(folder)),
  );

  /** Whether a `!` glob matches the path, or a folder around it. */
  isExcepted(path: string): boolean {
    return Boolean(this.excluded.covering(path));
  }
}
