/** Includes that leave the project. */
import { includeKey } from '../../header/includes.js';
import { within } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';

function isBeside(target: ProjectFile | undefined, from: ProjectFile, spelling: string): boolean {
  return target?.path === within(from.folder, spelling.slice(1));
}

/** An include means a file outside when it finds none here, or only one that it cannot mean. */
export function leadsOutside(index: ProjectIndex, from: ProjectFile, spelling: string): boolean {
  const targets = index.targetsOf(from, spelling);
  if (targets.every((target) => target === from)) return !targets.length || spelling.startsWith('<');
  const isOwnToo = (other: string): boolean => {
    if (!other.startsWith('"') || includeKey(other) !== includeKey(spelling)) return false;
    const { files, certain } = index.resolver.resolve(from, other);
    // Away from the includer's folder, one name is searched for in the same places in both forms.
    const isOneSearch = other.slice(1) === spelling.slice(1) && !isBeside(files[0], from, other);
    return certain && files[0] === targets[0] && !isOneSearch && !index.areExclusive(from, other, spelling);
  };
  return spelling.startsWith('<') && targets.length === 1 && index.outline(from).includes.some(isOwnToo);
}
