// What git knows, and the disk does not show.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { fix, lint } from '../../src/index.js';
import {
  CLI,
  cli,
  ENV,
  found,
  git,
  guarded,
  lay,
  pairs,
  put,
  read,
  repository,
  spawn,
} from '../support/tree.js';

const BARE = 'int bare;\n';
const USE = '#ifndef OLD_H\n#error\n#endif\n';
const holdIn = async (cwd) => (await lint({ cwd, settings: { policy: 'path' } })).findings[0].held;
const staged = (root, files) => (git(put(root, files), 'add', '-A'), root);

describe('a sparse checkout', () => {
  const sparse = (files) => {
    const root = repository({ 'a/a.h': guarded('OLD_H'), ...files });
    git(root, 'sparse-checkout', 'set', 'a');
    return root;
  };
  test('holds a fix, unless only prose is missing', async () => {
    expect(await holdIn(sparse({ 'b/use.c': USE }))).toMatch(/^b\/use\.c lies outside the sparse checkout/);
    expect(await holdIn(sparse({ 'docs/a.md': 'Words.\n' }))).toBeNull();
  });
  test('hides nothing from --staged', () => {
    const root = sparse({
      'b/b.h': guarded('B_H', 'int b;'),
      'c/.guardlintrc': 'ignore: [c.h]',
      'c/c.h': guarded('C_H'),
    });
    staged(root, { 'a/x.h': guarded('B_H', 'int x;'), 'a/y.h': guarded('C_H', 'int y;') });
    expect(found(root, '--staged')).toEqual(['duplicate-guard a/x.h']);
  });
});

test.each([
  ['plugin', '../plugin', /submodule plugin is not checked out/],
  ['plugin', 'https://example.invalid/plugin', /submodule plugin/],
  ['docs/examples', '../examples', /submodule docs\/examples/],
  ['docs/theme', '../theme', /^null$/],
  ['.ci/recipes', '../recipes', /^null$/],
  ['third_party/test', '../test', /submodule third_party\/test/],
  ['third_party/test', '../../others/test', /^null$/],
  ['third_party/test', 'https://example.invalid/test', /^null$/],
])('an absent submodule %s from %s', async (folder, url, held) => {
  const root = lay({
    'a.h': guarded('OLD_H'),
    '.gitmodules': `[submodule "x"]\n\tpath = ${folder}\n\turl = ${url}\n`,
  });
  fs.mkdirSync(path.join(root, folder), { recursive: true });
  expect(String(await holdIn(root))).toMatch(held);
  expect(await holdIn(put(root, { [`${folder}/a.c`]: BARE }))).toBeNull();
});

describe('--staged', () => {
  test('does not edit a file that git assumes to be unchanged', () => {
    const root = repository({ 'a.h': guarded('OLD_H'), 'use.c': USE });
    git(root, 'update-index', '--assume-unchanged', 'use.c');
    cli(staged(root, { 'a.h': guarded('OLD_H', 'int more;') }), ['--staged', '--fix', '--policy', 'path']);
    expect([read(root, 'a.h'), read(root, 'use.c')]).toEqual([guarded('OLD_H', 'int more;'), USE]);
  });
  test('holds a new guard that unstaged code may depend on', () => {
    const root = put(staged(repository({}), { 'a.h': BARE, 'b.h': BARE }), { 'draft.c': '#include "a.h"\n' });
    expect(cli(root, ['--staged', '--fix']).stdout).toMatch(/^fixed b\.h[^]*included by draft\.c/);
  });
  test.each([
    ['.guardlintrc', (policy) => `policy: ${policy}`],
    ['guardlint.config.cjs', (policy) => `module.exports = { policy: '${policy}' };`],
    ['guardlint.config.mjs', (policy) => `export default { policy: '${policy}' };`],
  ])('reads the staged %s', (name, textFor) => {
    const root = staged(repository({}), { 'a.h': guarded('OLD_H'), [name]: textFor('path') });
    expect(found(put(root, { [name]: textFor('any') }), '--staged')).toEqual(['guard-name a.h']);
    fs.rmSync(path.join(root, name));
    expect(found(root, '--staged')).toEqual(['guard-name a.h']);
  });
  test('uses a baseline only once it is staged, also that of a project in a folder', () => {
    const root = staged(repository({}), { 'lib/a.h': BARE, 'lib/.guardlintrc': '' });
    cli(path.join(root, 'lib'), ['--update-baseline']);
    expect(found(root, '--staged')).toEqual(['missing-guard lib/a.h']);
    expect(found(staged(root, {}), '--staged')).toEqual([]);
  });
  test('works in a hook that gets a relative work tree', () => {
    const root = staged(repository({ 'lib/.guardlintrc': '' }), { 'lib/a.h': BARE });
    const hook = `#!/bin/sh\nexec "${process.execPath}" "${CLI}" --staged --fix lib\n`;
    fs.writeFileSync(path.join(root, '.git/hooks/pre-commit'), hook, { mode: 0o755 });
    git(root, `--git-dir=${root}/.git`, `--work-tree=${root}`, 'commit', '-qm', 'x');
    expect(git(root, 'show', 'HEAD:lib/a.h')).toContain('A_H');
  });
  test('finds a file whose name git composes, as on macOS', () => {
    const name = 'é.h'.normalize('NFD');
    const root = staged(repository({}), { [name]: BARE });
    const composing = `#!${process.execPath}
      const { status, stdout } = require('child_process').spawnSync('git', process.argv.slice(2), {
        env: { ...process.env, PATH: ${JSON.stringify(ENV.PATH)} },
      });
      require('fs').writeSync(1, String(stdout).normalize('NFC'));
      process.exit(status);`;
    const folder = lay({ git: composing });
    fs.chmodSync(path.join(folder, 'git'), 0o755);
    expect(cli(root, ['--staged'], { env: { ...ENV, PATH: folder } }).stdout).toContain(`--> ${name}`);
  });
});

test('--tracked leaves out an untracked copy, unless it is named', () => {
  const root = put(repository({ 'a.h': guarded('A_H', 'int a;') }), { 'copy.h': guarded('A_H', 'int b;') });
  expect([found(root, '--tracked', 'a.h'), found(root, '--tracked', 'copy.h')]).toEqual([
    [],
    ['duplicate-guard copy.h'],
  ]);
});

test('a repository that git refuses is named, with the remedy', () => {
  const root = repository({ 'a.h': BARE });
  const run = (...args) =>
    cli(root, args, { env: { ...ENV, GIT_TEST_ASSUME_DIFFERENT_OWNER: '1', GIT_CONFIG_NOSYSTEM: '1' } });
  const stderr = expect.stringMatching(/git config --global --add safe\.directory/);
  expect(run('--fix')).toMatchObject({
    status: 1,
    stderr,
    stdout: expect.stringContaining('held: git refuses'),
  });
  expect(run('--staged')).toMatchObject({ status: 2, stderr });
  put(root, { '.gitignore': 'a.h\n' });
  expect(run()).toMatchObject({ status: 2, stderr });
});

test('a work tree inside the repository is no copy of it', async () => {
  const root = repository({ 'a.h': guarded('A_H') });
  git(root, 'worktree', 'add', '-q', 'trees/topic');
  expect((await lint({ cwd: root })).summary).toMatchObject({ headers: 1, warnings: 0, vendored: 0 });
});

test('a nested repository has its own .gitignore', async () => {
  const root = put(repository({ 'a.h': guarded('A_H', 'int a;') }), {
    'sub/out/b.h': guarded('A_H', 'int b;'),
  });
  git(root, 'init', '-q', 'sub');
  expect(pairs(await lint({ cwd: root }))).toEqual(['duplicate-guard a.h']);
  expect(pairs(await lint({ cwd: put(root, { 'sub/.gitignore': 'out\n' }) }))).toEqual([]);
});

test("a git in the project's folder is never run", () => {
  const root = repository({ 'a.h': BARE });
  fs.writeFileSync(path.join(root, 'git'), '#!/bin/sh\n: > ran\n', { mode: 0o755 });
  expect(spawn(root, process.execPath, [CLI], { env: { ...ENV, PATH: `.:${ENV.PATH}` } }).status).toBe(1);
  expect(fs.existsSync(path.join(root, 'ran'))).toBe(false);
});

test('a link that is checked out as text still leads to its header', async () => {
  const cwd = lay({ 'a.h': 'int x;\n', 'b.h': 'a.h', 'use.c': 'struct s {\n#include "b.h"\n};\n' });
  expect(await fix({ cwd })).toMatchObject({ findings: [], changes: [] });
});
