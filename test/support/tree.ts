// Temporary projects, and the built program run on them.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, test } from 'vitest';

export const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = path.join(REPOSITORY, 'dist/cli.cjs');

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'guardlint-')));
fs.chmodSync(scratch, 0o755);
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

/** Nothing of the developer's own git or colour settings reaches a test. */
export const ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(GIT_|FORCE_COLOR|NO_COLOR)/.test(name)),
  ),
  XDG_CACHE_HOME: path.join(scratch, 'cache'),
  GIT_CONFIG_GLOBAL: os.devNull,
  GIT_AUTHOR_NAME: 'test',
  GIT_AUTHOR_EMAIL: 'test@example.invalid',
  GIT_COMMITTER_NAME: 'test',
  GIT_COMMITTER_EMAIL: 'test@example.invalid',
};

export function put(root, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(root, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    if (typeof content.link === 'string') fs.symlinkSync(content.link, file);
    else fs.writeFileSync(file, content);
  }
  return root;
}

/** Lays out a map from paths to text, bytes or `{ link }`. */
export function lay(files = {}) {
  const root = path.join(fs.mkdtempSync(path.join(scratch, 'case-')), 'project');
  fs.chmodSync(path.dirname(root), 0o755);
  fs.mkdirSync(root);
  return put(root, files);
}

export function read(root, name) {
  return fs.readFileSync(path.join(root, name), 'latin1');
}

/** Every file's bytes, as Latin-1. */
export function snapshot(root, folder = '') {
  const entries = fs.readdirSync(path.join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const name = path.posix.join(folder, entry.name);
    if (entry.isDirectory()) return entry.name === '.git' ? [] : Object.entries(snapshot(root, name));
    return [[name, entry.isFile() ? read(root, name) : 'not a file']];
  });
  return Object.fromEntries(entries);
}

export function spawn(cwd, command, args = [], options = {}) {
  return spawnSync(command, args, { cwd, env: ENV, encoding: 'utf8', maxBuffer: Infinity, ...options });
}

export function cli(cwd, args = [], options = {}) {
  return spawn(cwd, process.execPath, [CLI, ...args], options);
}

export function git(cwd, ...args) {
  return execFileSync('git', args, { cwd, env: ENV, encoding: 'utf8', stdio: 'pipe' });
}

export function repository(files) {
  const root = lay(files);
  git(root, 'init', '-q', '-b', 'main');
  git(root, 'add', '-A');
  git(root, 'commit', '-q', '--allow-empty', '-m', 'start');
  return root;
}

export function guarded(name, body = `int ${name.toLowerCase()}_value;`) {
  return `#ifndef ${name}\n#define ${name}\n${body}\n#endif\n`;
}

export function pairs({ findings }) {
  return findings.map(({ rule, path }) => `${rule} ${path}`);
}

/** The findings of a run of the program, as "rule path". */
export function found(cwd, ...args) {
  const { stdout, stderr } = cli(cwd, ['--format', 'json', ...args]);
  if (!stdout) throw new Error(stderr);
  return pairs(JSON.parse(stdout));
}

/** `test`, if the outside tools are there. In CI they have to be. */
export function testWith(...tools) {
  const missing = tools.filter((tool) => spawnSync(tool, ['--version']).error);
  if (!missing.length) return test;
  if (process.env.CI) throw new Error(`CI needs ${missing.join(' and ')}`);
  process.stderr.write(`\n*** SKIPPING the tests that need ${missing.join(' and ')}: not installed ***\n\n`);
  return test.skip;
}
