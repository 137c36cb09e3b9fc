/** Whether the code in a folder knows the project around it. */
import { groupBy, sampleOf } from '../../collections.js';
import { isCustomaryFolder } from '../../config/customary-folders.js';
import type { Spelling } from '../../header/includes.js';
import { fileName, folderOf, isWithin, splitName } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import { programsFolderOf } from '../includes/confinement.js';
import type { Inclusion } from '../includes/graph.js';
import type { ProjectIndex } from '../project-index.js';
import { SAMPLE } from './signatures.js';

/** A copy is often patched in a few places, to use the project's settings or its allocator. */
const PATCHED_SHARE = 1 / 10;
/** Where so many headers take one and the same from the project, it was put into each of a library's. */
const PATCHED_THROUGHOUT = 10;
/** So many files that include the project's are more than a patch. */
const CLIENT = { count: 3, share: 1 / 4 };

/** A file's includes that certainly mean the project's own code outside a folder. */
export function includesRest(index: ProjectIndex, folder: string, file: ProjectFile): Spelling[] {
  // The headers of `Kit.framework` include each other as `<Kit/part.h>`.
  const own = folder.endsWith('.framework') ? `<${splitName(folder).stem}/` : undefined;
  return index.outline(file).includes.filter((spelling) => {
    if (own && spelling.startsWith(own)) return false;
    const { files, certain } = index.resolver.resolve(file, spelling);
    const [target] = files;
    if (!certain || !target || target.vendored || isWithin(folder, target.path)) return false;
    return !target.folder.split('/').some(isCustomaryFolder);
  });
}

function keepsTo(index: ProjectIndex, folder: string, files: ProjectFile[]): boolean {
  const sample = sampleOf(files, SAMPLE);
  let patched = 0;
  return !sample.some(
    (file) => includesRest(index, folder, file).length && ++patched > sample.length * PATCHED_SHARE,
  );
}

/** Hardly any of its files includes the project's. */
export function standsAlone(index: ProjectIndex, folder: string): boolean {
  const code = index.codeIn(folder);
  if (!keepsTo(index, folder, code)) return false;
  // A large library in one subfolder must not outvote the project's few files beside it.
  return [...groupBy(code, (file) => file.folder).values()].every((part) => keepsTo(index, folder, part));
}

/** Headers that are kept apart from their sources seem to stand alone, whoever's they are. */
export function isApartFromSources(folder: string): boolean {
  return /(^|\/)inc(lude)?$/i.test(folder);
}

/** A library stands alone there, and its tools and examples include it, whoever signs those. */
export function isMainFolder(folder: string): boolean {
  return /^(src|sources?)$/i.test(folder);
}

/** Its guards start with a word that many of the project's do, so a contributor wrote it for the project. */
export function bearsOurName(index: ProjectIndex, own: ProjectFile[], others: ProjectFile[]): boolean {
  const firstWords = (files: ProjectFile[]): string[] =>
    sampleOf(files, 4 * SAMPLE).flatMap(
      (file) => /^_*([A-Za-z\d]+)_+[A-Za-z\d]+_/.exec(index.outline(file).guard?.name ?? '')?.[1] ?? [],
    );
  const [theirs, ours] = [firstWords(own), firstWords(others)];
  const isOurs = (word: string): boolean => ours.filter((each) => each === word).length * 5 > ours.length;
  return theirs.filter(isOurs).length * 2 > theirs.length;
}

function hasUser(index: ProjectIndex, folder: string, counts: (user: ProjectFile) => boolean): boolean {
  const isUse = ({ from, certain }: Inclusion): boolean =>
    certain && !isWithin(folder, from.path) && counts(from);
  return index.headersIn(folder).some((header) => index.graph.inclusionsOf(header).some(isUse));
}

export function isUsedOutside(index: ProjectIndex, folder: string): boolean {
  return hasUser(index, folder, () => true);
}

/** It is no program itself, and code outside includes it that is no test or example. */
export function servesProgram(index: ProjectIndex, folder: string): boolean {
  const isMain = (file: ProjectFile): boolean =>
    file.folder === folder && splitName(file.path).stem === 'main';
  return !index.codeIn(folder).some(isMain) && hasUser(index, folder, (user) => !programsFolderOf(user));
}

/**
 * The project uses a bundled library, which knows nothing of it. It is the other way round for adapters, whose
 * headers include the project's, and for tests, plugins and packages, which nothing includes.
 */
export function buildsOnRest(index: ProjectIndex, folder: string): boolean {
  // A bare name such as "config.h" may be the library's own, which its build makes.
  const usedBy = (file: ProjectFile): Spelling[] =>
    includesRest(index, folder, file).filter((spelling) => spelling.includes('/'));
  const isUser = (file: ProjectFile): boolean => usedBy(file).length > 0;
  const headers = sampleOf(index.headersIn(folder), SAMPLE);
  const isPatched =
    headers.length >= PATCHED_THROUGHOUT && new Set(headers.flatMap(usedBy).map(fileName)).size === 1;
  if (!isPatched && headers.filter(isUser).length * 2 > headers.length) return true;
  const code = sampleOf(index.codeIn(folder), 2 * SAMPLE);
  const { length } = code.filter(isUser);
  return length >= CLIENT.count && length >= CLIENT.share * code.length && !isUsedOutside(index, folder);
}

/** It stands alone, and the project includes it. */
export function isIsland(index: ProjectIndex, folder: string): boolean {
  const headers = index.headersIn(folder);
  const above = folderOf(folder);
  // `include/kit`, with nothing beside it, is as much the public interface as `include` is.
  const isInterface =
    isApartFromSources(folder) ||
    (isApartFromSources(above) && index.headersIn(above).length === headers.length);
  return !isInterface && !isMainFolder(folder) && standsAlone(index, folder) && isUsedOutside(index, folder);
}
