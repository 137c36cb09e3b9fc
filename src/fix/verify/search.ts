/** Finds a set of fixes that passes, by taking back those that fail. */
import type { ProjectFile } from '../../tree/file.js';
import type { Plan, Replan } from '../plan.js';
import { fixesOf, type Candidate, type Failure, type Fix, type Judge } from './candidate.js';

export interface Refusal {
  fix: Fix;
  /** How it failed. Without that, it is held and no judge covers `uncovered`. */
  failure?: Failure;
  uncovered?: ProjectFile;
}

/** It has passed every judge, exactly as it is. */
export interface Passed extends Candidate {
  /** The fixes of which a judge has seen something. */
  proved: Fix[];
}

export class Search {
  readonly refused = new Map<ProjectFile, Refusal>();

  constructor(
    private readonly replan: Replan,
    private readonly judges: Judge[],
  ) {}

  async run(plan: Plan): Promise<Passed> {
    let candidate = this.candidateOf(plan);
    // A command may generate files that the units need.
    for (const judge of this.judges.toReversed()) await judge.start(candidate);
    let latest: Refusal | undefined;
    for (;;) {
      if (!this.refuseUnprovable(candidate)) {
        const failure = await this.test(candidate);
        if (failure) latest = await this.narrow(candidate, failure);
        if (failure && latest) this.refused.set(latest.fix.header, latest);
        // Testing may have shown that a unit never worked.
        else if (!this.refuseUnprovable(candidate)) return this.readmit(candidate, latest);
      }
      candidate = await this.planned((file) => !this.refused.has(file));
    }
  }

  private candidateOf(plan: Plan): Candidate {
    const only = (fixes: Fix[]): Promise<Candidate> => {
      const headers = new Set(fixes.map(({ header }) => header));
      return this.planned((file) => headers.has(file));
    };
    return { plan, edits: plan.project.store.edits, fixes: fixesOf(plan), only };
  }

  private async planned(allows: (file: ProjectFile) => boolean): Promise<Candidate> {
    return this.candidateOf(await this.replan(allows));
  }

  private async test(candidate: Candidate): Promise<Failure | undefined> {
    for (const judge of this.judges) {
      const failure = await judge.test(candidate);
      if (failure) return failure;
    }
    return undefined;
  }

  private covers(paths: string[]): boolean {
    return this.judges.some((judge) => paths.some((path) => judge.covers(path)));
  }

  private unprovableIn({ fixes, plan: { project } }: Candidate): Refusal[] {
    const isCovered = (file: ProjectFile): boolean =>
      this.covers(project.store.namesOf(file).map(({ path }) => path));
    return fixes
      .map((fix) => ({ fix, uncovered: fix.doubts.find((file) => !isCovered(file)) }))
      .filter(({ uncovered }) => uncovered);
  }

  private refuseUnprovable(candidate: Candidate): boolean {
    const unprovable = this.unprovableIn(candidate);
    for (const refusal of unprovable) this.refused.set(refusal.fix.header, refusal);
    return unprovable.length > 0;
  }

  /** Bisects for the first fix that fails on top of those before it. Of two that clash, that is the later. */
  private async narrow(candidate: Candidate, failure: Failure): Promise<Refusal> {
    const involved = candidate.fixes.filter((fix) => failure.involves(fix));
    const suspects = involved.length ? involved : candidate.fixes;
    const without = (count: number): Promise<Candidate> => {
      const left = new Set(suspects.slice(count));
      return candidate.only(candidate.fixes.filter((fix) => !left.has(fix)));
    };
    let [good, bad] = [0, suspects.length];
    while (bad - good > 1) {
      const middle = (good + bad) >> 1;
      const again = await failure.recursIn(await without(middle));
      if (again) [bad, failure] = [middle, again];
      else good = middle;
    }
    // A command that has begun to fail by itself says so here, before every fix is blamed in turn.
    if (!good && suspects.length > 1) await failure.recursIn(await without(0));
    return { fix: suspects[good] as Fix, failure };
  }

  /** A fix may have failed only for want of a later one, so each gets another try on top of what passed. */
  private async readmit(passed: Candidate, latest: Refusal | undefined): Promise<Passed> {
    const proved = passed.fixes.filter(({ paths }) => this.covers(paths));
    for (const refusal of this.refused.values()) {
      const { fix, failure } = refusal;
      // The last one to fail has been tried with all that is kept.
      if (!failure || refusal === latest) continue;
      const candidate = await this.planned((file) => file === fix.header || !this.refused.has(file));
      if ((await failure.recursIn(candidate)) ?? (await this.test(candidate))) continue;
      if (this.unprovableIn(candidate).length) continue;
      this.refused.delete(fix.header);
      return this.readmit(candidate, undefined);
    }
    return { ...passed, proved };
  }
}
