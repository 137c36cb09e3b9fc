/** Runs a JavaScript configuration. Node keeps what it has loaded, so the text has to be part of a module's name. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { digestOf } from '../digest.js';
import { readSettingsText, type StandIn } from './locate.js';

async function importDefault(url: string): Promise<unknown> {
  return ((await import(url)) as { default?: unknown }).default;
}

/** Text that is not on disk. As an ES module it has no folder, so it cannot import its neighbours. */
async function runText(file: string, text: string): Promise<unknown> {
  if (file.endsWith('.mjs') || /^\s*export\s+default\b/m.test(text)) {
    if (/\bimport\b(?![^;\n]*['"]node:)/.test(text))
      throw new Error('it has changes that are not staged; stage or stash them');
    return importDefault(`data:text/javascript,${encodeURIComponent(text)}`);
  }
  const module = { exports: {} };
  const run = compileFunction(text, ['module', 'exports', 'require', '__filename', '__dirname'], {
    filename: file,
  });
  Reflect.apply(run, module.exports, [module, module.exports, createRequire(file), file, path.dirname(file)]);
  return module.exports;
}

export async function runConfig(file: string, standIn: StandIn | undefined): Promise<unknown> {
  if (standIn?.(file)) return runText(file, readSettingsText(file, standIn));
  const require = createRequire(file);
  Reflect.deleteProperty(require.cache, require.resolve(file));
  return importDefault(`${pathToFileURL(file).href}?${digestOf(readFileSync(file))}`);
}
