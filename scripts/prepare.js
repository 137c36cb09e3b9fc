// Builds dist/. npm runs this for a clone, for `npm pack`, and for an install from git.
// It prints to standard error only, because `npm pack --json` and pre-commit read standard output.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath, URL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const {
  npm_config_global: isGlobal,
  npm_config_install_links: installsLinks,
  npm_execpath: npm,
} = process.env;

// npm would link the global command to a temporary clone, delete the clone, and report success.
if (isGlobal === 'true' && installsLinks !== 'true' && /[\\/]_cacache[\\/]tmp[\\/]git-clone/.test(root)) {
  console.error('guardlint: to install it globally from git, add --install-links to the npm command.');
  process.exit(1);
}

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
