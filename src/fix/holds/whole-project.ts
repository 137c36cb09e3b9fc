/** Is the whole project here? */
import type { Hold } from './proposal.js';

export const hasUnreadFile: Hold = ({ project }) => {
  const [failure] = project.store.failures;
  return failure && { reason: `${failure.path} could not be read, and may use the macro`, places: [] };
};

export const hasAbsentPart: Hold = ({ project }) => {
  const reason = project.store.tree.whyIncomplete();
  return reason === undefined ? undefined : { reason, places: [] };
};
