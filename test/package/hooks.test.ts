// The hook managers, in real commits.
import path from 'node:path';
import { expect } from 'vitest';
import { fromCondaForge } from '../support/conda.js';
import { git, guarded, lay, put, read, repository, testWith } from '../support/tree.js';
import { documented, installersIn, machine, SLOW } from './user.js';

// npm 12 needs a Node from conda-forge.
const test = testWith('micromamba');

const recipe = () => documented('docs/recipes.md', 'A commit hook')[0];

function expectToGuardCommits(user, manager, config) {
  const root = repository({ '.pre-commit-config.yaml': config, 'oak.h': guarded('OAK_H', 'int oak;') });
  const commit = (files) => {
    git(put(root, files), 'add', '-A');
    return user.attempt(root, 'git commit -m change');
  };
  user.run(root, `${manager} install`);
  expect(commit({ 'elm.cuh': guarded('OAK_H', 'int elm;') })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('OAK_H also guards oak.h'),
  });
  expect(commit({ '.pre-commit-config.yaml': config.replace('id: guardlint', '$&-fix') })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('OAK_H -> ELM_'),
  });
  expect(git(root, 'diff', '--name-only')).toBe('elm.cuh\n');
  // A stray copy that is no part of the commit does not fail it.
  git(root, 'add', '-A');
  put(root, { 'stray.h': read(root, 'elm.cuh').replace('int elm;', 'int stray;') });
  user.run(root, 'git commit -m change');
}

test.each([10, 12])('prek under npm %i', SLOW, (npm) => {
  const user = machine(npm, 'prek');
  expectToGuardCommits(user, 'prek', recipe());
  // A hook manager could have found another npm than the one on the PATH.
  expect(installersIn(user.home)).toEqual([npm]);
});

test('a current pre-commit under npm 12', SLOW, () => {
  const user = machine(12);
  const command = path.join(fromCondaForge('pre-commit=4.7.0'), 'bin/pre-commit');
  expectToGuardCommits(user, `"${command}"`, recipe());
  expect(installersIn(user.home)).toEqual([12]);
});

// Debian's pre-commit passes flags that npm 12 rejects.
testWith('pre-commit')('pre-commit under npm 11', SLOW, () => {
  expectToGuardCommits(machine(11), 'pre-commit', recipe());
});

testWith('pre-commit', 'micromamba')('pre-commit under npm 12, with the installed command', SLOW, () => {
  const user = machine(12);
  user.run(lay(), documented('docs/install.md', 'As a command')[0]);
  expectToGuardCommits(user, 'pre-commit', documented('docs/install.md', 'Hook managers')[0]);
});
