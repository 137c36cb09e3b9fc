/** Reads one configuration file with cosmiconfig. */
import path from 'node:path';
// cosmiconfig() itself would first run any .config/config.js in the working directory.
import * as explorerModule from 'cosmiconfig/dist/Explorer.js';
import { loadYaml } from 'cosmiconfig/dist/loaders.js';
import { causeOf, GuardlintError } from '../errors.js';
import { readSettingsText, type StandIn } from './locate.js';
import { runConfig } from './run-code.js';
import type { Config } from './schema.js';
import { validateConfig } from './validate.js';

/** cosmiconfig ships this class without its types. */
const { Explorer } = explorerModule as unknown as {
  Explorer: new (options: object) => { load(file: string): Promise<unknown> };
};

function hintFor(line: string, text: string): string {
  if (/"[^"]*\\/.test(line)) return '; in double quotes a backslash starts an escape, so write paths with /';
  if (text.includes('\u00a0')) return '; the file has a no-break space, which YAML does not take for a space';
  return /(:|-|\[|,)\s*[*{!]/.test(line) ? '; if a value starts with *, ! or {, quote it' : '';
}

function parseYaml(file: string, text: string): unknown {
  try {
    return loadYaml(file, text);
  } catch (error) {
    const { reason, mark } = error as { reason?: string; mark?: { line: number } };
    const line = text.split('\n')[mark?.line ?? -1] ?? '';
    const where = mark ? ` on line ${mark.line + 1}` : '';
    throw new Error(`bad YAML${where}: ${reason ?? causeOf(error)}${hintFor(line, text)}`, { cause: error });
  }
}

/** YAML would swallow a `//` comment into a value, so what looks like JSON is read as JSON. */
const LIKE_JSON = /^\s*(\/[/*]|\{\s*(["}]|\/[/*]))/;

async function parseFile(file: string, standIn: StandIn | undefined): Promise<unknown> {
  const extension = path.extname(file).toLowerCase();
  if (['.js', '.cjs', '.mjs'].includes(extension)) return runConfig(file, standIn);
  const text = readSettingsText(file, standIn);
  if (extension !== '.json' && !LIKE_JSON.test(text)) return parseYaml(file, text);
  const value = (await import('./json.js')).parseJson(text);
  return path.basename(file) === 'package.json' ? (value as { guardlint?: unknown }).guardlint : value;
}

/** `shownAs` is the file's name in messages. */
export async function loadConfig(
  file: string,
  shownAs: string,
  ruleNames: readonly string[],
  standIn?: StandIn,
): Promise<Config> {
  let value: unknown;
  // Keeping the value from cosmiconfig stops it from following $import to other files.
  const loader = async (): Promise<object> => {
    value = await parseFile(file, standIn);
    return {};
  };
  const explorer = new Explorer({
    moduleName: 'guardlint',
    loaders: { default: loader },
    searchPlaces: [],
    searchStrategy: 'none',
    cache: false,
    transform: (result: unknown) => result,
    ignoreEmptySearchPlaces: false,
    metaConfigFilePath: null,
    mergeImportArrays: false,
    mergeSearchPlaces: false,
  });
  try {
    // cosmiconfig reads the disk, where a staged file may not be.
    await (standIn?.(file) ? loader() : explorer.load(file));
  } catch (error) {
    throw new GuardlintError(`${shownAs}: ${causeOf(error).split('\n')[0]}`);
  }
  return validateConfig(value ?? {}, shownAs, ruleNames);
}
