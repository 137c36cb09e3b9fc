/** Decides whether a header without protection needs none, from what it says and how it is used. */
import type { ProjectFile } from '../../tree/file.js';
import type { Evidence } from '../place.js';
import type { ProjectIndex } from '../project-index.js';
import { STRONG_CLUES } from './strong-clues.js';
import { usageOf, type Clue, type Usage } from './usage.js';
import { BLIND_SPOTS, WEAK_CLUES } from './weak-clues.js';

/** Each reason completes "the header ...". */
export interface Purpose {
  exempt?: string;
  /** Weak evidence of multi-inclusion. The header is reported, but not fixed. */
  doubt?: Evidence;
}

/** What the header itself, or the configuration, says. It needs no other file. */
function declaredPurpose(index: ProjectIndex, file: ProjectFile): string | undefined {
  const { intent, multiInclude, generated, optedOut } = index.outline(file);
  if (file.settings.isMultiInclude(file.path)) return 'is listed under multiInclude';
  if (multiInclude) return 'says in a comment that it is included many times';
  if (generated) return 'is generated';
  if (/(^|\/)preprocessed\//.test(file.path)) return "is a preprocessor's output, to judge by its folder";
  if (optedOut) return "opts out with another linter's comment";
  const isExcused =
    intent &&
    intent.kind !== 'doubtful' &&
    !(file.settings.strict && ['forwarding', 'self-protecting'].includes(intent.kind));
  return isExcused ? intent.reason : undefined;
}

export function findPurpose(index: ProjectIndex, file: ProjectFile): Purpose {
  const declared = declaredPurpose(index, file);
  if (declared) return { exempt: declared };
  const usage = usageOf(index, file);
  const strong = firstEvidence(STRONG_CLUES, usage);
  if (strong) return { exempt: strong.reason };
  const { intent } = index.outline(file);
  return {
    doubt:
      intent?.kind === 'doubtful'
        ? { reason: intent.reason, places: [] }
        : firstEvidence([...WEAK_CLUES, ...BLIND_SPOTS], usage),
  };
}

/** Evidence that a header that has a guard, working or not, is meant to be read more than once. */
export function findRereading(
  index: ProjectIndex,
  file: ProjectFile,
  strength: 'strong' | 'any',
): Evidence | undefined {
  if (index.outline(file).multiInclude ?? file.settings.isMultiInclude(file.path))
    return { reason: 'is declared multi-include', places: [] };
  return firstEvidence(
    strength === 'strong' ? STRONG_CLUES : [...STRONG_CLUES, ...WEAK_CLUES],
    usageOf(index, file),
  );
}

function firstEvidence(clues: Clue[], usage: Usage): Evidence | undefined {
  for (const clue of clues) {
    const evidence = clue(usage);
    if (evidence) return evidence;
  }
  return undefined;
}
