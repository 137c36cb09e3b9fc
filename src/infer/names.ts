/** Finds the pattern, prefix and roots that give most of some guards their names. */
import { best, groupBy } from '../collections.js';
import { below, folderOf } from '../paths.js';
import { satisfiesPolicy, type Naming } from '../policy/naming.js';
import { shapesOf } from '../policy/shapes.js';
import type { Spelling } from '../policy/spelling.js';
import { chooseRoots, COST_OF_ROOT, type Rooting, type Trial } from './roots.js';

export interface NamedGuard {
  path: string;
  guard: string;
}

export interface NameScheme extends Rooting {
  pattern: string;
  prefix: string;
  spelling: Spelling;
}

type Candidate = Pick<NameScheme, 'pattern' | 'prefix' | 'spelling'>;

const MAX_CANDIDATES = 8;
/** One guard that stutters is a slip, and no reason to write the prefix as literal text. */
const COST_OF_LITERAL = 1.5;

function isLiteral(pattern: string): boolean {
  return !pattern.startsWith('{');
}

function candidatesFor(guards: NamedGuard[]): Candidate[] {
  const keyOf = ({ prefix, pattern }: Pick<Candidate, 'prefix' | 'pattern'>): string =>
    `${prefix} ${pattern}`;
  const shapes = guards.flatMap(({ path, guard }) => {
    // Only a preset can set another spelling.
    const standard = shapesOf(path, guard).filter(({ spelling }) => !spelling);
    return [...groupBy(standard, keyOf).values()].flatMap((same) => same.slice(0, 1));
  });
  const commonest = [...groupBy(shapes, keyOf).values()]
    .sort((a, b) => b.length - a.length)
    .flatMap((same) => same.slice(0, 1));
  // Only the guards that double their prefix suggest it as literal text, but it may fit all.
  const literal = commonest.slice(MAX_CANDIDATES).filter(({ pattern }) => isLiteral(pattern));
  const candidates = [...commonest.slice(0, MAX_CANDIDATES), ...literal.slice(0, 1)].map(
    ({ prefix, pattern }): Candidate => ({ prefix, pattern, spelling: 'standard' }),
  );
  candidates.push({ pattern: '{PATH}_', prefix: '', spelling: 'ros2' });
  // That spelling lets a trailing underscore pass, so it would win wherever a few guards have one by a slip.
  if (guards.some(({ guard }) => guard.startsWith('LLVM_')))
    candidates.push({ pattern: '{PATH}', prefix: '', spelling: 'llvm' });
  return candidates;
}

function trialOf(naming: Naming, { path, guard }: NamedGuard): Trial {
  const trial: Trial = [];
  for (let folder = folderOf(path); ; folder = folderOf(folder)) {
    trial.push([folder, satisfiesPolicy(naming, guard, below(folder, path))]);
    if (!folder) return trial;
  }
}

/** Among equal explanations, the one that spells the whole path still gives distinct names when the tree grows. */
function costOf(pattern: string): number {
  const literal = isLiteral(pattern) ? COST_OF_LITERAL : 0;
  if (pattern.includes(':1}')) return literal + 1.2 * COST_OF_ROOT;
  // With one folder to a path, the preset for ROS 2 gives the same names.
  if (pattern.includes('}__{')) return literal + 0.1 * COST_OF_ROOT;
  return literal + (/\{(path|dir)/i.test(pattern) ? 0 : 0.2 * COST_OF_ROOT);
}

export function inferNames(guards: NamedGuard[]): NameScheme | undefined {
  const schemes = candidatesFor(guards).map((candidate): NameScheme => {
    const naming: Naming = { ...candidate, policy: 'path', rootOf: () => '' };
    return { ...candidate, ...chooseRoots(guards.map((guard) => trialOf(naming, guard))) };
  });
  // A prefix that merely repeats a folder's name loses a tie.
  const winner = best(
    schemes,
    ({ fits, burden, prefix, pattern }) => fits - burden - costOf(pattern) - prefix.length / 1000,
  );
  return winner?.fits ? winner : undefined;
}
