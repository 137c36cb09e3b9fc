/** Globs as people write them in a configuration. All paths are relative to its folder. */
import { Minimatch } from 'minimatch';
import { memoize } from '../collections.js';
import { folderOf } from '../paths.js';

/** Backslashes are taken for Windows separators; a literal `*` is written `[*]`. */
function normalise(glob: string): string {
  return glob
    .replaceAll('\\', '/')
    .replace(/^(\.\/)+/, '/')
    .replace(/(?<=.)\/+$/, '');
}

/** A glob without a slash matches at any depth, unless it is `anchored`. */
function compile(glob: string, anchored: boolean): (path: string) => boolean {
  const clean = normalise(glob);
  const matcher = new Minimatch(clean.replace(/^\//, ''), {
    dot: true,
    nocomment: true,
    nonegate: true,
    matchBase: !anchored && !clean.includes('/'),
    platform: 'linux',
  });
  return (path) => matcher.match(path);
}

export class Globs {
  private readonly included: ((path: string) => boolean)[];
  private readonly excluded: ((path: string) => boolean)[];

  constructor(globs: readonly string[], anchored = false) {
    const isNegated = (glob: string): boolean => glob.startsWith('!');
    this.included = globs.filter((glob) => !isNegated(glob)).map((glob) => compile(glob, anchored));
    this.excluded = globs.filter(isNegated).map((glob) => compile(glob.slice(1), anchored));
  }

  get isEmpty(): boolean {
    return this.included.length === 0;
  }

  /** Whether a `!` glob may bring back something in a folder that matches. */
  get hasExceptions(): boolean {
    return this.excluded.length > 0;
  }

  /** Whether the path itself matches. */
  matches(path: string): boolean {
    return this.included.some((test) => test(path)) && !this.isExcepted(path);
  }

  /** The outermost folder around the path that matches, or else the path if it matches. */
  covering(path: string): string | undefined {
    if (this.isEmpty || this.isExcepted(path)) return undefined;
    return this.outermostFolder(folderOf(path)) ?? (this.matches(path) ? path : undefined);
  }

  covers(path: string): boolean {
    return this.covering(path) !== undefined;
  }

  /** The innermost matching folder at or above a folder; '' when there is none. */
  readonly innermostFolder: (folder: string) => string = memoize((folder) =>
    folder === '' || this.matches(folder) ? folder : this.innermostFolder(folderOf(folder)),
  );

  private readonly outermostFolder: (folder: string) => string | undefined = memoize((folder) => {
    if (folder === '') return undefined;
    return (
      this.outermostFolder(folderOf(folder)) ??
      (this.included.some((test) => test(folder)) ? folder : undefined)
    );
  });

  /** Whether a `!` glob matches the path, or a folder around it. */
  isExcepted(path: string): boolean {
    if (!this.hasExceptions) return false;
    for (let at = path; at; at = folderOf(at)) if (this.excluded.some((test) => test(at))) return true;
    return false;
  }
}
