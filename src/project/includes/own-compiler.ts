/** A C compiler that the tree builds, and then may use on any of its headers. */
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';

/** A mere C library mostly leaves `stdarg.h` to the compiler, and a kernel has no `stdio.h` or `float.h`. */
function hasHeadersOfCompiler({ store: { tree } }: ProjectIndex): boolean {
  const folders = new Set(['stdio.h', 'float.h'].flatMap(tree.codeNamed).map(({ folder }) => folder));
  return tree.codeNamed('stdarg.h').some(({ folder }) => folders.has(folder));
}

/**
 * The source of a preprocessor that does not know `#pragma once`. Highlighters and indexers spell the directives too,
 * so the tree must also have the headers that a compiler brings.
 */
export function preprocessorWithoutPragma(index: ProjectIndex): ProjectFile | undefined {
  if (!hasHeadersOfCompiler(index)) return undefined;
  const { store } = index;
  const spells = (file: ProjectFile, word: string): boolean =>
    store.isReadable(file) && store.ask(file, 'hasWord', `"${word}"`);
  return index
    .codeIn('')
    .find(
      (file) => spells(file, 'ifndef') && !index.codeIn(file.folder).some((each) => spells(each, 'once')),
    );
}
