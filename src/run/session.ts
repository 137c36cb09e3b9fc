/** One run over a workspace: reads what is needed, checks it, and judges the fixes. */
import { once } from '../collections.js';
import { withoutKnown, type Baseline } from '../config/baseline.js';
import { check, type Report } from '../engine/check.js';
import type { Rule } from '../engine/rule.js';
import { judge } from '../fix/judge.js';
import type { Verdict } from '../fix/verdict.js';
import { Project } from '../project/project.js';
import { Cache } from '../tree/cache.js';
import type { ProjectFile } from '../tree/file.js';
import { Pool } from '../tree/pool.js';
import { emptyShelf } from '../tree/shelf.js';
import { openStore } from '../tree/store.js';
import type { LintOptions } from '../types.js';
import { baselineOf } from './baseline-file.js';
import { openWorkspace, type Location, type Workspace } from './workspace.js';

export class Session {
  /** How many findings the baseline hid in the last examination. */
  baselined = 0;
  /** What that examination left unreported, and only counted. */
  excused: Report[] = [];

  constructor(
    readonly workspace: Workspace,
    /** As it is before any fix. */
    readonly project: Project,
    private readonly rules: readonly Rule[],
    private readonly baseline: Baseline,
  ) {}

  /** The files to report on: the headers, and the other files that some rule has a reason to look at. */
  private subjectsIn({ store, ownership }: Project): ProjectFile[] {
    const { files } = this.workspace;
    const fields = this.rules.flatMap(({ alsoChecks }) => alsoChecks ?? []);
    const notable = once(() => new Set(fields.flatMap((field) => store.filesWith(field))));
    const subjects = files.filter(
      (file) =>
        store.isReadable(file) &&
        (file.kind === 'header' || store.isHardLinked(file) || notable().has(file)) &&
        !ownership.isVendored(file),
    );
    return [...new Set(subjects.map((file) => store.namesOf(file)[0] ?? file))];
  }

  headersIn(project: Project): ProjectFile[] {
    return this.subjectsIn(project).filter(({ kind }) => kind === 'header');
  }

  /** What the rules find and leave unreported. No fix is judged for it. */
  excusedIn(project: Project): Report[] {
    return check(project, this.headersIn(project), this.rules).excused;
  }

  examine(project: Project, unsafe = false): Verdict[] {
    const subjects = this.subjectsIn(project);
    project.prepareFor(subjects);
    const { reports: found, excused } = check(project, subjects, this.rules);
    const unknown = <T extends Report>(reports: T[]): T[] =>
      withoutKnown(
        reports,
        this.baseline,
        (rule) => this.rules.find(({ name }) => name === rule)?.succeeds ?? [],
      );
    this.excused = excused;
    // Known findings need no judging, which saves a pass. But some are findings only once they are judged.
    const undecided = new Set(found.filter(({ problem }) => problem.unlessDefined).map(({ rule }) => rule));
    const fresh = new Set(unknown(found));
    const due = found.filter((report) => fresh.has(report) || undecided.has(report.rule));
    const judged = judge(project, due, { unsafe });
    const verdicts = unknown(judged);
    this.baselined = found.length - due.length + judged.length - verdicts.length;
    return verdicts;
  }
}

export async function withSession<T>(
  location: Location,
  options: LintOptions,
  rules: readonly Rule[],
  work: (session: Session) => T | Promise<T>,
): Promise<T> {
  const pool = new Pool(options.onProgress);
  try {
    const ruleNames = rules.map(({ name }) => name);
    // In this order, git works while the cache loads.
    const opening = openWorkspace(location, options, ruleNames);
    const cache = options.cache ? new Cache(location.extent, pool) : undefined;
    const workspace = await opening;
    const baseline =
      options.baseline === false
        ? new Map<string, never>()
        : baselineOf(workspace, location.cwd, options.baseline).readAll();
    const { tree } = workspace;
    const shelf = cache ? await cache.shelfFor(tree) : emptyShelf(tree, pool);
    const result = await work(new Session(workspace, new Project(openStore(shelf)), rules, baseline));
    cache?.save(shelf);
    return result;
  } finally {
    pool.close();
  }
}
