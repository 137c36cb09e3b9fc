/** `guardlint explain`. */
import { didYouMean } from '../config/spelling-hint.js';
import type { Rule } from '../engine/rule.js';
import { GuardlintError } from '../errors.js';
import { table } from '../report/text.js';
import { readPackaged } from './package.js';
import { STDOUT, write } from './terminal.js';

export function explain(name: string | undefined, rules: readonly Rule[]): void {
  if (name === undefined) {
    const rows = rules.map((rule) => [rule.name, rule.severity, rule.fix, rule.summary]);
    return write(
      STDOUT,
      `${table([['rule', 'default', 'fix', 'reports'], ...rows])}\nRun "guardlint explain <rule>" for more.\n`,
    );
  }
  const names = rules.map((rule) => rule.name);
  if (!names.includes(name)) throw new GuardlintError(`unknown rule "${name}"; ${didYouMean(name, names)}`);
  write(STDOUT, readPackaged(`rules/${name}/README.md`));
}
