/** Judges by what the compiler makes of each unit that reads a changed file. */
import type { Bench } from './bench.js';
import { NO_EDITS, type Candidate, type Failure, type Fix, type Judge } from './candidate.js';
import type { Compiler, Reading } from './compiler.js';
import { findNew } from './messages.js';
import { findLoss, PieceShelf, type Pieces } from './pieces.js';
import type { Runner } from './runner.js';
import type { Unit } from './units.js';

type Outcome = Pick<Reading, 'digest' | 'diagnostics'>;

/** A unit that works without any fix, and what it is like then. */
interface Witness extends Outcome {
  unit: Unit;
  reads: string[];
  /** Only where a fix may change its tokens. */
  pieces?: Pieces;
  /** This is asked only once it has failed to compile with fixes. */
  isKnownToCompile?: boolean;
  /** The other files that it read in its last trial. */
  revealed: string[];
}

/** One test of a candidate. Some questions need other files on disk, and wait for the end. */
interface Trial {
  /** Each tells whether some of a unit's files are edited so. */
  isEdited(paths: string[]): boolean;
  isReshaped(paths: string[]): boolean;
  isRenamed(paths: string[]): boolean;
  guards: Set<string | null>;
  /** Units that do not compile, and perhaps never did. */
  doubtful: { witness: Witness; error: string }[];
  /** Units that have changed, where a rename could hide behind a repair. */
  mixed: { witness: Witness; after: Outcome }[];
}

function trialOf({ fixes, plan }: Candidate): Trial {
  const editedBy = (some: Fix[]): Trial['isEdited'] => {
    const edited = new Set(some.flatMap(({ paths }) => paths));
    return (paths) => paths.some((path) => edited.has(path));
  };
  return {
    isEdited: editedBy(fixes),
    isReshaped: editedBy(fixes.filter(({ reshapes }) => reshapes)),
    isRenamed: editedBy(fixes.filter(({ reshapes }) => !reshapes)),
    guards: new Set(plan.changes.flatMap(({ oldMacro, newMacro }) => [oldMacro, newMacro])),
    doubtful: [],
    mixed: [],
  };
}

function differenceOf(before: Outcome, after: Outcome, { guards }: Trial): string | undefined {
  const diagnostic = findNew(before.diagnostics, after.diagnostics, guards);
  if (diagnostic) return `gets a new diagnostic: ${diagnostic}`;
  return before.digest === after.digest ? undefined : 'is preprocessed to other code';
}

export class UnitJudge implements Judge {
  /** The units that fail without any fix, and why. */
  readonly failing = new Map<Unit, string>();
  /** In the order of asking. Those that pass go to the back, so the next test starts where this one failed. */
  private readonly witnesses = new Set<Witness>();
  private readonly shelf = new PieceShelf();
  private covered: Set<string> | undefined;

  constructor(
    private readonly units: Unit[],
    private readonly compiler: Compiler,
    private readonly bench: Bench,
    private readonly runner: Runner,
  ) {}

  async start(first: Candidate): Promise<void> {
    const trial = trialOf(first);
    const found = new Map<Unit, Witness>();
    await this.runner.find('Preprocessing without the fixes', this.units, async (unit, folder) => {
      const reading = await this.compiler.preprocess(unit, folder);
      const { error, digest, diagnostics, reads } = reading;
      if (error) return void this.failing.set(unit, error);
      const pieces = trial.isReshaped(reads) ? this.shelf.keep(reading.pieces()) : undefined;
      found.set(unit, { unit, digest, diagnostics, reads, pieces, revealed: [] });
    });
    for (const witness of this.units.flatMap((unit) => found.get(unit) ?? [])) this.witnesses.add(witness);
  }

  covers(path: string): boolean {
    this.covered ??= new Set([...this.witnesses].flatMap(({ reads, revealed }) => [...reads, ...revealed]));
    return this.covered.has(path);
  }

  test(candidate: Candidate): Promise<Failure | undefined> {
    return this.ask('Checking the fixes', [...this.witnesses], candidate);
  }

  private async ask(step: string, all: Witness[], candidate: Candidate): Promise<Failure | undefined> {
    const trial = trialOf(candidate);
    this.covered = undefined;
    for (const witness of all) witness.revealed = [];
    const due = all.filter(({ reads }) => trial.isEdited(reads));
    await this.completeWitnesses(due.filter(({ reads, pieces }) => !pieces && trial.isReshaped(reads)));
    this.bench.show(candidate.edits);
    return (
      (await this.runner.find(step, due, (witness, folder) => this.check(witness, trial, folder))) ??
      (await this.settleDoubtful(trial)) ??
      (await this.settleMixed(trial, candidate))
    );
  }

  /** Taking one fix back can bring up another, which the first plan did not have. */
  private async completeWitnesses(lacking: Witness[]): Promise<void> {
    if (lacking.length) this.bench.show(NO_EDITS);
    await this.runner.find('Preprocessing without the fixes', lacking, async (witness, folder) => {
      witness.pieces = this.shelf.keep((await this.compiler.preprocess(witness.unit, folder)).pieces());
    });
  }

  private async check(witness: Witness, trial: Trial, folder: string): Promise<Failure | undefined> {
    const { unit } = witness;
    const after = await this.compiler.preprocess(unit, folder);
    const known = new Set(witness.reads);
    witness.revealed = after.reads.filter((path) => !known.has(path));
    if (after.error) return this.failure(witness, `fails: ${after.error}`);
    const difference = differenceOf(witness, after, trial);
    if (difference && !trial.isReshaped(witness.reads)) return this.failure(witness, difference);
    if (difference) {
      const loser = witness.pieces && findLoss(witness.pieces, after.pieces());
      if (loser !== undefined)
        return this.failure(witness, `loses code of ${this.compiler.nameOf(unit, loser)}`);
      const error = await this.compiler.compileError(unit, folder);
      if (error && witness.isKnownToCompile) return this.failure(witness, `fails: ${error}`);
      const { digest, diagnostics } = after;
      if (error) trial.doubtful.push({ witness, error });
      else if (trial.isRenamed(after.reads)) trial.mixed.push({ witness, after: { digest, diagnostics } });
    }
    if (this.witnesses.delete(witness)) this.witnesses.add(witness);
    return undefined;
  }

  private settleDoubtful({ doubtful }: Trial): Promise<Failure | undefined> {
    if (doubtful.length) this.bench.show(NO_EDITS);
    return this.runner.find('Compiling without the fixes', doubtful, async ({ witness, error }, folder) => {
      const oldError = await this.compiler.compileError(witness.unit, folder);
      witness.isKnownToCompile = !oldError;
      if (!oldError) return this.failure(witness, `fails: ${error}`);
      this.failing.set(witness.unit, oldError);
      this.witnesses.delete(witness);
      return undefined;
    });
  }

  /** On top of the repairs, the renames and conversions must still change nothing. */
  private async settleMixed(trial: Trial, candidate: Candidate): Promise<Failure | undefined> {
    if (!trial.mixed.length) return undefined;
    const repaired = await candidate.only(candidate.fixes.filter(({ reshapes }) => reshapes));
    this.bench.show(repaired.edits);
    return this.runner.find('Checking the repairs alone', trial.mixed, async ({ witness, after }, folder) => {
      const difference = differenceOf(await this.compiler.preprocess(witness.unit, folder), after, trial);
      return difference === undefined ? undefined : this.failure(witness, difference);
    });
  }

  private failure(witness: Witness, what: string): Failure {
    const read = new Set([...witness.reads, ...witness.revealed]);
    return {
      reason: `${witness.unit.name} ${what}`,
      involves: ({ paths }) => paths.some((path) => read.has(path)),
      recursIn: (candidate) => this.ask(`Narrowing down with ${witness.unit.name}`, [witness], candidate),
    };
  }
}
