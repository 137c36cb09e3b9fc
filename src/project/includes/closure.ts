/** What some files include, directly or not. */
import type { Mention } from '../../header/mentions.js';
import { protectionOf, unconditionalPragma, workingGuard } from '../../header/outline.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Evidence } from '../place.js';
import type { ProjectIndex } from '../project-index.js';
import { mayBeReentered, passesOn } from './twice.js';

/** The files themselves, then all below them that `follows` lets the search enter. Ambiguous includes count. */
export function closureOf(
  index: ProjectIndex,
  files: Iterable<ProjectFile>,
  follows: (file: ProjectFile) => boolean = () => true,
): Set<ProjectFile> {
  const reached = new Set(files);
  for (const file of reached)
    for (const target of index.includedBy(file)) if (follows(target)) reached.add(target);
  return reached;
}

/** A template often guards only its first part, which all its instances share. */
function isOpen(index: ProjectIndex, file: ProjectFile): boolean {
  const outline = index.outline(file);
  const guard = workingGuard(outline);
  if (protectionOf(outline) === 'none') return true;
  if (!guard || unconditionalPragma(outline)) return false;
  return guard.outside?.anything !== undefined || index.undefinersOf(guard.name).length > 0;
}

/** The header, and what each inclusion of it reads anew. */
export function readAnew(index: ProjectIndex, file: ProjectFile): Set<ProjectFile> {
  const reached = new Set([file]);
  for (const each of reached) {
    for (const spelling of index.outline(each).includes) {
      if (!passesOn(index, each, spelling)) continue;
      const { files, certain } = index.resolver.resolve(each, spelling);
      const [target] = files;
      if (certain && target && index.store.isReadable(target) && isOpen(index, target)) reached.add(target);
    }
  }
  return reached;
}

/** The mentions of some macros that a second reading of a file comes to again. */
export function mentionsReadAnew(
  index: ProjectIndex,
  file: ProjectFile,
  macros: Iterable<string>,
): Mention[] {
  const mentions = index.mentionsIn(file, macros);
  const guard = workingGuard(index.outline(file));
  if (!guard || mayBeReentered(index, guard)) return mentions;
  return mentions.filter(
    ({ offset }) => offset < guard.open.start || offset > (guard.close?.end ?? Infinity),
  );
}

const MAX_CYCLE_SEARCH = 2000;

/** The include with which a file comes back to itself. A search that ends early counts as a find. */
export function cycleThrough(index: ProjectIndex, file: ProjectFile): Evidence | undefined {
  const reached = new Set(index.includedBy(file));
  for (const each of reached) {
    const isEndless = reached.size > MAX_CYCLE_SEARCH;
    if (each === file || isEndless) {
      const reason = isEndless ? 'includes too much to rule out a cycle' : 'is part of an include cycle';
      return {
        reason,
        places: [{ file, at: index.outline(file).includes[0], message: 'its includes start here' }],
      };
    }
    for (const target of index.includedBy(each)) reached.add(target);
  }
  return undefined;
}
