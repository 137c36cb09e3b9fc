/** Known findings, as counts per file and rule, so that moved lines do not disturb them. */
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { compareText, groupBy } from '../collections.js';
import { causeOf, GuardlintError } from '../errors.js';
import { readSettingsText, type StandIn } from './locate.js';

export type Baseline = Map<string, Record<string, number>>;

export const BASELINE_NAME = '.guardlint-baseline.json';
const VERSION = 1;

function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function readBaseline(file: string, standIn?: StandIn): Baseline {
  const refuse = (problem: string): GuardlintError => new GuardlintError(`baseline ${file}: ${problem}`);
  let value: unknown;
  try {
    value = JSON.parse(readSettingsText(file, standIn));
  } catch (error) {
    throw refuse(
      error instanceof SyntaxError
        ? 'it is not valid JSON; if a merge conflict is left in it, --update-baseline on the whole project replaces it'
        : causeOf(error),
    );
  }
  if (isMap(value) && typeof value.version === 'number' && value.version > VERSION) {
    throw refuse(`it has format version ${value.version}, which needs a newer guardlint`);
  }
  if (!isMap(value) || value.version !== VERSION || !isMap(value.findings)) {
    throw refuse(`it must have "version": ${VERSION} and a map of "findings"`);
  }
  const entries = Object.entries(value.findings);
  const bad = entries.find(([, counts]) => !isMap(counts) || !Object.values(counts).every(Number.isInteger));
  if (bad) throw refuse(`the entry for ${bad[0]} must map rule names to counts`);
  return new Map(entries as [string, Record<string, number>][]);
}

export function hasMergeConflict(file: string): boolean {
  return /^<{7}/m.test(readSettingsText(file));
}

/** One line per file keeps diffs and merges small. */
export function writeBaseline(file: string, baseline: Baseline): void {
  const lines = [...baseline]
    .sort(([a], [b]) => compareText(a, b))
    .map(([path, counts]) => {
      const rules = Object.keys(counts)
        .sort()
        .map((rule) => `${JSON.stringify(rule)}: ${counts[rule]}`);
      return `\n    ${JSON.stringify(path)}: { ${rules.join(', ')} }`;
    });
  const temporary = `${file}.${process.pid}.new`;
  try {
    writeFileSync(
      temporary,
      `{\n  "version": ${VERSION},\n  "findings": {${lines.join(',')}${lines.length ? '\n  ' : ''}}\n}\n`,
    );
    renameSync(temporary, file);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw new GuardlintError(`cannot write ${file}: ${causeOf(error)}`);
  }
}

export function toBaseline(findings: { path: string; rule: string }[]): Baseline {
  const countsOf = (own: typeof findings): Record<string, number> =>
    Object.fromEntries([...groupBy(own, ({ rule }) => rule)].map(([rule, { length }]) => [rule, length]));
  return new Map([...groupBy(findings, ({ path }) => path)].map(([path, own]) => [path, countsOf(own)]));
}

/** When a file has more findings of a rule than are known, we cannot tell which is new, so all count. */
export function withoutKnown<T extends { file: { path: string }; rule: string }>(
  reports: T[],
  baseline: Baseline,
  predecessorsOf: (rule: string) => string[],
): T[] {
  if (!baseline.size) return reports;
  const found = toBaseline(reports.map(({ file, rule }) => ({ path: file.path, rule })));
  return reports.filter(({ file: { path }, rule }) => {
    const known = baseline.get(path) ?? {};
    const allowed =
      [rule, ...predecessorsOf(rule)].map((name) => known[name]).find((count) => count !== undefined) ?? 0;
    return (found.get(path)?.[rule] ?? 0) > allowed;
  });
}
