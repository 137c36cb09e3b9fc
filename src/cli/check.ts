/** The default command: check, diff or fix. */
import { counted } from '../counted.js';
import type { Rule } from '../engine/rule.js';
import { GuardlintError } from '../errors.js';
import { fix, lint, type FixResult, type LintOptions, type LintResult } from '../index.js';
import { toOptions, type CheckFlags } from './flags.js';
import { printReport } from './print.js';
import { readAll, STDERR, STDOUT, verifyProgress, warn, write } from './terminal.js';

async function run(options: LintOptions, flags: CheckFlags): Promise<LintResult & Partial<FixResult>> {
  if (!flags.fix && !flags.diff && !flags.interactive) return lint(options);
  const confirm = flags.interactive
    ? (await import('./interactive.js')).askInTerminal(flags.color)
    : undefined;
  const { unsafeFixes: unsafe, diff: dryRun, verify, verifyCommand } = flags;
  const onVerifyProgress = flags.quiet ? undefined : verifyProgress();
  return fix({ ...options, unsafe, dryRun, confirm, verify, verifyCommand, onVerifyProgress });
}

function refuseMisuse(paths: string[], flags: CheckFlags): void {
  if (flags.unsafeFixes && !flags.fix && !flags.diff && !flags.interactive) {
    throw new GuardlintError('--unsafe-fixes needs --fix, --diff or --interactive');
  }
  if ((flags.verify || flags.verifyCommand !== undefined) && !flags.fix && !flags.interactive) {
    throw new GuardlintError(
      `${flags.verify ? '--verify' : '--verify-command'} needs --fix or --interactive`,
    );
  }
  if (flags.stdinFilename !== undefined && paths.some((path) => path !== '-')) {
    throw new GuardlintError('--stdin-filename takes the place of paths; give one or the other');
  }
}

export async function check(paths: string[], flags: CheckFlags, rules: readonly Rule[]): Promise<number> {
  refuseMisuse(paths, flags);
  const options = toOptions(paths, flags);
  if (flags.updateBaseline) return (await import('./update-baseline.js')).updateBaseline(options, rules);
  if (flags.stdinFilename !== undefined) options.buffer = { path: flags.stdinFilename, content: readAll() };

  const result = await run(options, flags);
  const product = result.patch ?? result.output;
  if (product) write(STDOUT, product);
  await printReport(result, flags, rules, product ? STDERR : STDOUT);

  const { errors, warnings } = result.summary;
  const hasTooManyWarnings = warnings > (flags.maxWarnings ?? Infinity);
  if (hasTooManyWarnings)
    warn(`${counted(warnings, 'warning')}, but --max-warnings allows ${flags.maxWarnings}`);
  if (result.failures.length) return 2;
  return !flags.exitZero && (errors || hasTooManyWarnings || result.patch?.length) ? 1 : 0;
}
