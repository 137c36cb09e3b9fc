/** One run over a workspace: reads what is needed, checks it, and judges the fixes. */
import { withoutKnown, type Baseline } from '../config/baseline.js';
import { check } from '../engine/check.js';
import type { Rule } from '../engine/rule.js';
import { judge } from '../fix/judge.js';
import type { Verdict } from '../fix/verdict.js';
import type { ProjectFile } from '../tree/file.js';
import { Pool } from '../tree/pool.js';
import { Project } from '../project/project.js';
import { openStore } from '../tree/store.js';
import type { LintOptions } from '../types.js';
import { baselineOf } from './baseline-file.js';
import { openWorkspace, type Location, type Workspace } from './workspace.js';

export class Session {
  /** How many findings the baseline hid in the last examination. */
  baselined = 0;

  constructor(
    readonly workspace: Workspace,
    /** As it is before any fix. */
    readonly project: Project,
    private readonly rules: readonly Rule[],
    private readonly baseline: Baseline,
  ) {}

  /** The files to report on, read. */
  subjectsIn(project: Project): ProjectFile[] {
    const { store } = project;
    const files = this.workspace.files.filter(({ vendored }) => !vendored);
    store.load(files);
    const readable = files.filter((file) => store.isReadable(file));
    const subjects = [...new Set(readable.map((file) => store.namesOf(file)[0] ?? file))];
    if (subjects.length < store.tree.files.length / 2 && subjects.length <= MAX_NARROW) {
      store.expect(subjects.flatMap((file) => wordsAbout(project, file)));
    }
    return subjects;
  }

  headersIn(project: Project): ProjectFile[] {
    return this.subjectsIn(project).filter(({ kind }) => kind === 'header');
  }

  examine(project: Project, unsafe = false): Verdict[] {
    const found = check(project, this.subjectsIn(project), this.rules);
    // Known findings need no judging, which saves a pass. But some are findings only once they are judged.
    const undecided = new Set(found.filter(({ problem }) => problem.unlessDefined).map(({ rule }) => rule));
    const fresh = new Set(withoutKnown(found, this.baseline));
    const due = found.filter((report) => fresh.has(report) || undecided.has(report.rule));
    const judged = judge(project, due, { unsafe });
    const verdicts = withoutKnown(judged, this.baseline);
    this.baselined = found.length - due.length + judged.length - verdicts.length;
    return verdicts;
  }
}

/** With more files than this, searching for what concerns them is no faster than reading everything. */
const MAX_NARROW = 12;

/** What another file must contain to have a bearing on this one. */
function wordsAbout(project: Project, file: ProjectFile): string[] {
  const { guard } = project.outline(file);
  return [...(guard ? [guard.name] : []), ...project.resolver.keysOf(file)];
}

export async function withSession<T>(
  location: Location,
  options: LintOptions,
  rules: readonly Rule[],
  work: (session: Session) => T | Promise<T>,
): Promise<T> {
  const workspace = await openWorkspace(
    location,
    options,
    rules.map(({ name }) => name),
  );
  const baseline =
    options.baseline === false
      ? new Map<string, never>()
      : baselineOf(workspace, location.cwd, options.baseline).read();
  const pool = new Pool(workspace.tree.root, options.onProgress);
  try {
    return await work(new Session(workspace, new Project(openStore(workspace.tree, pool)), rules, baseline));
  } finally {
    pool.close();
  }
}
