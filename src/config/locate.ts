/** Which file configures a folder. */
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { decode, bodyStart, readable } from '../source/text.js';

/** In order of precedence. */
export const CONFIG_NAMES = [
  '.guardlintrc',
  '.guardlintrc.json',
  '.guardlintrc.yaml',
  '.guardlintrc.yml',
  'guardlint.config.js',
  'guardlint.config.cjs',
  'guardlint.config.mjs',
  'package.json',
];

/** For a settings file, the bytes that count instead of those on disk; `null` when the file does not count at all. */
export type StandIn = (file: string) => Buffer | null | undefined;

/** Reads a settings file however an editor saved it: with a byte order mark, or as UTF-16. */
export function readSettingsText(file: string, standIn?: StandIn): string {
  const source = decode(standIn?.(file) ?? readFileSync(file));
  if (!source) throw new Error('it is not a text file');
  const text = source.text.slice(bodyStart(source.text));
  return (source.encoding === 'bytes' ? readable(text) : text).replace(/\r\n?/g, '\n');
}

/** A broken `package.json` is none of our business, unless it seems to hold our key. */
function packageHasOurKey(text: string): boolean {
  if (!/"guardlint"\s*:\s*[^\s"]/.test(text)) return false;
  try {
    return 'guardlint' in (JSON.parse(text) as object);
  } catch {
    return true;
  }
}

export function isThere(file: string, standIn?: StandIn): boolean {
  const bytes = standIn?.(file);
  return bytes === undefined ? statSync(file, { throwIfNoEntry: false })?.isFile() === true : bytes !== null;
}

function configures(file: string, standIn?: StandIn): boolean {
  try {
    return (
      isThere(file, standIn) &&
      (path.basename(file) !== 'package.json' || packageHasOurKey(readSettingsText(file, standIn)))
    );
  } catch {
    return false;
  }
}

export function configFileIn(folder: string, standIn?: StandIn): string | undefined {
  return CONFIG_NAMES.map((name) => path.join(folder, name)).find((file) => configures(file, standIn));
}
