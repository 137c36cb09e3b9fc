/** Sends a result, in the chosen format, to where it belongs. */
import { mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { configFileIn } from '../config/locate.js';
import type { Rule } from '../engine/rule.js';
import { causeOf, GuardlintError } from '../errors.js';
import { toProjectPath } from '../paths.js';
import type { ReportContext } from '../report/format.js';
import { FORMATS } from '../report/index.js';
import { changesOf, statisticsOf, summaryOf } from '../report/summary.js';
import { repositoryTop } from '../run/process.js';
import type { LintResult } from '../types.js';
import type { CheckFlags } from './flags.js';
import { version } from './package.js';
import { STDERR, wantsColor, warn, write } from './terminal.js';

export function relativeToCwd(root: string): (projectPath: string) => string {
  const cwd = realpathSync.native('.');
  return cwd === root ? (same) => same : (projectPath) => path.relative(cwd, path.join(root, projectPath));
}

export function printTroubles({
  root,
  notices,
  failures,
}: Pick<LintResult, 'root' | 'notices' | 'failures'>): void {
  const fromCwd = relativeToCwd(root);
  for (const notice of notices) warn(notice);
  for (const failure of failures) warn(`${fromCwd(failure.path)}: ${failure.message}`);
}

function errorsOnly<Result extends LintResult>(result: Result): Result {
  const findings = result.findings.filter(({ severity }) => severity === 'error');
  const fixable = findings.filter(({ fix }) => fix === 'safe').length;
  return { ...result, findings, summary: { ...result.summary, warnings: 0, fixable } };
}

/** Not in a hook or an editor, where nobody is setting the project up. */
function suggestsInit(root: string, flags: CheckFlags): boolean {
  const { config, policy, preset, staged, tracked, since, stdinFilename, quiet } = flags;
  return (
    [config, policy, preset, staged, tracked, since, stdinFilename, quiet].every(
      (flag) => flag === undefined,
    ) && !configFileIn(root)
  );
}

function writeReportFile(file: string, report: string): void {
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, report);
  } catch (error) {
    throw new GuardlintError(`cannot write ${file}: ${causeOf(error)}`);
  }
}

export async function printReport(
  result: ReportContext['result'],
  flags: CheckFlags,
  rules: readonly Rule[],
  descriptor: number,
): Promise<void> {
  const { format, outputFile, quiet, statistics } = flags;
  const belowTop = toProjectPath(repositoryTop(result.root) ?? result.root, result.root) ?? '';
  const context: ReportContext = {
    result: quiet ? errorsOnly(result) : result,
    rules,
    version: version(),
    fromCwd: relativeToCwd(result.root),
    fromTop: (projectPath) => path.posix.join(belowTop, projectPath),
    color: wantsColor(flags.color, outputFile === undefined ? descriptor : undefined),
    all: flags.all ?? outputFile !== undefined,
    dryRun: flags.diff ?? false,
    suggestsInit: suggestsInit(result.root, flags),
  };
  const isForPeople = format === 'pretty';
  const report =
    isForPeople && statistics
      ? changesOf(context) + statisticsOf(context) + summaryOf(context)
      : await (
          await FORMATS[format]()
        )(context);
  // What a program will parse stays pure; the rest goes to the person watching.
  if (!isForPeople)
    write(STDERR, (format === 'json' ? '' : changesOf(context)) + (statistics ? statisticsOf(context) : ''));
  if (outputFile !== undefined) {
    writeReportFile(outputFile, report);
    if (!quiet) write(STDERR, summaryOf(context));
  } else if (!(quiet && isForPeople && !context.result.findings.length && !result.changes?.length)) {
    write(descriptor, report);
  }
  printTroubles(result);
}
