/** `--update-baseline`. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { readBaseline, toBaseline, writeBaseline } from '../config/baseline.js';
import type { Rule } from '../engine/rule.js';
import { GuardlintError } from '../errors.js';
import { diskPath } from '../project/names.js';
import { counted, printable } from '../report/text.js';
import { toResult } from '../run/result.js';
import { baselineFile, withSession } from '../run/session.js';
import { locate } from '../run/workspace.js';
import type { LintOptions } from '../types.js';
import { printTroubles } from './print.js';
import { STDOUT, write } from './terminal.js';

export async function updateBaseline(options: LintOptions, rules: readonly Rule[]): Promise<number> {
  if (options.baseline === false)
    throw new GuardlintError('--update-baseline cannot be used with --no-baseline');
  const location = locate(options);
  const file = baselineFile(location, options.baseline);
  const before = existsSync(file) ? [...readBaseline(file)] : [];
  return withSession(location, { ...options, baseline: false }, rules, (session) => {
    const result = toResult(session, session.project, session.examine(session.project));
    const unread = new Set(result.failures.map((failure) => failure.path));
    // A partial run knows nothing new of the other files, unless they are gone.
    const kept = before.filter(
      ([known]) =>
        unread.has(known) ||
        (!session.workspace.isInScope(known) && existsSync(diskPath(location.root, known))),
    );
    writeBaseline(file, new Map([...kept, ...toBaseline(result.findings)]));
    const shown = printable(path.relative(location.cwd, file));
    write(
      STDOUT,
      `Recorded ${counted(result.findings.length, 'finding')} in ${shown}. Commit it; only new findings are reported from now on.\n`,
    );
    printTroubles(result);
    return result.failures.length ? 2 : 0;
  });
}
