/** Runs rules over files. */
import { memoize } from '../collections.js';
import type { Settings } from '../config/settings.js';
import { isSuppressed } from '../header/comments.js';
import type { Outline } from '../header/outline.js';
import type { ProjectFile } from '../tree/file.js';
import type { Project } from '../project/project.js';
import type { Problem, Rule } from './rule.js';

export interface Report {
  file: ProjectFile;
  rule: string;
  severity: 'error' | 'warning';
  problem: Problem;
}

function isSilenced({ name, succeeds = [], ignoresOptOut, ignoresBlanket }: Rule, outline: Outline): boolean {
  return (
    (outline.optedOut && !ignoresOptOut) ||
    [name, ...succeeds].some((each) => isSuppressed(outline, each, !ignoresBlanket))
  );
}

/** The rules that are on under some settings, each with its severity there. */
function activeRules(
  rules: readonly Rule[],
  settings: Settings,
): { rule: Rule; severity: Report['severity'] }[] {
  return rules.flatMap((rule) => {
    const level = settings.rules[rule.name] ?? rule.severity;
    return level === 'off' ? [] : { rule, severity: level === 'warn' ? 'warning' : 'error' };
  });
}

/** The reports are in the order of the files, then of the rules. Those that are `excused` are only counted. */
export function check(
  project: Project,
  files: ProjectFile[],
  rules: readonly Rule[],
): { reports: Report[]; excused: Report[] } {
  const ruleNames = rules.map(({ name }) => name);
  const activeUnder = memoize((settings: Settings) => activeRules(rules, settings));
  const reports: Report[] = [];
  const excused: Report[] = [];
  for (const file of files) {
    const outline = project.outline(file);
    const active = activeUnder(file.settings);
    const isGenerated = project.ownership.whyGenerated(file) !== undefined;
    const fired: string[] = [];
    const yields = ({ yieldsTo }: Rule): boolean => fired.some((earlier) => yieldsTo?.includes(earlier));
    const foundNothing = (name: string): boolean =>
      !fired.includes(name) &&
      !active.some(({ rule }) => rule.succeeds?.includes(name) && fired.includes(rule.name)) &&
      active.some(({ rule }) => rule.name === name && !yields(rule));
    const subject = { file, outline, project, ruleNames, foundNothing };
    for (const { rule, severity } of active) {
      const applies =
        (file.kind === 'header' || rule.alsoChecks?.some((field) => outline[field])) &&
        (!isGenerated || rule.checksGenerated);
      const problems = applies && !yields(rule) ? rule.check(subject) : undefined;
      if (!problems?.length) continue;
      fired.push(rule.name);
      if (isSilenced(rule, outline)) continue;
      for (const problem of problems) {
        const leniency = rule.name in file.settings.rules ? undefined : problem.leniency;
        const report = { file, rule: rule.name, severity: leniency ? 'warning' : severity, problem };
        (leniency && leniency !== 'warning' ? excused : reports).push(report);
      }
    }
  }
  return { reports, excused };
}
