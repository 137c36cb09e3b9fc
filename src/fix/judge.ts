/** Decides, for each fix that the rules propose, whether it is safe, and which name it gets. */
import { memoize } from '../collections.js';
import type { Action } from '../engine/action.js';
import type { Report } from '../engine/check.js';
import { holdsUuid } from '../header/guard-names.js';
import type { Evidence } from '../project/place.js';
import type { Project } from '../project/project.js';
import type { ProjectFile } from '../tree/file.js';
import type { Use } from '../tree/store.js';
import { whyNotEditable } from './editable.js';
import { holdsOn } from './holds/holds.js';
import { whyTakenOutside } from './holds/new-name.js';
import { isPartOfGuard, MAX_PLACES, placesOf, type Cause } from './holds/proposal.js';
import { TwinWatch } from './twins.js';
import type { Verdict } from './verdict.js';

export interface JudgeOptions {
  /** Unsafe fixes are going to be applied, so they too need a free name and their uses. */
  unsafe: boolean;
}

const NEEDS_OLD_NAME = new Set<Action['type']>([
  'rename',
  'rename-alone',
  'repair',
  'to-pragma',
  'add-pragma',
  'remove-pragma',
]);

export function judge(project: Project, reports: Report[], options: JudgeOptions): Verdict[] {
  const searched = reports.filter(({ problem }) => options.unsafe || !problem.doubt || problem.unlessDefined);
  const uses = project.store.findUses(searched.flatMap((report) => wordsFor(project, report)));
  const judging = new Judge(project, uses, options);
  const isMoot = ({ problem: { unlessDefined } }: Report): boolean =>
    uses.get(unlessDefined ?? '')?.some(({ role }) => role.startsWith('define') || role === 'text') ?? false;
  return reports.filter((report) => !isMoot(report)).map((report) => judging.verdictOn(report));
}

/** All words are looked for in one pass over the project. */
function wordsFor(project: Project, { file, problem: { fix, unlessDefined } }: Report): string[] {
  const { guard } = project.outline(file);
  const words = unlessDefined ? [unlessDefined] : [];
  if (!fix || whyNotEditable(project, file)) return words;
  // A UUID that was just drawn occurs nowhere.
  if ('names' in fix) words.push(...fix.names.filter((name) => !holdsUuid(name)));
  if (guard && NEEDS_OLD_NAME.has(fix.type)) words.push(guard.name, guard.define?.name ?? guard.name);
  return words;
}

function toVerdict(report: Report, safety: Verdict['safety'], hold?: Evidence, name?: string): Verdict {
  return { safety, hold, name, ...report };
}

function filesOf(causes: Cause[]): ProjectFile[] {
  return [...new Set(causes.flatMap(({ files, places }) => files ?? places.map(({ file }) => file)))];
}

class Judge {
  /** New names, and the headers that get them. */
  private readonly claimed = new Map<string, ProjectFile>();
  private readonly twins: TwinWatch;
  /** Per macro, its uses within each header that it guards, and elsewhere. */
  private readonly sorted = memoize((macro: string) => this.sortUses(macro));
  private readonly occurrences = memoize((macro: string) =>
    (this.uses.get(macro) ?? []).filter(({ role }) => role !== 'label'),
  );
  private readonly inGuards = memoize((macro: string) =>
    this.occurrences(macro).filter((use) => isPartOfGuard(use, this.project.outline(use.file).guard)),
  );
  /** Thousands of copies may have one broken guard, and each of them asks. */
  private readonly outsideGuards = memoize((macro: string) =>
    (this.uses.get(macro) ?? []).filter((use) => !isPartOfGuard(use, this.project.outline(use.file).guard)),
  );

  constructor(
    private readonly project: Project,
    private readonly uses: Map<string, Use[]>,
    private readonly options: JudgeOptions,
  ) {
    this.twins = new TwinWatch(project);
  }

  verdictOn(report: Report): Verdict {
    const { project } = this;
    const { file, problem } = report;
    const { fix, doubt } = problem;
    if (!fix) return toVerdict(report, null, doubt);
    const obstacle = whyNotEditable(project, file);
    if (obstacle) return toVerdict(report, null, { reason: `the file ${obstacle}`, places: [] });
    const { unpaired } = project.outline(file);
    if (unpaired && fix.type !== 'remove-endif') {
      const places = [{ file, at: unpaired.at, message: 'has no partner' }];
      return toVerdict(report, null, {
        reason: 'its conditionals do not pair up, which comes first',
        places,
      });
    }
    const names = 'names' in fix ? fix.names : undefined;
    if (doubt && !this.options.unsafe) return toVerdict(report, 'unsafe', doubt, names?.[0]);

    const free = names?.filter((candidate) => !this.whyTaken(candidate, file, fix));
    const name = free?.find((candidate) => !whyTakenOutside(project, candidate)) ?? free?.[0];
    if (names && !name) return toVerdict(report, null, this.whyTaken(names[0] ?? '', file, fix));
    const outline = project.outline(file);
    const uses =
      outline.guard && NEEDS_OLD_NAME.has(fix.type) ? this.usesMeaning(file, outline.guard.name) : [];
    const verdict = toVerdict(report, 'safe', undefined, name);
    const holds = holdsOn(fix, { project, file, outline, name, uses, outsideGuards: this.outsideGuards });
    verdict.hold = doubt ?? holds.next().value ?? this.twins.holdFor(verdict);
    if (verdict.hold) verdict.safety = 'unsafe';
    // The first hold is enough for a report, but a proof has to answer them all.
    if (verdict.hold && this.options.unsafe) verdict.doubts = filesOf([verdict.hold, ...holds]);
    if (fix.type === 'to-pragma' && outline.guard?.reentry && outline.guard.reentry !== 'late')
      verdict.safety = null;
    if (name && (!verdict.hold || this.options.unsafe)) this.claimed.set(name, file);
    if (fix.type === 'rename') verdict.uses = this.following(file, uses);
    return verdict;
  }

  private whyTaken(name: string, file: ProjectFile, fix: Action): Evidence | undefined {
    const { guard } = this.project.outline(file);
    const rival =
      this.claimed.get(name) ??
      (name === this.project.expectedName(file) ? this.project.rivalForName(file) : undefined);
    if (rival && rival !== file) {
      return {
        reason: `${rival.path} is to be named ${name} too`,
        places: [{ file: rival, message: `wants ${name}` }],
      };
    }
    // A repair may keep one of its own names; who else uses that is a matter for the holds.
    const isOwn = fix.type === 'repair' && (name === guard?.name || name === guard?.define?.name);
    const occurrences = isOwn ? this.inOtherGuards(name, file) : this.occurrences(name);
    const [first] = occurrences;
    return first && { reason: `${name} already occurs in ${first.file.path}`, places: placesOf(occurrences) };
  }

  /** Only the first few are shown, and copies would make the whole list quadratic. */
  private inOtherGuards(macro: string, file: ProjectFile): Use[] {
    const others: Use[] = [];
    for (const use of this.inGuards(macro)) {
      if (use.file !== file) others.push(use);
      if (others.length === MAX_PLACES) break;
    }
    return others;
  }

  /** Within another header that has the same guard, the macro means that header. */
  private usesMeaning(file: ProjectFile, macro: string): Use[] {
    const { own, others } = this.sorted(macro);
    return own.get(file)?.concat(others) ?? others;
  }

  private sortUses(macro: string): { own: Map<ProjectFile, Use[]>; others: Use[] } {
    const own = new Map(this.project.guardedBy(macro).map((header): [ProjectFile, Use[]] => [header, []]));
    const others: Use[] = [];
    const all = this.uses.get(macro) ?? [];
    // A closing comment in a file that never tests the macro is a leftover, and not ours to change.
    const users = new Set(all.filter(({ role }) => role !== 'label').map((use) => use.file));
    for (const use of all) if (users.has(use.file)) (own.get(use.file) ?? others).push(use);
    return { own, others };
  }

  /** Uses elsewhere follow a rename only if they can mean no other header, and can be edited. */
  private following(file: ProjectFile, uses: Use[]): Use[] {
    const isShared = this.project.collisionOf(file) !== undefined;
    const follows = (use: Use): boolean =>
      !isShared && use.role !== 'text' && !whyNotEditable(this.project, use.file);
    return uses.filter((use) => use.file === file || follows(use));
  }
}
