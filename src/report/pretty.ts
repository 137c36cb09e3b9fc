/** For people: each finding with its line, its cause and the next step. */
import { best, groupBy } from '../collections.js';
import { counted } from '../counted.js';
import type { Finding } from '../types.js';
import { toFaults, type Fault } from './faults.js';
import type { Format, ReportContext } from './format.js';
import { changesOf, summaryOf } from './summary.js';
import { printable, table } from './text.js';

type Colors = Record<'bold' | 'dim' | 'red' | 'yellow' | 'blue', (text: string) => string>;

const PLAIN: Colors = { bold: String, dim: String, red: String, yellow: String, blue: String };

/** A longer report shows only the first few faults of each rule. */
const FOLD_ABOVE = 50;
const SHOWN_PER_RULE = 10;
const MAX_OTHERS = 5;
const MAX_FOLDERS = 8;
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

/** What the other findings of a fault add to the one that is shown: further files, and their fixes. */
function othersOf({ lead, others }: Fault): Finding['related'] {
  return [...groupBy(others, ({ path }) => path)].flatMap(([path, own]) => {
    const known = lead.related.find((place) => place.path === path && place.line === own[0]?.line);
    const fixed = own.find(
      ({ fix, fixDescription }) =>
        fix === 'safe' && (path !== lead.path || fixDescription !== lead.fixDescription),
    );
    if (!fixed && path === lead.path) return [];
    if (!fixed && known) return known;
    const { line, rule } = fixed ?? own[0] ?? lead;
    return { path, line, message: `${rule} too${fixed ? `; fix: ${fixed.fixDescription}` : ''}` };
  });
}

function render(fault: Fault, { result, fromCwd, all }: ReportContext, colors: Colors): string {
  const finding = fault.lead;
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
  const others = othersOf(fault);
  const shown = all ? others : others.slice(0, MAX_OTHERS);
  const isNew = ({ path, line }: Finding['related'][number]): boolean =>
    !others.some((other) => other.path === path && other.line === line);
  for (const place of [...related.filter(isNew), ...shown]) {
    lines.push(
      colors.dim(`${gutter}   ${printable(`${fromCwd(place.path)}:${place.line}: ${place.message}`)}`),
    );
  }
  if (shown.length < others.length)
    lines.push(colors.dim(`${gutter}   and ${counted(others.length - shown.length, 'more', 'more')}`));
  return `${lines.join('\n')}\n\n`;
}

/** It goes one folder down from the top, and further where one folder holds most of them. */
function countsByFolder(findings: Finding[], fromCwd: (path: string) => string): string {
  const folderAt = (path: string, depth: number): string =>
    path.split('/').slice(0, -1).slice(0, depth).join('/');
  let groups = groupBy(findings, ({ path }) => folderAt(path, 1));
  for (const depth of [2, 3]) {
    const [folder = '', own = []] = best(groups, ([, { length }]) => length) ?? [];
    if (own.length * 3 < findings.length * 2) break;
    groups.delete(folder);
    groups = new Map([...groups, ...groupBy(own, ({ path }) => folderAt(path, depth))]);
  }
  const largest = [...groups].sort(([, a], [, b]) => b.length - a.length);
  const rest = largest.splice(MAX_FOLDERS);
  const rowOf = (name: string, own: Finding[]): string[] => {
    const errors = own.filter(({ severity }) => severity === 'error').length;
    return ['', name, counted(errors, 'error'), counted(own.length - errors, 'warning')];
  };
  const rows = largest.map(([folder, own]) => rowOf(printable(fromCwd(folder) || '.'), own));
  if (rest.length)
    rows.push(
      rowOf(
        counted(rest.length, 'other folder'),
        rest.flatMap(([, own]) => own),
      ),
    );
  return `By folder:\n${table(rows)}\n`;
}

const INIT_HINT = 'There is no configuration; "guardlint init" writes one for the convention that you use.\n';

export const pretty: Format = async (context) => {
  const { findings } = context.result;
  // Loading the library opens Node's stream for standard output, which takes milliseconds.
  const colors = context.color ? (await import('picocolors')).default.createColors(true) : PLAIN;
  const faults = toFaults(findings);
  const limit = faults.length > FOLD_ABOVE && !context.all ? SHOWN_PER_RULE : Infinity;
  const byRule = [...groupBy(faults, ({ lead }) => lead.rule)];
  const shown = new Set(byRule.flatMap(([, own]) => own.slice(0, limit)));
  const folded = byRule
    .filter(([, own]) => own.length > limit)
    .map(([rule, own]) => `  ${counted(own.length - limit, 'more', 'more')} ${rule}\n`);
  const changes = changesOf(context);
  return [
    changes && `${changes}\n`,
    ...faults.filter((fault) => shown.has(fault)).map((fault) => render(fault, context, colors)),
    folded.length ? `Not shown (use --all, or --format gcc for one line each):\n${folded.join('')}\n` : '',
    findings.length > FOLD_ABOVE ? countsByFolder(findings, context.fromCwd) : '',
    summaryOf(context),
    context.suggestsInit && context.result.summary.headers ? INIT_HINT : '',
  ].join('');
};
