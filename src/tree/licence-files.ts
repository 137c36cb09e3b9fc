/** Which folder a licence file is about. */
import { groupBy, once } from '../collections.js';
import { fileName, folderOf, isWithin } from '../paths.js';

const PLAIN =
  /^((?:MIT[-_]|BSD[-_])?LICEN[SC]E|COPYING|COPYRIGHT|Licen[sc]e|licen[sc]e)([-_][\w.-]+|\.(txt|TXT|md|rst|MIT|BSD))?$/;
/** As `LICENSE.zlib`. */
const NAMED = /^(?:LICEN[SC]E|COPYING)\.([\w-]{4,})$/;
/** In small letters, anything longer is likelier a script or a banner. */
const NOTICE = /^[Cc]opy(right|ing)(\.(txt|md|rst))?$/;

export function isLicenceFile(name: string): boolean {
  return PLAIN.test(name) || NAMED.test(name) || NOTICE.test(name);
}

/**
 * The path of each folder's licence. One that is named after folders below it is theirs. At the top, a named one is
 * about some bundled code, and never about the project.
 */
export function licencesByFolder(files: string[], folders: Iterable<string>): Map<string, string> {
  const byName = once(() => groupBy(folders, (folder) => fileName(folder).toLowerCase()));
  const foldersOf = (file: string): string[] => {
    const home = folderOf(file);
    const name = NAMED.exec(fileName(file))?.[1]?.toLowerCase();
    if (!name) return [home];
    const named = (byName().get(name) ?? []).filter((folder) => isWithin(home, folder));
    return named.length || !home ? named : [home];
  };
  const licences = new Map<string, string>();
  const rankOf = (file: string): number => Number(NOTICE.test(fileName(file)));
  for (const file of files.toSorted((one, other) => rankOf(one) - rankOf(other)))
    for (const folder of foldersOf(file)) if (!licences.has(folder)) licences.set(folder, file);
  return licences;
}
