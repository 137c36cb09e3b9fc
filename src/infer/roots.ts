/** Chooses the folders from which the paths in some guards start. Costs are counted in guards that would not fit. */
import { append, best, memoize } from '../collections.js';
import { fileName, folderOf } from '../paths.js';

/** A guard's folders, the innermost first, each with whether the name fits when that is the root. */
export type Trial = [folder: string, fits: boolean][];

export interface Rooting {
  roots: string[];
  /** How many of the guards fit with them. */
  fits: number;
  /** What they cost. */
  burden: number;
  /** Some fit from the project's top. */
  startsAtTop: boolean;
}

const MAX_ROOTS = 8;
const MAX_ROOT_CHOICES = 24;
/** So that `{NAME}` beats `{PATH}` with every folder as a root. */
export const COST_OF_ROOT = 0.6;
const USUAL_ROOT = /(^|\/)(inc|includes?|public|src|sources?|lib)$/i;
/** Of a root among folders whose guards spell their names. A few guards that leave theirs out are slips. */
const COST_OF_EXCEPTION = { least: 3.5, share: 1 / 25 };
/** One guard that fits by chance does not make a root of every folder of some name. */
const COST_OF_WILDCARD = 1.5;

function anywhere(folder: string): string {
  return `**/${fileName(folder)}`;
}

function weigh(trials: Trial[], roots: string[], costOfException: number): Rooting {
  const rootAt = memoize(
    (folder: string) => folder && [folder, anywhere(folder)].find((root) => roots.includes(root)),
  );
  const starts = new Set<string>();
  // The folders from each fitting guard up to its root.
  const passed = new Set<string>();
  let fits = 0;
  for (const trial of trials) {
    const at = trial.findIndex(([folder]) => rootAt(folder) !== undefined);
    const [start = '', isFit] = trial[at] ?? [];
    if (!isFit) continue;
    fits++;
    starts.add(start);
    for (const [folder] of trial.slice(0, at + 1)) passed.add(folder);
  }
  const exceptions = [...starts].filter(
    (start) => start && passed.has(folderOf(start)) && !USUAL_ROOT.test(start),
  );
  // The top is a root too, where guards start from it.
  const burden =
    (roots.length + Number(starts.has(''))) * COST_OF_ROOT +
    new Set(exceptions.map(rootAt)).size * costOfException;
  return { roots, fits, burden, startsAtTop: starts.has('') };
}

/** Adds, one at a time, the root that helps most. */
export function chooseRoots(trials: Trial[]): Rooting {
  const helped = new Map<string, Trial[]>();
  for (const trial of trials) {
    for (const [folder, fits] of trial) {
      if (fits && folder && !/[*?[\]{}()!\\]/.test(folder))
        for (const root of [folder, anywhere(folder)]) append(helped, root, trial);
    }
  }
  const choices = [...helped]
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, MAX_ROOT_CHOICES)
    .map(([root]) => root);
  const hopeful = trials.filter((trial) => trial.some(([, fits]) => fits));
  const costOfException = Math.max(COST_OF_EXCEPTION.least, COST_OF_EXCEPTION.share * trials.length);
  let found = weigh(hopeful, [], costOfException);
  while (found.roots.length < MAX_ROOTS) {
    const wider = best(
      choices.map((root) => weigh(hopeful, [...found.roots, root], costOfException)),
      ({ roots, fits, burden }) => fits - burden - (roots.at(-1)?.startsWith('**') ? COST_OF_WILDCARD : 0),
    );
    const gain = (wider?.fits ?? 0) - found.fits;
    // Where no guard spells a folder at the top, one that leaves out its own is no slip.
    const isApart = !found.startsAtTop && !wider?.roots.at(-1)?.includes('/');
    if (!wider || gain < Math.max(1, isApart ? 0 : trials.length / 200, wider.burden - found.burden)) break;
    found = wider;
  }
  return { ...found, roots: found.roots.sort() };
}
