/** Includes that leave the project. */
import { includeKey } from '../../header/includes.js';
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';

/** An include means a file outside when it finds none here, or only one that it cannot mean. */
export function leadsOutside(index: ProjectIndex, from: ProjectFile, spelling: string): boolean {
  const targets = index.targetsOf(from, spelling);
  if (targets.every((target) => target === from)) return !targets.length || spelling.startsWith('<');
  const isOwnToo = (other: string): boolean => {
    if (!other.startsWith('"') || includeKey(other) !== includeKey(spelling)) return false;
    const { files, certain } = index.resolver.resolve(from, other);
    return certain && files[0] === targets[0] && !index.areExclusive(from, other, spelling);
  };
  return spelling.startsWith('<') && targets.length === 1 && index.outline(from).includes.some(isOwnToo);
}
