/** Writes a configuration as short, commented YAML. */
import type { Config } from '../config/schema.js';

export interface Proposals {
  vendored: string[];
  alternatives: string[];
}

const NOTES: Record<string, string> = {
  policy: 'any, path, uuid or pragma-once.',
  preset: 'A known convention. The keys below override it.',
  pattern: 'The form of a name: {PATH}, {DIR}, {NAME}, {EXT} and literal text.',
  prefix: 'Put before each name that does not start with it already.',
  roots: 'The folders that paths start below.',
  pragmaOnce: 'Whether #pragma once may (allow) or must (require) stand beside the guard.',
  endifComment: 'The text after the closing #endif.',
  overrides: 'These follow another convention or none, or come from elsewhere.',
  vendored: "These look like other people's code. Uncomment to have them read, but never reported or edited.",
  alternatives: 'Headers here seem to stand in for others. Uncomment to let them share guards.',
};

/** JSON is YAML too, and its quotes keep `{PATH}` and `*` from being read as syntax. */
function valueOf(key: string, value: unknown): string {
  if (Array.isArray(value)) return `[${value.map((each) => JSON.stringify(each)).join(', ')}]`;
  return ['policy', 'preset', 'pragmaOnce'].includes(key) ? String(value) : JSON.stringify(value);
}

function linesOf(keys: object): [key: string, line: string][] {
  const given = Object.entries(keys).filter(([, value]) => value !== undefined);
  return given.map(([key, value]) => [key, `${key}: ${valueOf(key, value)}`]);
}

export function renderConfig({ overrides, ...keys }: Config, proposals: Proposals): string {
  const entries = linesOf(keys);
  const items = overrides?.map(
    (override) =>
      `\n  - ${linesOf(override)
        .map(([, line]) => line)
        .join('\n    ')}`,
  );
  if (items) entries.push(['overrides', `overrides:${items.join('')}`]);
  for (const [key, line] of linesOf(proposals))
    if (proposals[key as keyof Proposals].length) entries.push([key, `# ${line}`]);
  return entries.map(([key, line]) => `# ${NOTES[key]}\n${line}\n`).join('');
}
