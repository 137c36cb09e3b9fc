/** `guardlint init`. */
import { counted } from '../counted.js';
import type { Rule } from '../engine/rule.js';
import { printable } from '../report/text.js';
import { runInit, type InitResult } from '../run/init.js';
import { printTroubles } from './print.js';
import { progressLine, STDOUT, write } from './terminal.js';

function verdictOf({ total, conforming, outnumberedBy }: InitResult): string {
  const headers = counted(total, 'protected header');
  if (conforming !== undefined) return `${counted(conforming, 'of', 'of')} ${headers} conform.`;
  return outnumberedBy
    ? `Beside ${headers}, ${counted(outnumberedBy, 'goes', 'go')} unguarded and would fail any other policy, so the policy is "any".`
    : `There is no clear convention among ${headers}, so the policy is "any".`;
}

export async function init(
  folder: string,
  flags: { force?: boolean; gitignore: boolean; cache: boolean },
  rules: readonly Rule[],
): Promise<number> {
  const options = { ...flags, onProgress: progressLine() };
  const outcome = await runInit(folder, options, rules);
  const { file, text, tightened, result } = outcome;
  const { errors, warnings, fixable } = result.summary;
  const lines = [
    `Wrote ${file}:`,
    '',
    ...text
      .trimEnd()
      .split('\n')
      .map((line) => `    ${line}`.trimEnd()),
    '',
    verdictOf(outcome),
    errors + warnings
      ? `It finds ${counted(errors, 'error')} and ${counted(warnings, 'warning')}.`
      : 'With it there are no findings.',
  ];
  const where = folder === '.' ? '' : ` ${folder}`;
  const { length: working } = result.findings.filter(
    ({ rule, severity }) => severity === 'error' && (rule === 'guard-name' || rule === 'guard-style'),
  );
  if (working) {
    lines.push(
      `${counted(working, 'error is for a guard that works', 'errors are for guards that work')}, and only ${working === 1 ? 'differs' : 'differ'} from the convention. The baseline lets such guards stay.`,
    );
  }
  if (tightened) {
    lines.push(
      `${counted(tightened, 'error is for an unguarded header that does', 'errors are for unguarded headers that do')} no harm today. A policy asks protection of every header.`,
    );
  }
  if (errors + warnings) lines.push('Next:');
  if (fixable) lines.push(`  guardlint --fix${where}              fixes ${fixable} of the findings`);
  if (errors + warnings)
    lines.push(`  guardlint --update-baseline${where}  accepts what is left, so that only new findings fail`);
  write(STDOUT, `${lines.map(printable).join('\n')}\n`);
  printTroubles(result);
  return result.failures.length ? 2 : 0;
}
