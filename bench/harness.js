// What the benchmark and the real-tree check share.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath, URL } from 'node:url';

export const GUARDLINT = [process.execPath, fileURLToPath(new URL('../dist/cli.cjs', import.meta.url))];

const scratch = mkdtempSync(path.join(os.tmpdir(), 'guardlint-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
process.env.XDG_CACHE_HOME = path.join(scratch, 'cache');
// It slows every start of Node, which would flatter the ratio to `node -e 0`.
delete process.env.NODE_EXTRA_CA_CERTS;

export function run(cwd, [command, ...args], options = {}) {
  return spawnSync(command, args, { cwd, encoding: 'latin1', maxBuffer: Infinity, ...options });
}

export function isInstalled(tool) {
  return !run('.', [tool, '--version']).error;
}

/** Runs `work` on a temporary folder, which it fills from a tree or from [path, text] pairs. */
export function withTree(source, work) {
  const parent = mkdtempSync(path.join(scratch, 'tree-'));
  const tree = path.join(parent, typeof source === 'string' ? path.basename(source) : 'generated');
  if (typeof source === 'string' && run('.', ['cp', '-a', source, tree]).status !== 0)
    throw new Error(`cannot copy ${source}`);
  for (const [name, text] of typeof source === 'string' ? [] : source) {
    mkdirSync(path.dirname(path.join(tree, name)), { recursive: true });
    writeFileSync(path.join(tree, name), text);
  }
  try {
    return work(tree);
  } finally {
    rmSync(parent, { recursive: true });
  }
}
