/** Runs rules over files. */
import type { Outline } from '../header/outline.js';
import type { ProjectFile } from '../project/file.js';
import type { Project } from '../project/project.js';
import type { Problem, Rule } from './rule.js';

export interface Report {
  file: ProjectFile;
  rule: string;
  severity: 'error' | 'warning';
  problem: Problem;
}

function isSilenced(rule: Rule, { suppressions, optedOut }: Outline): boolean {
  if (optedOut && !rule.ignoresOptOut) return true;
  return (
    suppressions?.some(({ rules }) =>
      rules.length ? rules.some(({ name }) => name === rule.name) : !rule.ignoresBlanket,
    ) ?? false
  );
}

function checkFile(project: Project, file: ProjectFile, rules: readonly Rule[], reports: Report[]): void {
  const outline = project.outline(file);
  const outcomes = new Map<string, boolean | undefined>();
  const subject = { file, outline, project, outcomes };
  for (const rule of rules) {
    const level = file.settings.rules[rule.name] ?? rule.severity;
    const applies =
      (rule.files === 'all' || file.kind === 'header') &&
      (rule.checksGenerated ?? !outline.generated) &&
      level !== 'off';
    const yields = rule.yieldsTo?.some((earlier) => outcomes.get(earlier));
    const problems = applies && !yields ? rule.check(subject) : [];
    outcomes.set(rule.name, level === 'off' || yields ? undefined : problems.length > 0);
    if (!problems.length || isSilenced(rule, outline)) continue;
    const severity = level === 'warn' ? 'warning' : 'error';
    for (const problem of problems) reports.push({ file, rule: rule.name, severity, problem });
  }
}

/** The reports are in the order of the files, then of the rules. */
export function check(project: Project, files: ProjectFile[], rules: readonly Rule[]): Report[] {
  const reports: Report[] = [];
  for (const file of files) checkFile(project, file, rules, reports);
  return reports;
}
