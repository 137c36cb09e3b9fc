/** Workflow commands, which GitHub Actions shows as annotations. */
import { sentencesOf, type Format } from './format.js';
import { summaryOf } from './summary.js';
import { printable } from './text.js';

/** The runner decodes line ends; any other control character would reach the log raw. */
function escape(text: string, special: RegExp): string {
  return printable(
    text.replace(
      special,
      (character) => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
    ),
  );
}

export const github: Format = (context) => {
  const commands = context.result.findings.map((finding) => {
    const { severity, rule, path, line, column, endColumn } = finding;
    const file = escape(context.fromTop(path), /[%\r\n:,]/g);
    // The log shows the message alone, and only a step's first ten errors become annotations.
    const place = printable(`${context.fromTop(path)}:${line}:${column}`);
    const [first, ...rest] = sentencesOf(finding).map(printable);
    const text = `${place}: ${[`${first} [${rule}]`, ...rest].join('\n')}`;
    const message = escape(text, /[%\r\n]/g);
    return `::${severity} file=${file},line=${line},col=${column},endColumn=${endColumn},title=guardlint ${rule}::${message}\n`;
  });
  return commands.join('') + summaryOf(context);
};
