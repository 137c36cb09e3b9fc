/** A prefix may name one folder of the project. However many headers that has, its name does not travel. */
import { fileName, folderOf, isWithin } from '../../paths.js';
import type { ProjectIndex } from '../project-index.js';
import { QUORUM, type Polls } from './polls.js';

const MIN_WORD = 3;
const ROOTS = /(^|\/)include$|^(src|sources?|lib)?$/i;

/** Whether the prefix of a guard in one folder would be out of place in another. */
export type CornerTest = (prefix: string, from: string, to: string) => boolean;

export function cornerTest(index: ProjectIndex, polls: Polls): CornerTest {
  /** As `include/kit` does, or `src/kit` where `src` has no headers of its own. */
  const namesProject = (folder: string): boolean =>
    ROOTS.test(folderOf(folder)) && index.oversights.countsIn(folderOf(folder)).guarded < QUORUM;

  const isOnlyIn = (folder: string, start: string): boolean => {
    const others = polls.treeOutside(folder);
    return others.length >= QUORUM && !others.some(({ guard }) => guard?.name.startsWith(start));
  };

  return (prefix, from, to) => {
    for (let folder = from; !isWithin(folder, to); folder = folderOf(folder)) {
      const name = fileName(folder).toUpperCase();
      const spellsName = ({ 0: word, index: at }: RegExpExecArray): boolean =>
        word.length >= MIN_WORD &&
        name.includes(word.toUpperCase()) &&
        !to.toUpperCase().includes(word.toUpperCase()) &&
        isOnlyIn(folder, prefix.slice(0, at + word.length));
      if (!namesProject(folder) && [...prefix.matchAll(/[^_]+/g)].some(spellsName)) return true;
    }
    return false;
  };
}
