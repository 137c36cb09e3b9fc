/** `--update-baseline`. */
import path from 'node:path';
import { counted } from '../counted.js';
import type { Rule } from '../engine/rule.js';
import { printable } from '../report/text.js';
import { runBaselineUpdate } from '../run/update-baseline.js';
import type { LintOptions } from '../types.js';
import { printTroubles } from './print.js';
import { STDOUT, write } from './terminal.js';

export async function updateBaseline(options: LintOptions, rules: readonly Rule[]): Promise<number> {
  const { file, recorded, result } = await runBaselineUpdate(options, rules);
  const shown = printable(path.relative('.', file));
  write(
    STDOUT,
    `Recorded ${counted(recorded, 'finding')} in ${shown}. Only new ones are reported from now on.\n`,
  );
  printTroubles(result);
  return result.failures.length ? 2 : 0;
}
