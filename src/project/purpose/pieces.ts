/** The first and last pieces of a header that a script pastes together. */
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';

/** The scripts that read or copy the text of a file which nothing includes. */
function pastersOf(index: ProjectIndex, file: ProjectFile): ProjectFile[] {
  const readers = index.graph.inclusionsOf(file).length ? [] : index.readersOf(file);
  return readers
    .filter(({ handling }) => handling === 'read' || handling === 'copied')
    .map(({ from }) => from);
}

/** One script reads both a file that leaves a conditional open and one that closes it. */
export function isPastedPiece(index: ProjectIndex, file: ProjectFile): boolean {
  if (!index.outline(file).unpaired) return false;
  const closes = (each: ProjectFile): boolean => index.outline(each).unpaired?.name === 'endif';
  const scripts = pastersOf(index, file);
  const isPartner = (other: ProjectFile): boolean =>
    closes(other) !== closes(file) && pastersOf(index, other).some((script) => scripts.includes(script));
  return scripts.length > 0 && index.store.filesWith('unpaired').some(isPartner);
}
