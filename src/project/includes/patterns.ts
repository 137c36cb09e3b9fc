/** Which headers the patterns in scripts stand for. */
import { posix } from 'node:path';
import { append } from '../../collections.js';
import type { Pattern } from '../../header/scripts/patterns.js';
import { folderOf } from '../../paths.js';
import { escapeRegExp } from '../../source/characters.js';
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';

export interface PatternMatch extends Omit<Pattern, 'glob'> {
  from: ProjectFile;
}

/** All from the first star to the last is one wildcard. That may match too much, but no search can run away. */
function toRegExp(glob: string): RegExp {
  const [first = '', ...rest] = glob.split(/\*+\/?/);
  const isDeep = /\*.*\//.test(glob);
  return new RegExp(`^${escapeRegExp(first)}${isDeep ? '.*' : '[^/]*'}${escapeRegExp(rest.at(-1) ?? '')}$`);
}

/** A script runs in its own folder or in one above. Only a pattern that has a folder can show which. */
function headersMatching(index: ProjectIndex, script: ProjectFile, glob: string): ProjectFile[] {
  for (let base = script.folder; ; base = folderOf(base)) {
    const whole = posix.join(base || '.', glob);
    const pattern = toRegExp(whole);
    const found = index
      .headersIn(folderOf(whole.slice(0, whole.indexOf('*') + 1)))
      .filter(({ path }) => pattern.test(path));
    if (found.length || !base || !/\w\//.test(glob)) return found;
  }
}

export function matchPatterns(index: ProjectIndex): Map<ProjectFile, PatternMatch[]> {
  const matches = new Map<ProjectFile, PatternMatch[]>();
  for (const from of index.store.filesWith('patterns'))
    for (const { glob, at, handling } of index.outline(from).patterns ?? [])
      for (const header of headersMatching(index, from, glob))
        append(matches, header, { from, at, handling });
  for (const file of index.store.filesWith('globMembers'))
    for (const entry of index.outline(file).globMembers ?? [])
      // Linters and searches go over every header too, so only a copy or a compilation counts.
      for (const fate of index.fatesOf({ file, entry }).filter(({ handling }) => handling !== 'read'))
        for (const header of headersMatching(index, file, entry.spelling.slice(1)))
          append(matches, header, fate);
  return matches;
}
