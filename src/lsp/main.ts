/** The entry of `guardlint --lsp`. It is a bundle of its own, so that a run does not load it. */
import path from 'node:path';
import { createConnection } from 'vscode-languageserver/node';
import { RULES } from '../../rules/index.js';
import type { LintOptions } from '../types.js';
import { Server } from './server.js';

/** A configuration that prints must not break the protocol. */
function takeStandardOutput(): NodeJS.WriteStream {
  const { stdout, stderr } = process;
  Object.defineProperty(process, 'stdout', { value: stderr });
  return stdout;
}

/** It never returns: the connection ends the process, with the exit code that the protocol asks for. */
export function serve(given: LintOptions, version: string): Promise<never> {
  const { settings, gitignore, cache, root, config, baseline } = given;
  // Each project has a working directory of its own.
  const paths = {
    root: root && path.resolve(root),
    config: config && path.resolve(config),
    baseline: baseline && path.resolve(baseline),
  };
  const connection = createConnection(process.stdin, takeStandardOutput());
  new Server(connection, { settings, gitignore, cache, ...paths }, RULES).listen(version);
  return new Promise(() => undefined);
}
