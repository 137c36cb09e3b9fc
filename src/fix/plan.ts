/** Applies fixes in memory, round after round, until nothing more changes. */
import { append, once } from '../collections.js';
import type { Action } from '../engine/action.js';
import { holdsUuid } from '../header/guard-names.js';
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
  /** What there was before any fix. */
  found: Verdict[];
  /** One for each change. */
  steps: Step[];
}

/** Plans the fixes of the headers that are allowed; by default, of all. */
export type Replan = (allows?: (file: ProjectFile) => boolean) => Promise<Plan>;

export interface Step {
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

/** Plans from one start as often as wanted. Later plans give the same names, and ask no question again. */
export function planning(start: Project, options: PlanOptions): Replan {
  const memory = new Memory(options.confirm);
  const found = once(() => options.examine(start));
  return async (allows = () => true) => {
    const planner = new Planner(options, memory, allows);
    const steps: Step[] = [];
    let project = start;
    for (let round = 0; ; round++) {
      const verdicts = (round ? options.examine(project) : found()).map((each) => planner.reconsidered(each));
      const chosen = round < MAX_ROUNDS ? await planner.choose(project, verdicts) : [];
      if (!chosen.length) {
        memory.isSettled = true;
        return { project, changes: steps.map(({ change }) => change), verdicts, found: found(), steps };
      }
      const { store, applied } = planner.apply(project.store, chosen);
      for (const step of applied) steps.push(step);
      project = new Project(store);
    }
  };
}

/** What one plan hands to the next: the UUIDs that were drawn, and the user's answers. */
class Memory {
  /** The first plan is done. */
  isSettled = false;
  private readonly drawn = new Map<string, string>();
  private readonly answers = new Map<string, boolean>();
  private standingAnswer: Answer | undefined;

  constructor(private readonly confirm: PlanOptions['confirm']) {}

  named(project: Project, verdict: Verdict): Verdict {
    if (!verdict.name || !holdsUuid(verdict.name)) return verdict;
    const key = `${keyOf(verdict)} ${project.outline(verdict.file).guard?.name}`;
    const name = this.drawn.get(key) ?? verdict.name;
    this.drawn.set(key, name);
    return { ...verdict, name };
  }

  async accepts(store: Store, { change, verdict, edits }: Step): Promise<boolean> {
    if (!this.confirm) return true;
    const rule = keyOf(verdict);
    const key = `${rule} ${change.description}`;
    if (this.isSettled)
      return this.answers.get(key) ?? (this.standingAnswer === 'all' && !this.answers.has(rule));
    if (this.answers.has(rule)) return false;
    const answer = this.standingAnswer ?? (await this.confirm(change, verdict, store, edits));
    if (answer === 'all' || answer === 'quit') this.standingAnswer = answer;
    const isAccepted = answer === 'yes' || answer === 'all';
    // A "no" stands for all that the rule may propose for the file.
    this.answers.set(isAccepted ? key : rule, isAccepted);
    return isAccepted;
  }
}

class Planner {
  /** Per file, the rules whose fix went wrong on its present text. */
  private readonly misfired = new Map<ProjectFile, string[]>();

  constructor(
    private readonly options: PlanOptions,
    private readonly memory: Memory,
    private readonly allows: (file: ProjectFile) => boolean,
  ) {}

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
      const isLocal =
        verdict.problem.fix?.type === 'unwrap' || verdict.problem.fix?.type === 'remove-suppression';
      if ((fixed.has(verdict.file) && !isLocal) || !this.allows(verdict.file)) continue;
      const step = toStep(project, this.memory.named(project, verdict));
      const collides = [...step.edits].some(([file, edits]) => overlap(taken.get(file) ?? [], edits));
      if (collides || (yields(verdict) && freed.has(step.change.oldMacro))) continue;
      if (!(await this.memory.accepts(project.store, step))) continue;
      steps.push(step);
      fixed.add(verdict.file);
      if (step.change.oldMacro !== step.change.newMacro) freed.add(step.change.oldMacro);
      for (const [file, edits] of step.edits) taken.set(file, [...(taken.get(file) ?? []), ...edits]);
    }
    return steps;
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
    'rename-alone': guard?.name === newMacro,
    'remove-endif': !outline.unpaired,
    repair: guard?.name === newMacro,
    'add-pragma': hasPragma && (guard?.name ?? null) === newMacro,
    'to-pragma': hasPragma && !outline.guard,
    'remove-pragma': !outline.pragmas && (guard?.name ?? null) === newMacro,
    widen: guard?.name === newMacro,
    'set-comment': guard?.name === newMacro,
  };
  return expectations[(problem.fix as Action).type] ?? true;
}
