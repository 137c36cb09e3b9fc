/** Is the new name free? The judge has made sure that the tree does not have it; these ask about what lies outside. */
import { placesIncluding } from '../../project/collisions/outside-names.js';
import { standardOwnerOf } from '../../project/collisions/standard-names.js';
import type { Evidence } from '../../project/place.js';
import type { Project } from '../../project/project.js';
import type { Hold } from './proposal.js';

/** Tables of keys and of registers have one name for each letter, often by pasting, where no search finds it. */
const NAMED_BY_LETTER = /^(KEY|REG)_H$/;

export function whyTakenOutside(project: Project, name: string): Evidence | undefined {
  if (NAMED_BY_LETTER.test(name))
    return { reason: `${name} is also the usual name of the key or register H`, places: [] };
  const standard = standardOwnerOf(name);
  if (standard) return { reason: `<${standard.header}> defines ${name}`, places: [] };
  const owner = project.outsideOwnerOf(name);
  return (
    owner && {
      reason: `${name} is what ${owner.header} would call its own guard`,
      places: placesIncluding(owner),
    }
  );
}

export const isTakenOutside: Hold = ({ project, name }) =>
  name === undefined ? undefined : whyTakenOutside(project, name);
