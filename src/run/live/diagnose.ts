/** The findings in open files, quickly enough for every keystroke. */
import type { Rule } from '../../engine/rule.js';
import type { Verdict } from '../../fix/verdict.js';
import type { Project } from '../../project/project.js';
import { Store } from '../../tree/store.js';
import type { Finding } from '../../types.js';
import { toFindings } from '../findings.js';
import type { LiveProject } from './live-project.js';
import { HastyShelf } from './search.js';

export interface Diagnosis {
  findings: Finding[];
  /** The words that no file has been searched for. Some findings may depend on them. */
  unsearched: ReadonlySet<string>;
}

/** Judging fixes costs more than finding faults, and can wait until a fix is asked for. */
function withoutFixes(rule: Rule): Rule {
  return {
    ...rule,
    check: (subject) =>
      rule.check(subject).map((problem) => ({ ...problem, fix: undefined, doubt: undefined })),
  };
}

/** The paths in these findings are the editor's names for the files. */
export function namedFindings(
  live: LiveProject,
  project: Project,
  verdicts: Verdict[],
): Map<Finding, Verdict> {
  const findings = toFindings(project, verdicts, '');
  for (const finding of findings.keys())
    for (const place of [finding, ...finding.related]) place.path = live.nameOf(place.path);
  return findings;
}

export function diagnose(live: LiveProject, names: string[]): Diagnosis {
  const shelf = new HastyShelf(live.store.shelf);
  const { unsearched } = shelf;
  const files = names.flatMap((name) => live.fileNamed(name) ?? []);
  const session = live.sessionOn(new Store(shelf), files, live.rules.map(withoutFixes));
  const verdicts = session
    .examine(session.project)
    .filter(({ problem }) => !unsearched.has(problem.unlessDefined ?? ''));
  return { findings: [...namedFindings(live, session.project, verdicts).keys()], unsearched };
}
