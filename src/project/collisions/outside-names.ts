/** Which header outside the tree would call itself by a name. Nothing here looks at what is installed. */
import { best, groupBy, memoize, once, sampleOf } from '../../collections.js';
import { includeKey } from '../../header/includes.js';
import { folderOf } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Inclusion } from '../includes/graph.js';
import type { Place } from '../place.js';
import type { ProjectIndex } from '../project-index.js';

export interface OutsideOwner {
  /** As it is included, with its brackets: `<zlib.h>`. */
  header: string;
  /** The name is the header's path, or the end of it. Otherwise it only starts with the library and ends with the file. */
  isExact: boolean;
  inclusions: Inclusion[];
}

/** An include means a file outside when it finds none here, or only one that it cannot mean. */
export function leadsOutside(index: ProjectIndex, from: ProjectFile, spelling: string): boolean {
  const targets = index.targetsOf(from, spelling);
  if (targets.every((target) => target === from)) return !targets.length || spelling.startsWith('<');
  const isOwnToo = (other: string): boolean => {
    const { files, certain } = index.resolver.resolve(from, other);
    return other.startsWith('"') && certain && targets.length === 1 && files[0] === targets[0];
  };
  return (
    spelling.startsWith('<') &&
    index
      .outline(from)
      .includes.some((other) => includeKey(other) === includeKey(spelling) && isOwnToo(other))
  );
}

function wordsOf(text: string): string[] {
  return text
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .filter(Boolean);
}

const MAX_WORDS = 5;
const SAMPLE = 32;

/** The word that most of a library's guards start with. Its stale includes of itself are no outside headers. */
function ownWordOf(index: ProjectIndex): string | undefined {
  const guards = sampleOf(index.headers, SAMPLE).flatMap((file) => index.outline(file).guard?.name ?? []);
  const [word, users = []] =
    best(
      groupBy(guards, (name) => wordsOf(name)[0]),
      ([, { length }]) => length,
    ) ?? [];
  return users.length > Math.max(SAMPLE / 4, guards.length / 2) ? word : undefined;
}

export function outsideOwnerFinder(index: ProjectIndex): (name: string) => OutsideOwner | undefined {
  const ownWord = once(() => ownWordOf(index));
  const outsideIncludes = memoize((key: string) => {
    const inclusions = index.store
      .lookUp('include', key)
      .filter(({ file, entry }) => leadsOutside(index, file, entry))
      .map(({ file, entry }) => ({ from: file, spelling: entry, certain: true }));
    return groupBy(inclusions, ({ spelling }) => spelling);
  });
  return memoize((name: string) => {
    const words = wordsOf(name.replace(/_INCLUDED?_*$/i, ''));
    const extension = words.pop() ?? '';
    if (!/^h(h|pp|xx)?$/.test(extension)) return undefined;
    for (let split = Math.max(words.length - MAX_WORDS, 0); split < words.length; split++) {
      const [before, stem] = [words.slice(0, split), words.slice(split)];
      for (const key of new Set(['_', '-'].map((joint) => `${stem.join(joint)}.${extension}`))) {
        for (const [spelling, inclusions] of outsideIncludes(key)) {
          const folders = wordsOf(folderOf(spelling.slice(1)));
          const isExact = `_${folders.join('_')}`.endsWith(before.map((word) => `_${word}`).join(''));
          const header = spelling + (spelling.startsWith('<') ? '>' : '"');
          if (isExact || (before[0] === folders[0] && before[0] !== ownWord()))
            return { header, isExact, inclusions };
        }
      }
    }
    return undefined;
  });
}

export function placesIncluding({ header, inclusions }: OutsideOwner): Place[] {
  return inclusions
    .slice(0, 1)
    .map(({ from, spelling }) => ({ file: from, at: spelling, message: `includes ${header}` }));
}
