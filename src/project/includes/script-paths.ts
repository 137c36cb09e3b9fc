/** Which header a path in a script means. */
import { posix } from 'node:path';
import { groupBy, memoize } from '../../collections.js';
import { includeKey } from '../../header/includes.js';
import type { Entries } from '../../header/terms.js';
import { isWithin } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Found } from '../../tree/shelf.js';
import type { ProjectIndex } from '../project-index.js';

/** A path in a script starts from a folder that we do not know, so either of the two may be the longer. */
export function endsAlike(written: string, header: ProjectFile): boolean {
  const [tail, path] = [posix.normalize(`/${written}`).toLowerCase(), `/${header.path.toLowerCase()}`];
  return path.endsWith(tail) || tail.endsWith(path);
}

/** A bundled library's script means the library's own header, where that has one of the name. Else, any folder's. */
function folderMeant(index: ProjectIndex, from: ProjectFile, written: string, name: string): string {
  const namesakes = index.store.tree.codeNamed(name);
  const bundle = namesakes.length > 1 ? index.ownership.bundleOf(from)?.folder : undefined;
  const hasOwn = bundle && namesakes.some((file) => isWithin(bundle, file.path) && endsAlike(written, file));
  return hasOwn ? bundle : '';
}

/** Finds the entries under a key that mean a header. Each is resolved once, since a tree may have many boards' `config.h`. */
export function entryFinder<T extends 'reference' | 'member'>(
  index: ProjectIndex,
  topic: T,
): (header: ProjectFile, key: string) => Found<Entries[T]>[] {
  // The key differs from the header's name where a link leads to it.
  const resolvedFor = memoize((name: string) =>
    memoize((key: string) => {
      const paths = index.store.lookUp(topic, key).map((found, order) => {
        const written = found.entry.spelling.slice(1);
        const beside = index.resolver.fileAt(posix.join(found.file.folder, written));
        const folder = beside ? '' : folderMeant(index, found.file, written, name);
        return { found, order, written, beside, folder };
      });
      return groupBy(paths, ({ beside }) => beside);
    }),
  );

  return (header, key) => {
    const byTarget = resolvedFor(includeKey(header.path))(key);
    const loose = (byTarget.get(undefined) ?? []).filter(
      ({ written, folder }) => isWithin(folder, header.path) && endsAlike(written, header),
    );
    return [...(byTarget.get(header) ?? []), ...loose]
      .sort((a, b) => a.order - b.order)
      .map(({ found }) => found);
  };
}
