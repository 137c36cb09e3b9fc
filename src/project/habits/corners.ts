/** A prefix may name one folder of the project. However many headers that has, its name does not travel. */
import { memoize } from '../../collections.js';
import { fileName, folderOf, isWithin } from '../../paths.js';
import type { ProjectIndex } from '../project-index.js';
import { QUORUM, type Polls } from './polls.js';

const MIN_WORD = 3;
const ROOTS = /(^|\/)include$|^(src|sources?|lib)?$/i;

interface Word {
  /** In capitals. */
  text: string;
  /** The prefix up to its end. */
  start: string;
}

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

  const wordsOf = memoize((prefix: string): Word[] =>
    [...prefix.matchAll(/[^_]+/g)]
      .filter(([word]) => word.length >= MIN_WORD)
      .map(({ 0: word, index: at }) => ({
        text: word.toUpperCase(),
        start: prefix.slice(0, at + word.length),
      })),
  );

  /** The words of a prefix that name a folder, and that the guards elsewhere do not start with. */
  const wordsNaming = memoize((folder: string) =>
    memoize((prefix: string): Word[] => {
      const name = fileName(folder).toUpperCase();
      return wordsOf(prefix).filter(
        ({ text, start }) => name.includes(text) && !namesProject(folder) && isOnlyIn(folder, start),
      );
    }),
  );

  return (prefix, from, to) => {
    if (!wordsOf(prefix).length) return false;
    const isStrange = ({ text }: Word): boolean => !to.toUpperCase().includes(text);
    for (let folder = from; !isWithin(folder, to); folder = folderOf(folder))
      if (wordsNaming(folder)(prefix).some(isStrange)) return true;
    return false;
  };
}
