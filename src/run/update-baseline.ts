/** Records the current findings as known. */
import { existsSync } from 'node:fs';
import { hasMergeConflict, toBaseline } from '../config/baseline.js';
import type { Rule } from '../engine/rule.js';
import { GuardlintError } from '../errors.js';
import { diskPath } from '../file-names.js';
import type { LintOptions, LintResult } from '../types.js';
import { baselineOf } from './baseline-file.js';
import { toResult } from './result.js';
import { withSession } from './session.js';
import { locate } from './workspace.js';

export async function runBaselineUpdate(
  options: LintOptions,
  rules: readonly Rule[],
): Promise<{ file: string; recorded: number; result: LintResult }> {
  if (options.baseline === false)
    throw new GuardlintError('--update-baseline cannot be used with --no-baseline');
  const location = locate(options);
  return withSession(location, { ...options, baseline: false }, rules, (session) => {
    const { project, workspace } = session;
    const baseline = baselineOf(workspace, location.cwd, options.baseline || undefined);
    const isFull = workspace.isInScope(baseline.folder);
    const isReplaced = !existsSync(baseline.file) || (isFull && hasMergeConflict(baseline.file));
    const before = isReplaced ? [] : [...baseline.read()];
    const found = session.examine(project).map(({ file, rule }) => ({ path: file.path, rule }));
    const unread = new Set(project.store.failures.map((failure) => failure.path));
    // A partial run knows nothing new of the other files, unless they are gone.
    const kept = before.filter(
      ([known]) =>
        unread.has(known) ||
        (!workspace.isInScope(known) && existsSync(diskPath(workspace.tree.root, known))),
    );
    baseline.write(new Map([...kept, ...toBaseline(found)]));
    return { file: baseline.file, recorded: found.length, result: toResult(session, project, []) };
  });
}
