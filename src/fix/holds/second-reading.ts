/** Does a second reading matter? */
import { likenessToFile } from '../../header/guard-names.js';
import { protectionOf, unconditionalPragma, workingPragma } from '../../header/outline.js';
import { isIdempotent } from '../../project/includes/system-headers.js';
import type { ProjectFile } from '../../tree/file.js';
import { because, realUses, type Hold, type Proposal } from './proposal.js';

/** For a fix that stops a header from being read again. */
export const needsRereading: Hold = ({ project, file, outline }) => {
  if (protectionOf(outline) !== 'none' || outline.guard?.fault === 'junk') return undefined;
  const evidence = (outline.guard && project.rereadingOf(file)) ?? project.whyRereadingMatters(file);
  return evidence && { ...evidence, reason: `the header ${evidence.reason}` };
};

/** The `#else` of a broken guard has never been read, and the project may include the header twice by now. */
export const wakesElse: Hold = ({ outline: { guard } }) =>
  guard?.fault === 'mismatch' && guard.reentry === 'else'
    ? { reason: 'once the guard works, a second inclusion would reach its #else', places: [] }
    : undefined;

/** Reading it again changes nothing, and it does not lead back to the header. */
function isHarmlessAbove({ project, file }: Proposal, spelling: string): boolean {
  const targets = project.targetsOf(file, spelling);
  const isClosed = (target: ProjectFile): boolean => {
    const outline = project.outline(target);
    const { name = '', reentry, outside } = outline.guard ?? {};
    const isTight = !reentry && !outside && !project.undefinersOf(name).length;
    return (
      (unconditionalPragma(outline) !== undefined || (protectionOf(outline) !== 'none' && isTight)) &&
      !project.areInOneCycle(target, file)
    );
  };
  return targets.length ? targets.every(isClosed) : isIdempotent(spelling.slice(1));
}

const REENTRIES = {
  else: 'has an #else',
  condition: 'has a second condition',
  nested: 'stands inside another conditional',
  late: 'is not defined at once',
};

/** Why the guard and the pragma would not skip the same text on a second inclusion. */
export const differsFromPragma: Hold = (proposal) => {
  const {
    outline: { guard },
    file,
  } = proposal;
  if (guard?.reentry)
    return { reason: `the guard ${REENTRIES[guard.reentry]}, which the pragma cannot express`, places: [] };
  const { anything: at, hasOnlyIncludesAbove, includes = [] } = guard?.outside ?? {};
  if (hasOnlyIncludesAbove && includes.every((spelling) => isHarmlessAbove(proposal, spelling)))
    return undefined;
  return (
    at && {
      reason: 'the guard does not span the whole file',
      places: [{ file, at, message: 'this lies outside it' }],
    }
  );
};

/** Where a pragma has been in force all along, the gaps in the header's own guard made no difference. */
export const differsFromNewPragma: Hold = (proposal) => {
  const { guard } = proposal.outline;
  const wasOnce = unconditionalPragma(proposal.outline) && (guard?.reentry ?? 'late') === 'late';
  const isOwn = !guard || likenessToFile(guard.name, proposal.file.path) > 0;
  return wasOnce && isOwn ? undefined : differsFromPragma(proposal);
};

export const isUndefined: Hold = (proposal) =>
  because(
    realUses(proposal).filter(({ role }) => role === 'undefine' || role === 'pragma'),
    ({ word, file }) => `${file.path} undefines ${word}, which defeats the guard but not the pragma`,
  );

export const hasBranchPragma: Hold = ({ outline, file }) => {
  const pragma = workingPragma(outline);
  if (pragma?.applies !== 'branch') return undefined;
  return {
    reason: 'the pragma applies in one branch only',
    places: [{ file, at: pragma.at, message: 'this one' }],
  };
};
