/** Finds the pattern, prefix and roots that give most of some guards their names. */
import { append, best, groupBy } from '../collections.js';
import { below, fileName, folderOf } from '../paths.js';
import { satisfiesPolicy, type Naming } from '../policy/naming.js';
import { shapesOf } from '../policy/shapes.js';
import type { Spelling } from '../policy/spelling.js';

export interface NamedGuard {
  path: string;
  guard: string;
}

export interface NameScheme {
  pattern: string;
  prefix: string;
  spelling: Spelling;
  roots: string[];
  /** How many of the guards it gives. */
  fits: number;
}

type Candidate = Pick<NameScheme, 'pattern' | 'prefix' | 'spelling'>;

/** A guard's folders, the innermost first, each with whether the name fits when that is the root. */
type Trial = [folder: string, fits: boolean][];

const MAX_CANDIDATES = 8;
const MAX_ROOTS = 8;
const MAX_ROOT_CHOICES = 24;
/** So that `{NAME}` beats `{PATH}` with every folder as a root. */
const COST_OF_ROOT = 0.6;
/** One guard that fits by chance does not make a root of every folder of some name. */
const COST_OF_WILDCARD = 1.5;
/** One guard that stutters is a slip, and no reason to write the prefix as literal text. */
const COST_OF_LITERAL = 1.5;

function isLiteral(pattern: string): boolean {
  return !pattern.startsWith('{');
}

function candidatesFor(guards: NamedGuard[]): Candidate[] {
  const keyOf = ({ prefix, pattern }: Pick<Candidate, 'prefix' | 'pattern'>): string =>
    `${prefix} ${pattern}`;
  const shapes = guards.flatMap(({ path, guard }) =>
    [...groupBy(shapesOf(path, guard), keyOf).values()].flatMap((same) => same.slice(0, 1)),
  );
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

function trialOf(candidate: Candidate, { path, guard }: NamedGuard): Trial {
  const trial: Trial = [];
  for (let folder = folderOf(path); ; folder = folderOf(folder)) {
    const naming: Naming = { ...candidate, policy: 'path', rootOf: () => '' };
    trial.push([folder, satisfiesPolicy(naming, guard, below(folder, path))]);
    if (!folder) return trial;
  }
}

function anywhere(folder: string): string {
  return `**/${fileName(folder)}`;
}

function countFits(trials: Trial[], roots: string[]): number {
  const isRoot = ([folder]: Trial[number]): boolean =>
    !folder || roots.includes(folder) || roots.includes(anywhere(folder));
  return trials.filter((trial) => trial.find(isRoot)?.[1]).length;
}

/** Adds, one at a time, the root that helps most. */
function withRoots(candidate: Candidate, guards: NamedGuard[]): NameScheme {
  const trials = guards.map((guard) => trialOf(candidate, guard));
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
  const scheme: NameScheme = { ...candidate, roots: [], fits: countFits(trials, []) };
  while (scheme.roots.length < MAX_ROOTS) {
    const score = (root: string): number => countFits(trials, [...scheme.roots, root]);
    const root = best(choices, (each) => score(each) - (each.startsWith('**') ? COST_OF_WILDCARD : 0));
    if (root === undefined || score(root) - scheme.fits < Math.max(1, guards.length / 200)) break;
    scheme.fits = score(root);
    scheme.roots.push(root);
  }
  scheme.roots.sort();
  return scheme;
}

/** Among equal explanations, the one that spells the whole path still gives distinct names when the tree grows. */
function costOf(pattern: string): number {
  const literal = isLiteral(pattern) ? COST_OF_LITERAL : 0;
  if (pattern.includes(':1}')) return literal + 2.2 * COST_OF_ROOT;
  return literal + (/\{(path|dir)/i.test(pattern) ? 0 : 1.2 * COST_OF_ROOT);
}

export function inferNames(guards: NamedGuard[]): NameScheme | undefined {
  const schemes = candidatesFor(guards).map((candidate) => withRoots(candidate, guards));
  // A prefix that merely repeats a folder's name loses a tie.
  const winner = best(
    schemes,
    ({ fits, roots, prefix, pattern }) =>
      fits - COST_OF_ROOT * roots.length - costOf(pattern) - prefix.length / 1000,
  );
  return winner?.fits ? winner : undefined;
}
