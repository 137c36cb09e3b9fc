/** How a header is included: what the clues to its purpose are read from. */
import { once } from '../../collections.js';
import { protectionOf } from '../../header/outline.js';
import type { ProjectFile } from '../../tree/file.js';
import { mentionsReadAnew, readAnew } from '../includes/closure.js';
import type { Inclusion, SpecialInclusion } from '../includes/graph.js';
import type { Evidence, Place } from '../place.js';
import type { ProjectIndex } from '../project-index.js';

/** A header in its surroundings. */
export interface Usage {
  index: ProjectIndex;
  file: ProjectFile;
  /** The files that pass a second inclusion on to the header. */
  relays: ProjectFile[];
  /** Special inclusions of the header or a relay; `sure` when they cannot mean another file. */
  inclusions: (SpecialInclusion & { sure: boolean })[];
  /** The first of some macros that the header uses, directly or in what it reads anew. */
  firstUsed(macros: string[] | undefined): string | undefined;
}

export type Clue = (usage: Usage) => Evidence | undefined;

export function usageOf(index: ProjectIndex, file: ProjectFile): Usage {
  const { graph } = index;
  const chain = new Set([file]);
  for (const each of chain) {
    for (const { from, certain } of graph.inclusionsOf(each)) {
      if (certain && protectionOf(index.outline(from)) === 'none') chain.add(from);
    }
  }
  // Namesakes that are all included as <asm/table.h> are all used that way.
  const inclusions = [...chain]
    .flatMap((each) => graph.specialInclusionsOf(each))
    .map((inclusion) => ({ sure: inclusion.certain || inclusion.spelling.includes('/'), ...inclusion }));
  const used = once(() => {
    const macros = new Set(
      inclusions.flatMap(({ setting: { preset = [], changed = [], bracketed = [] } }) => [
        ...preset,
        ...changed,
        ...bracketed.map(([name]) => name),
      ]),
    );
    return new Set(
      [...readAnew(index, file)].flatMap((each) =>
        mentionsReadAnew(index, each, macros).map(({ word }) => word),
      ),
    );
  });
  return {
    index,
    file,
    relays: [...chain].slice(1),
    inclusions,
    firstUsed: (macros) => macros?.find((macro) => used().has(macro)),
  };
}

/** Those of the header, and of its relays. */
export function inclusionsOfAll({ index, file, relays }: Usage): Inclusion[] {
  return [file, ...relays].flatMap((each) => index.graph.inclusionsOf(each));
}

export function here(file: ProjectFile, reason: string, at?: Place['at']): Evidence {
  return { reason, places: [{ file, at, message: 'in this header' }] };
}

export function seenAt(
  { from, setting }: SpecialInclusion,
  reason: string,
  message = 'included here',
): Evidence {
  return { reason, places: [{ file: from, at: setting.at, message }] };
}

export function firstEvidence(clues: Clue[], usage: Usage): Evidence | undefined {
  for (const clue of clues) {
    const evidence = clue(usage);
    if (evidence) return evidence;
  }
  return undefined;
}
