/** Shows each fix and asks. */
import { isatty } from 'node:tty';
import picocolors from 'picocolors';
import { GuardlintError } from '../errors.js';
import { printable } from '../report/text.js';
import type { Answer, FixOptions } from '../types.js';
import { readSome, STDERR, STDIN, wantsColor, write } from './terminal.js';

const ANSWERS: Answer[] = ['yes', 'no', 'all', 'quit'];

function ask(): Answer {
  for (;;) {
    write(STDERR, 'Apply this fix? [y]es, [n]o, [a]ll the rest, [q]uit and keep what was accepted: ');
    const line = readSome();
    if (!line.length) return 'quit';
    const typed = line.toString().trim().toLowerCase();
    const answer = typed && ANSWERS.find((each) => each.startsWith(typed));
    if (answer) return answer;
  }
}

export function askInTerminal(colorFlag: boolean | undefined): NonNullable<FixOptions['confirm']> {
  if (!isatty(STDIN) || !isatty(STDERR)) {
    throw new GuardlintError(
      '--interactive needs a terminal; use --diff to preview the fixes, and --fix to apply them',
    );
  }
  const { bold, red, green, yellow } = picocolors.createColors(wantsColor(colorFlag, STDERR));
  const paint = (line: string): string => {
    const shown = printable(line.replace(/\r$/, '').replaceAll('\t', '    '));
    return line.startsWith('+') ? green(shown) : line.startsWith('-') ? red(shown) : shown;
  };
  return ({ change, held, patch }) => {
    write(STDERR, `\n${bold(printable(`${change.path}: ${change.description} [${change.rule}]`))}\n`);
    if (held) write(STDERR, `${yellow(printable(`unsafe: ${held}`))}\n`);
    write(STDERR, Buffer.from(patch).toString().split('\n').map(paint).join('\n'));
    return Promise.resolve(ask());
  };
}
