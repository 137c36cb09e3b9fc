// The package as users get it. These need the npm registry, or a warm cache.
import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import {
  ENV,
  git,
  guarded,
  lay,
  put,
  read,
  REPOSITORY,
  repository,
  spawn,
  testWith,
} from './support/tree.js';

const SLOW = 600_000;
const env = {
  ...Object.fromEntries(
    Object.entries(ENV).filter(
      ([name]) => !/^npm_(package|lifecycle|command|config_(local_)?prefix)/.test(name),
    ),
  ),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};
let origin;

function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawn(cwd, command, args, { env });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

function expectToWork(command, ...args) {
  const tree = lay({ '.guardlintrc': 'policy: path', 'a.h': 'int a;\n' });
  expect(spawn(tree, command, args, { env })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('missing-guard'),
  });
  run(tree, command, ...args, '--fix');
  expect(read(tree, 'a.h')).toMatch(/^#ifndef A_H/);
  expect(run(tree, command, ...args, 'explain', 'guard-name')).toMatch(/^# guard-name/);
}

// A repository of what is in the work tree now, without dist or node_modules.
beforeAll(() => {
  const names = git(REPOSITORY, 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  const present = names.filter((name) => name && fs.existsSync(path.join(REPOSITORY, name)));
  origin = repository(
    Object.fromEntries(present.map((name) => [name, fs.readFileSync(path.join(REPOSITORY, name))])),
  );
});

test('from a tarball, as a program and as a typed library', { timeout: SLOW }, () => {
  const [clone, user] = [lay(), lay({ 'package.json': '{ "type": "module" }' })];
  git(clone, 'clone', '-q', origin, '.');
  const [{ filename }] = JSON.parse(run(clone, 'npm', 'pack', '--json'));
  run(user, 'npm', 'install', path.join(clone, filename));
  expectToWork(path.join(user, 'node_modules/.bin/guardlint'));

  const example = /```js\n([^]*?)```/.exec(read(REPOSITORY, 'docs/library.md'))[1];
  put(user, { 'use.ts': example, 'use.js': example, 'src/a.h': 'int a;\n' });
  run(
    user,
    process.execPath,
    path.join(REPOSITORY, 'node_modules/typescript/bin/tsc'),
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
    'use.ts',
  );
  expect(run(user, process.execPath, 'use.js')).toContain('src/a.h');
});

test('from git, globally', { timeout: SLOW }, () => {
  const prefix = lay();
  run(prefix, 'npm', 'install', '--global', '--prefix', prefix, '--install-links', `git+file://${origin}`);
  expectToWork(path.join(prefix, 'bin/guardlint'));
});

testWith('pre-commit')('as a pre-commit hook, in real commits', { timeout: SLOW }, () => {
  const config = (id) =>
    `repos:\n  - repo: ${origin}\n    rev: ${git(origin, 'rev-parse', 'HEAD').trim()}\n    hooks: [{ id: ${id} }]\n`;
  const root = repository({
    '.pre-commit-config.yaml': config('guardlint'),
    'oak.h': guarded('OAK_H', 'int oak;'),
  });
  const hookEnv = { ...env, PRE_COMMIT_HOME: lay() };
  const commit = (files) => {
    git(put(root, files), 'add', '-A');
    return spawn(root, 'git', ['commit', '-m', 'change'], { env: hookEnv });
  };
  spawn(root, 'pre-commit', ['install'], { env: hookEnv });
  expect(commit({ 'elm.cuh': guarded('OAK_H', 'int elm;') })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('OAK_H also guards oak.h'),
  });
  expect(commit({ '.pre-commit-config.yaml': config('guardlint-fix') })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('OAK_H -> ELM_'),
  });
  expect(commit({}).status).toBe(0);
});
