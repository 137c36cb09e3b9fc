// Builds dist/. npm runs this for a clone, for `npm pack`, and for an install from git.
// It prints to standard error only, because `npm pack --json` and pre-commit read standard output.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath, URL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const { npm_config_global_prefix: prefix, npm_execpath: npm } = process.env;

/**
 * In a global install from git, npm 10 and 11 replace the package's folder with a link to their temporary
 * clone, unpack through that link, delete the clone, and report success. So the folder is put back.
 * `--install-links` avoids this too, but the users of a hook manager cannot add it.
 */
function undoLinkToTemporaryClone() {
  if (!prefix || !/[\\/]_cacache[\\/]tmp[\\/]git-clone/.test(root)) return;
  const folder = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules/guardlint');
  if (!existsSync(folder) || realpathSync(folder) !== realpathSync(root)) return;
  unlinkSync(folder);
  mkdirSync(folder);
}

undoLinkToTemporaryClone();

if (!['esbuild', 'typescript', 'vitest'].every((tool) => existsSync(path.join(root, 'node_modules', tool)))) {
  const args = [
    'ci',
    '--global=false',
    '--location=project',
    '--include=dev',
    '--ignore-scripts',
    '--dry-run=false',
  ];
  const options = { cwd: root, stdio: ['ignore', 2, 2] };
  const { status } = npm?.endsWith('npm-cli.js')
    ? spawnSync(process.execPath, [npm, ...args], options)
    : spawnSync('npm', args, { ...options, shell: process.platform === 'win32' });
  if (status !== 0) process.exit(1);
}

const { build } = await import('./build.js');
await build(root);
