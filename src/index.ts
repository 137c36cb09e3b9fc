/** The library. Both functions reject with a `GuardlintError` when they cannot run. */
import { RULES } from '../rules/index.js';
import { runLint } from './run/lint.js';
import type { FixOptions, FixResult, LintOptions, LintResult } from './types.js';

export { GuardlintError } from './errors.js';
export type { Change, Finding, FixOptions, FixResult, LintOptions, LintResult } from './types.js';

/** Checks a project. It never writes. */
export function lint(options: LintOptions = {}): Promise<LintResult> {
  return runLint(options, RULES);
}

/** Applies the safe fixes, all or none, and reports what is left. */
export async function fix(options: FixOptions = {}): Promise<FixResult> {
  const { runFix } = await import('./run/fix.js');
  return runFix(options, RULES);
}
