/** Decides whether a header without protection needs none, from what it says and how it is used. */
import type { ProjectFile } from '../../tree/file.js';
import type { Evidence } from '../place.js';
import type { ProjectIndex } from '../project-index.js';
import { isPastedPiece } from './pieces.js';
import { STRONG_CLUES } from './strong-clues.js';
import { firstEvidence } from './usage.js';

/** What the header itself, or the configuration, says. It needs no other file. */
function declaredPurpose(index: ProjectIndex, file: ProjectFile): string | undefined {
  const { intent, multiInclude, optedOut } = index.outline(file);
  const generated = index.ownership.whyGenerated(file);
  if (file.settings.isMultiInclude(file.path)) return 'is listed under multiInclude';
  if (multiInclude) return 'says in a comment that it is included many times';
  if (generated) return generated;
  if (/(^|\/)preprocessed\//.test(file.path)) return "is a preprocessor's output, to judge by its folder";
  if (optedOut) return "opts out with another linter's comment";
  const isExcused =
    intent &&
    intent.kind !== 'doubtful' &&
    !(file.settings.strict && ['forwarding', 'self-protecting'].includes(intent.kind));
  return isExcused ? intent.reason : undefined;
}

/** Why it needs no guard. Completes "the header ...". */
export function findExemption(index: ProjectIndex, file: ProjectFile): string | undefined {
  if (isPastedPiece(index, file)) return 'is a piece of a header that a script pastes together';
  return declaredPurpose(index, file) ?? firstEvidence(STRONG_CLUES, index.usageOf(file))?.reason;
}

/** Evidence that a header that has a guard, working or not, is meant to be read more than once. */
export function findRereading(index: ProjectIndex, file: ProjectFile): Evidence | undefined {
  if (index.outline(file).multiInclude ?? file.settings.isMultiInclude(file.path))
    return { reason: 'is declared multi-include', places: [] };
  return firstEvidence(STRONG_CLUES, index.usageOf(file));
}
