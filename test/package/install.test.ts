// The package as users get it, by the lines that the docs give.
import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect } from 'vitest';
import { git, lay, put, read, REPOSITORY, testWith } from '../support/tree.js';
import { documented, machine, NPMS, origin, SLOW } from './user.js';

// npm 12 needs a Node from conda-forge.
const test = testWith('micromamba');

const project = () => lay({ 'package.json': '{ "type": "module" }' });
const commandIn = (folder) => path.join(folder, 'node_modules/.bin/guardlint');
const readmeLine = () => /^npm install .*/m.exec(documented('README.md', 'guardlint').join(''))[0];

function expectToWork({ attempt, run }, command) {
  const tree = lay({ '.guardlintrc': 'policy: path', 'a.h': 'int a;\n' });
  expect(attempt(tree, command)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('missing-guard'),
  });
  run(tree, `${command} --fix`);
  expect(read(tree, 'a.h')).toMatch(/^#ifndef A_H/);
  expect(run(tree, `${command} explain guard-name`)).toMatch(/^# guard-name/);
}

function expectAdvice({ attempt }, command) {
  expect(attempt(lay(), command)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/^guardlint: this copy is not built.*--ignore-scripts=false.*npm pack/s),
  });
}

describe.each(NPMS)('under npm %i', (npm) => {
  test("the README's line installs the command", SLOW, () => {
    const user = machine(npm);
    user.run(origin(), readmeLine());
    expectToWork(user, path.join(user.home, 'bin/guardlint'));
  });

  test('a project can depend on it', SLOW, () => {
    const [user, root] = [machine(npm), project()];
    user.run(root, documented('docs/install.md', 'In a project')[0]);
    // Only npm 12 needs a setting to install from the lock file.
    if (npm === 12) user.run(root, 'npm ci');
    expectToWork(user, commandIn(root));
  });
});

// This is also the command of pre-commit 4.6.1. npm 12 makes no link, and npm 10 is tried through prek.
test.each([11, 12])('a global install without --install-links works under npm %i', SLOW, (npm) => {
  const user = machine(npm);
  user.run(lay(), `npm install --allow-git=root -g git+file://${origin()}`);
  expect(fs.lstatSync(path.join(user.home, 'lib/node_modules/guardlint')).isDirectory()).toBe(true);
  expectToWork(user, path.join(user.home, 'bin/guardlint'));
});

test('with scripts off, the command gives advice that works', SLOW, () => {
  const user = machine(12);
  const command = path.join(user.home, 'bin/guardlint');
  const scriptsOff = { npm_config_ignore_scripts: 'true' };
  const line = documented('docs/install.md', 'As a command')[0].trim();
  user.run(lay(), line, scriptsOff);
  expectAdvice(user, command);
  user.run(lay(), `npm uninstall --global guardlint; ${line} --ignore-scripts=false`, scriptsOff);
  expectToWork(user, command);
});

test('pnpm with scripts off leaves a command that gives advice', SLOW, () => {
  const [user, root] = [machine(12, 'pnpm'), project()];
  user.run(root, `pnpm add --ignore-scripts git+file://${origin()}`);
  expectAdvice(user, commandIn(root));
});

describe('a tarball', () => {
  let user, tarball;

  beforeAll(() => {
    user = machine(12, 'pnpm');
    const clone = lay();
    git(clone, 'clone', '-q', origin(), '.');
    const [pack] = documented('docs/install.md', 'With pnpm, or with scripts off');
    // Older pre-commit takes all of standard output for the file's name.
    tarball = path.join(clone, user.run(clone, pack, { npm_config_ignore_scripts: 'true' }).trim());
  });

  test.each(['npm install', 'pnpm add'])('needs no script after %s', SLOW, (install) => {
    const root = project();
    user.run(root, `${install} --ignore-scripts ${tarball}`);
    expectToWork(user, commandIn(root));
  });

  test('is a typed library', SLOW, () => {
    const [example] = documented('docs/library.md', 'Library');
    const root = put(project(), { 'use.ts': example, 'use.js': example, 'src/a.h': 'int a;\n' });
    user.run(root, `npm install ${tarball}`);
    user.run(root, 'node "$TSC" --noEmit --strict --module nodenext use.ts', {
      TSC: path.join(REPOSITORY, 'node_modules/typescript/bin/tsc'),
    });
    expect(user.run(root, 'node use.js')).toContain('src/a.h');
  });
});
