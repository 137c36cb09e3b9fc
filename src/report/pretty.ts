/** For people: each finding with its line, its cause and the next step. */
import { groupBy } from '../collections.js';
import type { Finding } from '../types.js';
import type { Format, ReportContext } from './format.js';
import { changesOf, summaryOf } from './summary.js';
import { counted, printable } from './text.js';

type Colors = Record<'bold' | 'dim' | 'red' | 'yellow' | 'blue', (text: string) => string>;

const PLAIN: Colors = { bold: String, dim: String, red: String, yellow: String, blue: String };

/** A longer report shows only the first few findings of each rule. */
const FOLD_ABOVE = 50;
const SHOWN_PER_RULE = 10;
const MAX_EXCERPT = 160;

function excerpt(line: string, { column, endColumn }: Finding): [text: string, carets: string] {
  const from = column > MAX_EXCERPT / 2 && line.length > MAX_EXCERPT ? column - MAX_EXCERPT / 2 : 0;
  const shown = (end: number): string =>
    (from ? '...' : '') +
    printable(line.slice(from, Math.min(end, from + MAX_EXCERPT)).replaceAll('\t', '    '));
  const indent = shown(column - 1).length;
  const text = shown(line.length) + (line.length > from + MAX_EXCERPT ? '...' : '');
  return [text, ' '.repeat(indent) + '^'.repeat(Math.max(shown(endColumn - 1).length - indent, 1))];
}

function render(finding: Finding, { result, fromCwd }: ReportContext, colors: Colors): string {
  const { severity, rule, path, line, column, endColumn, message, help, related, held, fix, fixDescription } =
    finding;
  const paint = severity === 'error' ? colors.red : colors.yellow;
  const gutter = ' '.repeat(String(line).length);
  const note = (text: string): string => `${gutter} ${colors.blue('=')} ${printable(text)}`;
  const lines = [
    `${colors.bold(paint(`${severity}[${rule}]`))}: ${colors.bold(printable(message))}`,
    `${gutter}${colors.blue('-->')} ${printable(fromCwd(path))}:${line}:${column}`,
  ];
  if (endColumn > column) {
    const [text, carets] = excerpt(result.sourceLine(finding), finding);
    const bar = colors.blue('|');
    lines.push(
      `${gutter} ${bar}`,
      `${colors.blue(String(line))} ${bar} ${text}`,
      `${gutter} ${bar} ${paint(carets)}`,
    );
  }
  if (help) lines.push(note(help));
  if (fix) lines.push(note(`${fix === 'safe' ? 'fix' : 'unsafe fix'}: ${fixDescription}`));
  if (held) lines.push(note(`${fix ? 'held' : 'no fix'}: ${held}`));
  for (const place of related) {
    lines.push(
      colors.dim(`${gutter}   ${printable(`${fromCwd(place.path)}:${place.line}: ${place.message}`)}`),
    );
  }
  return `${lines.join('\n')}\n\n`;
}

export const pretty: Format = async (context) => {
  const { findings } = context.result;
  // Loading the library opens Node's stream for standard output, which takes milliseconds.
  const colors = context.color ? (await import('picocolors')).default.createColors(true) : PLAIN;
  const limit = context.all || findings.length <= FOLD_ABOVE ? Infinity : SHOWN_PER_RULE;
  const byRule = [...groupBy(findings, ({ rule }) => rule)];
  const shown = new Set(byRule.flatMap(([, own]) => own.slice(0, limit)));
  const folded = byRule
    .filter(([, own]) => own.length > limit)
    .map(([rule, own]) => `  ${counted(own.length - limit, 'more', 'more')} ${rule}\n`);
  const changes = changesOf(context);
  return [
    changes && `${changes}\n`,
    ...findings.filter((finding) => shown.has(finding)).map((finding) => render(finding, context, colors)),
    folded.length ? `Not shown (use --all, or --format gcc for one line each):\n${folded.join('')}\n` : '',
    summaryOf(context),
  ].join('');
};
