/** `--update-baseline`. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { toBaseline } from '../config/baseline.js';
import type { Rule } from '../engine/rule.js';
import { GuardlintError } from '../errors.js';
import { diskPath } from '../project/names.js';
import { counted, printable } from '../report/text.js';
import { baselineOf } from '../run/baseline-file.js';
import { toResult } from '../run/result.js';
import { withSession } from '../run/session.js';
import { locate } from '../run/workspace.js';
import type { LintOptions } from '../types.js';
import { printTroubles } from './print.js';
import { STDOUT, write } from './terminal.js';

export async function updateBaseline(options: LintOptions, rules: readonly Rule[]): Promise<number> {
  if (options.baseline === false)
    throw new GuardlintError('--update-baseline cannot be used with --no-baseline');
  const location = locate(options);
  return withSession(location, { ...options, baseline: false }, rules, (session) => {
    const { project, workspace } = session;
    const baseline = baselineOf(workspace, location.cwd, options.baseline || undefined);
    const before = existsSync(baseline.file) ? [...baseline.read()] : [];
    const found = session.examine(project).map(({ file, rule }) => ({ path: file.path, rule }));
    const unread = new Set(project.store.failures.map((failure) => failure.path));
    // A partial run knows nothing new of the other files, unless they are gone.
    const kept = before.filter(
      ([known]) =>
        unread.has(known) ||
        (!workspace.isInScope(known) && existsSync(diskPath(workspace.tree.root, known))),
    );
    baseline.write(new Map([...kept, ...toBaseline(found)]));
    const shown = printable(path.relative(location.cwd, baseline.file));
    write(
      STDOUT,
      `Recorded ${counted(found.length, 'finding')} in ${shown}. Only new ones are reported from now on.\n`,
    );
    const result = toResult(session, project, []);
    printTroubles(result);
    return result.failures.length ? 2 : 0;
  });
}
