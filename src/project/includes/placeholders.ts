/** The includes that stand for any header of a folder, since a build fills in the file's name. */
import { groupBy, once } from '../../collections.js';
import { fileName, folderOf, splitName } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';

export interface Placeholder {
  from: ProjectFile;
  spelling: string;
}

export function placeholderFinder(index: ProjectIndex): (header: ProjectFile) => Placeholder[] {
  const byFolderName = once(() => {
    const all = index.store
      .filesWith('placeholders')
      .flatMap((from) => (index.outline(from).placeholders ?? []).map((spelling) => ({ from, spelling })));
    return groupBy(all, ({ spelling }) => fileName(folderOf(spelling.slice(1))));
  });
  return ({ path, folder }) =>
    (byFolderName().get(fileName(folder)) ?? []).filter(({ from, spelling }) => {
      const written = folderOf(spelling.slice(1)).replace(/^(\.\.?\/)+/, '');
      return (
        `/${folder}`.endsWith(`/${written}`) &&
        splitName(spelling).extension === splitName(path).extension &&
        !index.targetsOf(from, spelling).length
      );
    });
}
