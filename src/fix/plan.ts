/** Applies fixes in memory, round after round, until nothing more changes. */
import { append } from '../collections.js';
import type { Action } from '../engine/action.js';
import { workingGuard, workingPragma, type Outline } from '../header/outline.js';
import type { Evidence } from '../project/place.js';
import { Project } from '../project/project.js';
import { sortEdits, type Edit } from '../source/edits.js';
import type { ProjectFile } from '../tree/file.js';
import type { Edits } from '../tree/shelf.js';
import type { Store } from '../tree/store.js';
import type { Answer, Change } from '../types.js';
import { describeFix, editsFor, type Verdict } from './verdict.js';

export interface PlanOptions {
  unsafe: boolean;
  /** Checks the files in a project, and judges their fixes. */
  examine(project: Project): Verdict[];
  confirm?: (change: Change, verdict: Verdict, store: Store, edits: Edits) => Promise<Answer>;
}

export interface Plan {
  /** With the edits in place. */
  project: Project;
  changes: Change[];
  /** What is left. */
  verdicts: Verdict[];
}

interface Step {
  verdict: Verdict;
  edits: Edits;
  change: Change;
}

/** A chain of renames, each waiting for the next one's name, takes a round per link. */
const MAX_ROUNDS = 100;
const MISFIRE: Evidence = {
  reason:
    'the result would not read as planned; a comment or conditional is unclosed, or an inner block would pass for the guard',
  places: [],
};

function keyOf({ file, rule }: Verdict): string {
  return `${file.id} ${rule}`;
}

export async function plan(start: Project, options: PlanOptions): Promise<Plan> {
  const planner = new Planner(options);
  const changes: Change[] = [];
  let project = start;
  for (let round = 0; ; round++) {
    const verdicts = options.examine(project).map((verdict) => planner.reconsidered(verdict));
    const steps = round < MAX_ROUNDS ? await planner.choose(project, verdicts) : [];
    if (!steps.length) return { project, changes, verdicts };
    const { store, applied } = planner.apply(project.store, steps);
    for (const { change } of applied) changes.push(change);
    project = new Project(store);
  }
}

class Planner {
  private readonly declined = new Set<string>();
  /** Per file, the rules whose fix went wrong on its present text. */
  private readonly misfired = new Map<ProjectFile, string[]>();
  private standingAnswer: Answer | undefined;

  constructor(private readonly options: PlanOptions) {}

  reconsidered(verdict: Verdict): Verdict {
    return this.misfired.get(verdict.file)?.includes(verdict.rule)
      ? { ...verdict, safety: null, hold: MISFIRE }
      : verdict;
  }

  /** One fix per file and round, since each was judged without the others. */
  async choose(project: Project, verdicts: Verdict[]): Promise<Step[]> {
    const yields = ({ problem: { fix } }: Verdict): boolean => fix?.type === 'rename' && fix.yields === true;
    const wanted = verdicts.filter(({ safety }) => safety === 'safe' || (safety && this.options.unsafe));
    const steps: Step[] = [];
    const fixed = new Set<ProjectFile>();
    const freed = new Set<string | null>();
    const taken = new Map<ProjectFile, Edit[]>();
    for (const verdict of [...wanted.filter((each) => !yields(each)), ...wanted.filter(yields)]) {
      if (this.standingAnswer === 'quit') break;
      const isLocal =
        verdict.problem.fix?.type === 'unwrap' || verdict.problem.fix?.type === 'remove-suppression';
      if ((fixed.has(verdict.file) && !isLocal) || this.declined.has(keyOf(verdict))) continue;
      const step = toStep(project, verdict);
      const collides = [...step.edits].some(([file, edits]) => overlap(taken.get(file) ?? [], edits));
      if (collides || (yields(verdict) && freed.has(step.change.oldMacro))) continue;
      if (this.options.confirm && !(await this.isConfirmed(project.store, step))) continue;
      steps.push(step);
      fixed.add(verdict.file);
      if (step.change.oldMacro !== step.change.newMacro) freed.add(step.change.oldMacro);
      for (const [file, edits] of step.edits) taken.set(file, [...(taken.get(file) ?? []), ...edits]);
    }
    return steps;
  }

  private async isConfirmed(store: Store, { change, verdict, edits }: Step): Promise<boolean> {
    const answer = this.standingAnswer ?? (await this.options.confirm?.(change, verdict, store, edits));
    if (answer === 'all' || answer === 'quit') this.standingAnswer = answer;
    if (answer === 'no') this.declined.add(keyOf(verdict));
    return answer === 'yes' || answer === 'all';
  }

  /** Scans the new text again, and takes back each fix that did not do what was planned. */
  apply(before: Store, steps: Step[]): { store: Store; applied: Step[] } {
    const edits = new Map<ProjectFile, Edit[]>();
    for (const [file, list] of steps.flatMap((step) => [...step.edits])) {
      edits.set(file, sortEdits([...(edits.get(file) ?? []), ...list]));
    }
    const store = before.edited(edits);
    const applied = steps.filter(({ verdict, change, edits: own }) => {
      const isGood =
        [...own.values()].some(({ length }) => length) &&
        isAsPlanned(verdict, change, store.outline(verdict.file));
      if (!isGood) append(this.misfired, verdict.file, verdict.rule);
      return isGood;
    });
    if (applied.length < steps.length) return this.apply(before, applied);
    for (const file of edits.keys()) this.misfired.delete(file);
    return { store, applied };
  }
}

function overlap(some: Edit[], others: Edit[]): boolean {
  return some.some((a) => others.some((b) => a.start <= b.end && b.start <= a.end));
}

function toStep(project: Project, verdict: Verdict): Step {
  const { file, rule, problem, name } = verdict;
  const edits = editsFor(project, verdict);
  const oldMacro = project.outline(file).guard?.name ?? null;
  const change = {
    rule,
    path: file.path,
    description: describeFix(verdict),
    oldMacro,
    newMacro: problem.fix?.type === 'to-pragma' ? null : (name ?? oldMacro),
    alsoEdits: [...edits.keys()].filter((other) => other !== file).map(({ path }) => path),
  };
  return { verdict, edits, change };
}

function isAsPlanned({ problem }: Verdict, { newMacro }: Change, outline: Outline): boolean {
  const guard = workingGuard(outline);
  const hasPragma = workingPragma(outline)?.applies === 'always';
  const expectations: Partial<Record<Action['type'], boolean>> = {
    'add-guard': guard?.name === newMacro && !guard.outside && !guard.reentry,
    rename: guard?.name === newMacro,
    repair: guard?.name === newMacro,
    'add-pragma': hasPragma && (guard?.name ?? null) === newMacro,
    'to-pragma': hasPragma && !outline.guard,
    'remove-pragma': !outline.pragmas && (guard?.name ?? null) === newMacro,
    widen: guard?.name === newMacro,
    'set-comment': guard?.name === newMacro,
  };
  return expectations[(problem.fix as Action).type] ?? true;
}
