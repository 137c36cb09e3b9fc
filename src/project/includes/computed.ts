/** What an `#include MACRO` may choose. */
import { splitName } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';

/** Nothing includes it by name but a file that also has a computed include, and the project's own code has one. */
export function mayBeChosenByMacro(index: ProjectIndex, file: ProjectFile): boolean {
  const inclusions = index.graph.inclusionsOf(file).filter(({ certain }) => certain);
  if (inclusions.length) return inclusions.every(({ from }) => index.outline(from).computed !== undefined);
  return index.surroundings.hasComputedInclude();
}

/** Some include may mean any file, and nothing shows that this source is compiled by itself. */
export function mayBeIncludedSource({ store, surroundings }: ProjectIndex, source: ProjectFile): boolean {
  if (!surroundings.openInclude() || store.ask(source, 'definesMain')) return false;
  const { stem } = splitName(source.path);
  return !store.filesWith('isBuildFile').some((file) => store.ask(file, 'hasWord', stem));
}

/** A macro that a command sets to its own source's name is for messages, unless an include may expand it. */
export function mayIncludeItself(index: ProjectIndex, source: ProjectFile, macro: string): boolean {
  return index.outline(source).computed !== undefined || index.surroundings.includedMacros().has(macro);
}
