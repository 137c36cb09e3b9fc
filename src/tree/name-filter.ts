/** A quick first test for the patterns of a `.gitignore`. It may pass too many names, but never too few. */
import { groupBy } from '../collections.js';
import { fileName } from '../paths.js';

/** The plain text between the wildcards of a pattern's last part. */
function piecesOf(line: string): string[] {
  const segment = fileName(
    line
      .trimEnd()
      .replace(/^!|^\\(?=[#!])/, '')
      .replace(/\/$/, ''),
  );
  return segment.includes('\\') ? ['', ''] : segment.replace(/\[.*\]|\?/g, '*').split(/\*+/);
}

/** It compiles no regular expression, which would cost more than it saves in most folders. */
export function nameFilterOf(lines: string[]): (name: string) => boolean {
  const wholes = new Set<string>();
  const [starts, middles, endings]: [string[], string[], string[]] = [[], [], []];
  for (const [first = '', ...others] of lines.map(piecesOf)) {
    const last = others.at(-1);
    if (last === undefined) wholes.add(first);
    else if (first) starts.push(first);
    else if (last) endings.push(last);
    else middles.push(others[0] ?? '');
  }
  const byFirst = groupBy(starts, (start) => start.charCodeAt(0));
  const byLast = groupBy(endings, (ending) => ending.charCodeAt(ending.length - 1));
  return (name) =>
    wholes.has(name) ||
    byFirst.get(name.charCodeAt(0))?.some((start) => name.startsWith(start)) ||
    byLast.get(name.charCodeAt(name.length - 1))?.some((ending) => name.endsWith(ending)) ||
    middles.some((middle) => name.includes(middle));
}
