/** `guardlint list`. */
import type { Rule } from '../engine/rule.js';
import { printable, table } from '../report/text.js';
import { runList, type Entry } from '../run/list.js';
import { toOptions, type ProjectFlags } from './flags.js';
import { printTroubles, relativeToCwd } from './print.js';
import { STDOUT, write } from './terminal.js';

function noteOn({ macro, expected, exempt, spared }: Entry): string {
  if (exempt) return `exempt: it ${exempt}`;
  if (spared) return `may be a copy: it ${spared}`;
  return expected && expected !== macro ? `expected ${expected}` : '';
}

function asTable(headers: Entry[], fromCwd: (path: string) => string): string {
  const rows = headers.map((each) =>
    [fromCwd(each.path), each.protection, each.macro ?? '-', noteOn(each)].map(printable),
  );
  return rows.length ? table([['header', 'protection', 'macro', ''], ...rows]) : '';
}

export async function list(
  paths: string[],
  flags: ProjectFlags & { format: string },
  rules: readonly Rule[],
): Promise<number> {
  const { format, ...rest } = flags;
  const { entries: headers, result } = await runList(toOptions(paths, rest), rules);
  write(
    STDOUT,
    format === 'json'
      ? `${JSON.stringify({ version: 1, headers }, null, 2)}\n`
      : asTable(headers, relativeToCwd(result.root)),
  );
  printTroubles(result);
  return result.failures.length ? 2 : 0;
}
