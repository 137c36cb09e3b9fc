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

/** Reads a settings file however an editor saved it: with a byte order mark, or as UTF-16. */
export function readSettingsText(file: string): string {
  const source = decode(readFileSync(file));
  if (!source) throw new Error('it is not a text file');
  const text = source.text.slice(bodyStart(source.text));
  return (source.encoding === 'bytes' ? readable(text) : text).replace(/\r\n?/g, '\n');
}

/** A broken `package.json` is none of our business, unless it seems to hold our key. */
function packageHasOurKey(file: string): boolean {
  const text = readSettingsText(file);
  if (!/"guardlint"\s*:\s*[^\s"]/.test(text)) return false;
  try {
    return 'guardlint' in (JSON.parse(text) as object);
  } catch {
    return true;
  }
}

function configures(file: string): boolean {
  try {
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
    return path.basename(file) !== 'package.json' || packageHasOurKey(file);
  } catch {
    return false;
  }
}

export function configFileIn(folder: string): string | undefined {
  return CONFIG_NAMES.map((name) => path.join(folder, name)).find(configures);
}
