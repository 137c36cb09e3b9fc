/** A plan as verifying sees it: fixes that are kept or taken back, each as a whole. */
import { groupBy } from '../../collections.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Edits } from '../../tree/shelf.js';
import type { Plan, Step } from '../plan.js';

/** All steps on one header, with the edits that follow them in other files. */
export interface Fix {
  header: ProjectFile;
  steps: number;
  /** Every name of each file that it edits. */
  paths: string[];
  /** It is meant to change what the compiler sees: it drops repeats, or reveals what was skipped. */
  reshapes: boolean;
  /** For a held fix, the files that a proof has to cover: the header, and those that the holds point at. */
  doubts: ProjectFile[];
}

export interface Candidate {
  plan: Plan;
  edits: Edits;
  /** A fix comes after those that it had to wait for. */
  fixes: Fix[];
  /** The same, planned again with only some of the fixes. */
  only(fixes: Fix[]): Promise<Candidate>;
}

/** How a candidate failed. */
export interface Failure {
  reason: string;
  /** Whether a fix could have to do with it. */
  involves(fix: Fix): boolean;
  /** Puts the same question, and no other, to another candidate. */
  recursIn(candidate: Candidate): Promise<Failure | undefined>;
}

export interface Judge {
  /** Looks at the tree before any edit. */
  start(first: Candidate): Promise<void>;
  test(candidate: Candidate): Promise<Failure | undefined>;
  /** Whether passing says anything about a file. */
  covers(path: string): boolean;
}

export const NO_EDITS: Edits = new Map();

const COLLISIONS = new Set(['duplicate-guard', 'guard-clash']);

function reshapes({ verdict: { rule, problem } }: Step): boolean {
  return rule === 'missing-guard' || rule === 'broken-guard' || problem.fix?.type === 'widen';
}

export function fixesOf({ steps, found, project: { store } }: Plan): Fix[] {
  // Whichever rule's fix comes first ends a collision.
  const colliding = new Set(found.filter(({ rule }) => COLLISIONS.has(rule)).map(({ file }) => file));
  const byLastStep = [...groupBy(steps.toReversed(), ({ verdict }) => verdict.file)].reverse();
  return byLastStep.map(([header, own]) => {
    const edited = new Set(own.flatMap(({ edits }) => [...edits.keys()]));
    return {
      header,
      steps: own.length,
      paths: [...edited].flatMap((file) => store.namesOf(file)).map(({ path }) => path),
      reshapes: colliding.has(header) || own.some(reshapes),
      doubts: own
        .flatMap(({ verdict: { doubts } }) => (doubts ? [header, ...doubts] : []))
        // No unit reads the database, but its commands are what is run.
        .filter(({ path }) => !store.tree.databases.includes(path)),
    };
  });
}
