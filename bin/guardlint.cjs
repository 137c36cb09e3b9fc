#!/usr/bin/env node
// Committed, so that an install that skips the build still leaves a command that can say so.
/* eslint-disable @typescript-eslint/no-require-imports */
/* global __dirname, console, process, require */
const program = `${__dirname}/../dist/cli.cjs`;

if (require('node:fs').existsSync(program)) {
  require(program);
} else {
  console.error(`guardlint: this copy is not built, because its install did not run the "prepare" script.
  With npm: uninstall it, and install it again with --ignore-scripts=false.
  With pnpm, or to keep scripts off: run "npm pack" in a clone of guardlint, and install that tarball.`);
  process.exitCode = 2;
}
