/** Which header outside the tree would call itself by a name. Nothing here looks at what is installed. */
import { best, groupBy, memoize, once, sampleOf } from '../../collections.js';
import { folderOf } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import { leadsOutside } from '../includes/outside.js';
import type { Place } from '../place.js';
import type { ProjectIndex } from '../project-index.js';

export interface OutsideOwner {
  /** As it is included, with its brackets: `<zlib.h>`. */
  header: string;
  /** The name is the header's path, or the end of it. Otherwise it only starts with the library and ends with the file. */
  isExact: boolean;
  /** The first file that includes it. */
  from: ProjectFile;
  spelling: string;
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
export function ownWordOf(index: ProjectIndex): string | undefined {
  const guards = sampleOf(index.store.filesWith('guard'), SAMPLE).flatMap(
    (file) => index.outline(file).guard?.name ?? [],
  );
  const [word, users = []] =
    best(
      groupBy(guards, (name) => wordsOf(name)[0]),
      ([, { length }]) => length,
    ) ?? [];
  return users.length > Math.max(SAMPLE / 4, guards.length / 2) ? word : undefined;
}

export function outsideOwnerFinder(
  index: ProjectIndex,
  ownWord: () => string | undefined,
): (name: string) => OutsideOwner | undefined {
  /** Thousands of names end in `TYPES_H`, and thousands of files include a header of that name. */
  const includesNamed = memoize((key: string) =>
    [...index.graph.includesOfName(key)].map(([spelling, users]) => {
      const folders = wordsOf(folderOf(spelling.slice(1)));
      const firstOutside = once(() => users.find((file) => leadsOutside(index, file, spelling)));
      return { spelling, library: folders[0], path: `_${folders.join('_')}`, firstOutside };
    }),
  );
  return memoize((name: string) => {
    const words = wordsOf(name.replace(/_INCLUDED?_*$/i, ''));
    const extension = words.pop() ?? '';
    if (!/^h(h|pp|xx)?$/.test(extension)) return undefined;
    for (let split = Math.max(words.length - MAX_WORDS, 0); split < words.length; split++) {
      const [before, stem] = [words.slice(0, split), words.slice(split)];
      const tail = before.map((word) => `_${word}`).join('');
      for (const key of new Set(['_', '-'].map((joint) => `${stem.join(joint)}.${extension}`))) {
        // Most keys are nobody's, and not worth remembering.
        if (!index.store.mayHave('include', key)) continue;
        for (const { spelling, library, path, firstOutside } of includesNamed(key)) {
          const isExact = path.endsWith(tail);
          if (!isExact && (before[0] !== library || before[0] === ownWord())) continue;
          const from = firstOutside();
          if (from)
            return {
              header: spelling + (spelling.startsWith('<') ? '>' : '"'),
              isExact,
              from,
              spelling,
            };
        }
      }
    }
    return undefined;
  });
}

/** `LINUX_` or `_UAPI_LINUX_`. */
const PREFIX_WORDS = 2;

/**
 * A header that was copied out of a library keeps the library's guard, and its includes of the rest. This gives
 * such an include, where nothing else explains the guard's prefix: neither the path, nor the project's habit.
 */
export function copiedLibraryFinder(
  index: ProjectIndex,
  ownWord: () => string | undefined,
): (file: ProjectFile) => string | undefined {
  return (file) => {
    const { guard, includes } = index.outline(file);
    const prefix = wordsOf(guard?.name ?? '').slice(0, PREFIX_WORDS);
    return includes.find((spelling) => {
      const library = /^<(\w+)\//.exec(spelling)?.[1]?.toLowerCase() ?? '';
      const isBorrowed = prefix.includes(library) && !file.path.toLowerCase().includes(library);
      return isBorrowed && library !== ownWord() && leadsOutside(index, file, spelling);
    });
  };
}

export function placesIncluding({ header, from, spelling }: OutsideOwner): Place[] {
  return [{ file: from, at: spelling, message: `includes ${header}` }];
}
