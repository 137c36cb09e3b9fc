/** Which paths `.gitignore` excludes, with or without a repository. */
import { readFileSync } from 'node:fs';
import ignore, { type Ignore } from 'ignore';
import { below, fileName, within } from '../paths.js';
import { escapeRegExp } from '../source/characters.js';
import { ignoredPaths } from './git.js';
import { diskPath } from '../file-names.js';

export interface IgnoreRules {
  ignores(path: string, isFolder: boolean): boolean;
  /** The rules for a folder that has a `.gitignore` of its own. */
  withFileIn(folder: string): IgnoreRules;
}

export const NO_RULES: IgnoreRules = { ignores: () => false, withFileIn: () => NO_RULES };

/** Git knows more than the files do: what is tracked although it matches, and the user's own excludes. */
export function ignoreRules(root: string, inRepository: boolean): IgnoreRules {
  const listed = inRepository ? ignoredPaths(root) : undefined;
  // When the root itself is ignored, someone is pointing us at it on purpose.
  if (!listed || listed.includes('./')) return new FileRules(root, []);
  const paths = new Set(listed);
  const rules: IgnoreRules = {
    ignores: (path, isFolder) => paths.size > 0 && paths.has(isFolder ? `${path}/` : path),
    withFileIn: () => rules,
  };
  return rules;
}

interface IgnoreFile {
  folder: string;
  matcher: Ignore;
  /** Passes every name that some pattern could match; the library is slow on the many that none does. */
  mayMatch: RegExp;
}

function lastSegmentPattern(line: string): string {
  const segment = fileName(
    line
      .trimEnd()
      .replace(/^!|^\\(?=[#!])/, '')
      .replace(/\/$/, ''),
  );
  if (segment.includes('\\')) return '';
  const pieces = segment
    .replace(/\[.*\]|\?/g, '*')
    .split(/\*+/)
    .map(escapeRegExp);
  const [first, last] = [pieces[0], pieces.at(-1)];
  return pieces.length === 1 ? `^${first}$` : last ? `${last}$` : first ? `^${first}` : (pieces[1] ?? '');
}

class FileRules implements IgnoreRules {
  /** `files` has the innermost first, because it decides. */
  constructor(
    private readonly root: string,
    private readonly files: IgnoreFile[],
  ) {}

  withFileIn(folder: string): IgnoreRules {
    const text = readFileSync(diskPath(this.root, within(folder, '.gitignore')), 'utf8').replace(
      /^\uFEFF/,
      '',
    );
    const lines = text.split(/\r?\n/).filter((line) => line.trim() && !line.startsWith('#'));
    const matcher = ignore({ ignorecase: false, allowRelativePaths: true }).add(lines);
    const mayMatch = new RegExp(lines.map(lastSegmentPattern).join('|'));
    return lines.length ? new FileRules(this.root, [{ folder, matcher, mayMatch }, ...this.files]) : this;
  }

  ignores(path: string, isFolder: boolean): boolean {
    const name = fileName(path);
    for (const { folder, matcher, mayMatch } of this.files) {
      if (!mayMatch.test(name)) continue;
      const { ignored, unignored } = matcher.test(below(folder, path) + (isFolder ? '/' : ''));
      if (ignored || unignored) return ignored;
    }
    return false;
  }
}
