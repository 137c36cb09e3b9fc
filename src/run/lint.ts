import type { Rule } from '../engine/rule.js';
import type { LintOptions, LintResult } from '../types.js';
import { toResult } from './result.js';
import { withSession } from './session.js';
import { locate } from './workspace.js';

export async function runLint(options: LintOptions, rules: readonly Rule[]): Promise<LintResult> {
  return withSession(locate(options), options, rules, (session) =>
    toResult(session, session.project, session.examine(session.project)),
  );
}
