/** The parts of a report that are about the whole run. */
import { groupBy } from '../collections.js';
import { counted } from '../counted.js';
import type { Change, Verification } from '../types.js';
import type { ReportContext } from './format.js';
import { printable, table } from './text.js';

function describeVerification({ proved, takenBack, unreached, failingUnits }: Verification): string {
  const failing = failingUnits
    ? ` ${counted(failingUnits, 'unit')} failed before any fix, and proved nothing.`
    : '';
  return `Verifying: ${counted(proved, 'fix', 'fixes')} proved, ${takenBack} taken back, ${unreached} reached by no unit.${failing}`;
}

export function summaryOf(context: ReportContext): string {
  return context.result.leftOut.map((line) => `${printable(line)}\n`).join('') + totalsOf(context);
}

function totalsOf({ result: { summary, findings, changes, verification }, dryRun }: ReportContext): string {
  const { headers, errors, warnings, fixable, vendored, baselined } = summary;
  if (!headers && !findings.length && !changes?.length) return 'No headers to check.\n';
  const found = [errors && counted(errors, 'error'), warnings && counted(warnings, 'warning')]
    .filter(Boolean)
    .join(' and ');
  const asides = [
    vendored && `${counted(vendored, 'vendored', 'vendored')} not checked`,
    baselined && `${counted(baselined, 'finding')} in the baseline`,
  ].filter(Boolean);
  const left = changes?.length ? (dryRun ? ' left after the patch' : ' left') : '';
  const sentences = [
    `${found || 'No problems'}${left} in ${counted(headers, 'header')}${asides.length ? ` (${asides.join(', ')})` : ''}.`,
  ];
  if (changes?.length) {
    const files = new Set(changes.flatMap(({ path, alsoEdits }) => [path, ...alsoEdits])).size;
    sentences.unshift(
      `${dryRun ? 'The patch has' : 'Applied'} ${counted(changes.length, 'fix', 'fixes')} to ${counted(files, 'file')}.`,
    );
  }
  if (verification) sentences.push(describeVerification(verification));
  if (fixable) sentences.push(`${counted(fixable, 'can', 'can')} be fixed with --fix; preview with --diff.`);
  const held = findings.filter(({ fix }) => fix === 'unsafe').length;
  if (held)
    sentences.push(`${counted(held, 'fix is', 'fixes are')} held; review with --diff --unsafe-fixes.`);
  return `${sentences.join(' ')}\n`;
}

function describeChange(
  { oldMacro, newMacro, description, alsoEdits }: Change,
  fromCwd: (path: string) => string,
): string {
  const what =
    oldMacro && oldMacro !== newMacro ? `${oldMacro} -> ${newMacro ?? '#pragma once'}` : description;
  return alsoEdits.length ? `${what} (also in ${alsoEdits.map(fromCwd).join(', ')})` : what;
}

export function changesOf({ result: { changes = [] }, fromCwd, dryRun }: ReportContext): string {
  const lines = dryRun
    ? []
    : changes.map((change) => `fixed ${fromCwd(change.path)}: ${describeChange(change, fromCwd)}`);
  return lines.map((line) => `${printable(line)}\n`).join('');
}

export function statisticsOf({ result: { findings } }: ReportContext): string {
  const byRule = [...groupBy(findings, ({ rule }) => rule)].sort(([, a], [, b]) => b.length - a.length);
  const rows = byRule.map(([rule, own]) => {
    const withFix = (safety: string): string => String(own.filter(({ fix }) => fix === safety).length);
    return [String(own.length), rule, withFix('safe'), withFix('unsafe')];
  });
  return rows.length ? `${table([['count', 'rule', 'fixable', 'held'], ...rows])}\n` : '';
}
