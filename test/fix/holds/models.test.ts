// What a model needs depends on how its copy is included, and on the copies that users have already.
import { expect, test } from 'vitest';
import { lint } from '../../../src/index.js';
import { BARE, including, named } from '../../support/headers.js';
import { guarded, lay } from '../../support/tree.js';

async function findingFor(path, text, source, settings?) {
  const cwd = lay({ ...named('core', 10, 'CORE_*_H'), [path]: text, 'main.c': source });
  const { findings } = await lint({ cwd, settings, paths: [path] });
  expect(findings).toHaveLength(1);
  return findings[0];
}

const HELD = { fix: 'unsafe', held: 'it is the model for jobs.h, which the code includes in its place' };

test.each([
  ['jobs.example.h', BARE],
  ['jobs_template.h', BARE],
  ['jobs.def.h', BARE],
  ['start.h', `/* Rename this file to "jobs.h". */\n${BARE}`],
  ['start.h', `// Copy it as app/jobs.h and fill it in.\n${BARE}`],
  ['start.h', `/* To begin with, please rename this\n * file to jobs.h. */\n${BARE}`],
])('%s gets no guard, and is only a warning: %j', async (path, text) => {
  expect(await findingFor(path, text, including('jobs.h'))).toMatchObject({ ...HELD, severity: 'warning' });
});

test('a model is only a warning in a project with no other header, but a header of definitions is no model', async () => {
  const cwd = lay({ 'jobs.def.h': BARE, 'jobs_def.h': BARE, 'main.c': including('jobs.h') });
  expect((await lint({ cwd })).findings).toMatchObject([
    { path: 'jobs.def.h', severity: 'warning', ...HELD },
    { path: 'jobs_def.h', severity: 'error', fix: 'safe' },
  ]);
});

test('a model keeps its guard under a policy', async () => {
  const finding = await findingFor('jobs.sample.h', guarded('USER_LIST_H'), including('jobs.h'), {
    policy: 'path',
  });
  expect(finding).toMatchObject(HELD);
});

test.each([
  ['is included itself', including('jobs.h', 'jobs_sample.h')],
  ['has a name of which nothing includes the rest', including('tasks.h')],
])('a header that %s is no model', async (_, source) => {
  expect(await findingFor('jobs_sample.h', BARE, source)).toMatchObject({ fix: 'safe' });
});
