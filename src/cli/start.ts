#!/usr/bin/env node
/** Starts the bundled program. A hook's run is mostly its start, so this spares it what it can. */
import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';

type Program = (
  load: NodeJS.Require,
  importFile: (url: string) => unknown,
  file: string,
  folder: string,
) => void;

/** Each takes milliseconds to load. They are imported by name, and a small run calls few of them. */
const SLOW_MODULES = /^(node:)?(child_process|crypto|os|tty|v8|worker_threads)$/;

function loadLazily(name: string): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const load = (): Record<string | symbol, unknown> => require(name) as Record<string | symbol, unknown>;
  return SLOW_MODULES.test(name) ? new Proxy({}, { get: (_, key) => load()[key] }) : load();
}

function readIfThere(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}

/** The build saves V8's bytecode here. Any other Node compiles the text, as usual. */
export const bytecodeFile = `${__dirname}/program-${process.version}-${process.platform}-${process.arch}.bin`;
const filename = `${__dirname}/program.js`;
export const script = new Script(readFileSync(filename, 'utf8'), {
  filename,
  cachedData: readIfThere(bytecodeFile),
});

// Saved bytecode cannot use `import()`, which a JavaScript configuration needs, so it borrows ours.
(script.runInThisContext() as Program)(
  Object.assign(loadLazily, require),
  (url) => import(url),
  filename,
  __dirname,
);
