// The shell of the CI recipes, run as the services run it.
import fs from 'node:fs';
import path from 'node:path';
import { defaultLoaders } from 'cosmiconfig';
import { beforeAll, describe, expect } from 'vitest';
import { git, lay, put, read, repository, testWith } from '../support/tree.js';
import { documented, machine, NPMS, SLOW } from './user.js';

// npm 12 needs a Node from conda-forge.
const test = testWith('micromamba');

const NO_COMMIT = '0'.repeat(40);
const UNGUARDED = 'int value(void);\n';

const recipe = (heading) => defaultLoaders['.yaml'](heading, documented('docs/recipes.md', heading)[0]);
const stepsOf = (heading) => recipe(heading).jobs.guardlint.steps;
const scriptOf = (heading) => stepsOf(heading).find((step) => step.run).run;
const annotated = ({ stdout }) => [...stdout.matchAll(/^::error file=([^,]*)/gm)].map(([, file]) => file);

// npx keeps what it installs in npm's cache, so these tests have their own.
const cache = lay();
function runner(npm) {
  const { attempt } = machine(npm);
  return (cwd, script, variables = {}) => attempt(cwd, script, { npm_config_cache: cache, ...variables });
}

test.each(NPMS)('the GitHub recipe annotates under npm %i', SLOW, (npm) => {
  fs.rmSync(path.join(cache, '_npx'), { recursive: true, force: true });
  const job = runner(npm)(repository({ 'a.h': UNGUARDED }), scriptOf('GitHub Actions'));
  expect([job.status, annotated(job)], job.stderr).toEqual([1, ['a.h']]);
});

test("the install page's npx line checks the project", SLOW, () => {
  const job = runner(12)(lay({ 'a.h': UNGUARDED }), documented('docs/install.md', 'As a command')[1]);
  expect(job).toMatchObject({ status: 1, stdout: expect.stringContaining('missing-guard') });
});

test('code scanning has a report to upload after the step fails', SLOW, () => {
  const root = repository({ 'a.h': UNGUARDED });
  expect(runner(12)(root, scriptOf('Code scanning')).status).toBe(1);
  const upload = stepsOf('Code scanning').at(-1);
  // Without such a status function, GitHub skips a step that follows a failure.
  expect(upload.if).toContain('!cancelled()');
  expect(JSON.parse(read(root, upload.with.sarif_file)).runs[0].results).toHaveLength(1);
});

test('GitLab has a report after the job fails', SLOW, () => {
  const { script, artifacts } = recipe('GitLab CI').guardlint;
  const root = repository({ 'a.h': UNGUARDED });
  expect([runner(12)(root, script.join('\n')).status, artifacts.when]).toEqual([1, 'always']);
  expect(JSON.parse(read(root, artifacts.reports.codequality))).toMatchObject([
    { location: { path: 'a.h' } },
  ]);
});

describe('changed files only', SLOW, () => {
  let run;
  beforeAll(() => {
    run = runner(12);
  });

  const start = () => repository({ 'old.h': UNGUARDED });
  const tip = (server) => git(server, 'rev-parse', 'HEAD').trim();

  function commit(server, name, content = UNGUARDED) {
    git(put(server, { [name]: content }), 'add', '-A');
    git(server, 'commit', '-q', '-m', name);
    return tip(server);
  }

  /** The job's exit code and annotated files, on a full clone of the server's current commit. */
  function job(server, { ref, base = '', before = '' }) {
    const clone = lay();
    git(clone, 'clone', '-q', `file://${server}`, '.');
    const [checkout, step] = stepsOf('Changed files only');
    expect(checkout.with['fetch-depth']).toBe(0);
    const event = {
      '${{ github.event.before }}': before,
      '${{ github.event.repository.default_branch }}': 'main',
    };
    const env = Object.fromEntries(Object.entries(step.env).map(([name, value]) => [name, event[value]]));
    const outcome = run(clone, step.run, { ...env, GITHUB_REF: ref, GITHUB_BASE_REF: base });
    return [outcome.status, ...annotated(outcome)];
  }

  test('a pull request is compared with its base branch', () => {
    const server = start();
    git(server, 'checkout', '-q', '-b', 'release');
    commit(server, 'release.h');
    git(server, 'checkout', '-q', '-b', 'topic');
    commit(server, 'new.h');
    expect(job(server, { ref: 'refs/pull/1/merge', base: 'release' })).toEqual([1, 'new.h']);
  });

  test('a push to the default branch is judged on all its commits, and on no others', () => {
    const server = start();
    const before = tip(server);
    commit(server, 'one.h');
    const after = commit(server, 'two.h');
    expect(job(server, { ref: 'refs/heads/main', before })).toEqual([1, 'one.h', 'two.h']);
    commit(server, 'notes.txt');
    expect(job(server, { ref: 'refs/heads/main', before: after })).toEqual([0]);
  });

  test("a branch's first push and force push are compared with the default branch", () => {
    const server = start();
    git(server, 'checkout', '-q', '-b', 'topic');
    const before = commit(server, 'dropped.h');
    expect(job(server, { ref: 'refs/heads/topic', before: NO_COMMIT })).toEqual([1, 'dropped.h']);
    git(server, 'reset', '-q', '--hard', 'HEAD~');
    commit(server, 'new.h');
    expect(job(server, { ref: 'refs/heads/topic', before })).toEqual([1, 'new.h']);
  });

  test("the default branch's first push and force push check every file", () => {
    const server = start();
    expect(job(server, { ref: 'refs/heads/main', before: NO_COMMIT })).toEqual([1, 'old.h']);
    const before = commit(server, 'dropped.h');
    git(server, 'reset', '-q', '--hard', 'HEAD~');
    commit(server, 'new.h');
    expect(job(server, { ref: 'refs/heads/main', before })).toEqual([1, 'new.h', 'old.h']);
  });
});
