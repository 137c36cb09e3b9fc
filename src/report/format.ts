/** What every format is given. */
import { digestOf } from '../digest.js';
import type { Rule } from '../engine/rule.js';
import type { Finding, FixResult, LintResult } from '../types.js';

export interface ReportContext {
  result: LintResult & Partial<Pick<FixResult, 'changes' | 'verification'>>;
  rules: readonly Rule[];
  version: string;
  /** A project path as seen from the working directory, for people and editors. */
  fromCwd: (path: string) => string;
  /** A project path as seen from the repository's top, for CI services. */
  fromTop: (path: string) => string;
  color: boolean;
  /** Fold nothing. */
  all: boolean;
  /** The changes were only planned. */
  dryRun: boolean;
  /** The project has no configuration, and no flag stands in for one. */
  suggestsInit: boolean;
}

export type Format = (context: ReportContext) => string | Promise<string>;

/** All that a finding says, for formats that have one text per finding. */
export function sentencesOf({ message, help, held, fix, fixDescription }: Finding): string[] {
  return [
    message,
    ...(help ? [help] : []),
    ...(held ? [`${fix ? 'fix held' : 'no fix'}: ${held}`] : fix ? [`fix: ${fixDescription}`] : []),
  ];
}

/** Unique within a run, and the same after lines have moved. Call it on the findings in order. */
export function fingerprinter(): (path: string, rule: string) => string {
  const seen = new Map<string, number>();
  return (path, rule) => {
    const key = JSON.stringify([path, rule]);
    const occurrence = (seen.get(key) ?? 0) + 1;
    seen.set(key, occurrence);
    return digestOf(`${key}${occurrence}`).slice(0, 32);
  };
}
