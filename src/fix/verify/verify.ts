/** Applies the fixes that the project's own build bears out. */
import { causeOf, GuardlintError } from '../../errors.js';
import type { Store } from '../../tree/store.js';
import type { FixOptions, Verification } from '../../types.js';
import { TrialJournal } from '../journal.js';
import type { Plan, Replan } from '../plan.js';
import type { Verdict } from '../verdict.js';
import { Bench } from './bench.js';
import { NO_EDITS, type Fix, type Judge } from './candidate.js';
import { CommandJudge } from './command-judge.js';
import { Compiler } from './compiler.js';
import { Runner } from './runner.js';
import { Search, type Refusal } from './search.js';
import { UnitJudge } from './unit-judge.js';
import { unitsOf, type Unit } from './units.js';

export interface VerifyOptions extends Pick<FixOptions, 'verify' | 'verifyCommand' | 'onVerifyProgress'> {
  /** Where the command runs. */
  cwd: string;
}

/** The plan is on disk. */
export interface Verified {
  plan: Plan;
  verification: Verification;
  notices: string[];
}

export async function verify(store: Store, replan: Replan, options: VerifyOptions): Promise<Verified> {
  // Before any question is asked of the user.
  const units = options.verify ? unitsOf(store.tree) : undefined;
  const first = await replan();
  if (!first.steps.length)
    return {
      plan: first,
      verification: { proved: 0, takenBack: 0, unreached: 0, failingUnits: 0 },
      notices: [],
    };

  const journal = await TrialJournal.open(store.tree.root);
  const bench = new Bench(store, journal);
  let runner: Runner | undefined;
  try {
    runner = new Runner(options.onVerifyProgress);
    bench.claim(first.project.store.edits);
    const verified = await judgeAll({ store, units, bench, runner, replan, first }, options);
    await runner.heedSignals();
    bench.keep(verified.plan.project.store.edits);
    return verified;
  } catch (error) {
    const troubles = bench.rollBack();
    const outcome = troubles.length ? `${troubles.join('. ')}. No other` : 'No';
    const message = `${causeOf(error).replace(/\.$/, '')}. ${outcome} file was changed.`;
    throw error instanceof GuardlintError || troubles.length ? new GuardlintError(message) : error;
  } finally {
    journal.release();
    runner?.close();
  }
}

interface Setup {
  store: Store;
  units: Unit[] | undefined;
  bench: Bench;
  runner: Runner;
  replan: Replan;
  first: Plan;
}

async function judgeAll(setup: Setup, { verifyCommand, cwd }: VerifyOptions): Promise<Verified> {
  const { store, units, bench, runner, replan, first } = setup;
  const byUnits = units && new UnitJudge(units, new Compiler(store.tree.root, units, runner), bench, runner);
  const byCommand =
    verifyCommand === undefined ? undefined : new CommandJudge(verifyCommand, cwd, bench, runner);
  // The cheaper judge is asked first.
  const judges: Judge[] = [byUnits, byCommand].filter((judge) => judge !== undefined);
  const fromOriginals: Replan = (allows) => {
    // Planning reads the files on disk.
    bench.show(NO_EDITS);
    return replan(allows);
  };
  const search = new Search(fromOriginals, judges);
  const passed = await search.run(first);
  const { plan, fixes } = passed;

  const refusals = [...search.refused.values()];
  const count = (some: Fix[]): number => some.reduce((sum, { steps }) => sum + steps, 0);
  const proved = count(passed.proved);
  const takenBack = count(refusals.filter(({ failure }) => failure).map(({ fix }) => fix));
  const unreached = count([...fixes, ...refusals.map(({ fix }) => fix)]) - proved - takenBack;
  const failing = units?.find((unit) => byUnits?.failing.has(unit));
  return {
    plan: { ...plan, verdicts: plan.verdicts.map((each) => explained(each, search.refused.get(each.file))) },
    verification: { proved, takenBack, unreached, failingUnits: byUnits?.failing.size ?? 0 },
    notices: failing ? [`${failing.name} fails without any fix: ${byUnits?.failing.get(failing)}`] : [],
  };
}

function explained(verdict: Verdict, refusal: Refusal | undefined): Verdict {
  if (!refusal || !verdict.safety) return verdict;
  const { failure, uncovered } = refusal;
  if (failure)
    return { ...verdict, safety: null, hold: { reason: `taken back: ${failure.reason}`, places: [] } };
  const why = `not proved, since no working unit reads ${uncovered?.path}`;
  const { reason, places = [] } = verdict.hold ?? {};
  return { ...verdict, safety: 'unsafe', hold: { reason: reason ? `${reason}; ${why}` : why, places } };
}
