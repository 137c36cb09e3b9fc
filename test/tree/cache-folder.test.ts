import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { cacheFolder, writeCacheFile } from '../../src/tree/cache-folder.js';
import { lay, put, REPOSITORY } from '../support/tree.js';

const nameOf = (digit) => `${digit.repeat(32)}.facts`;
const filesOf = (digit) => [nameOf(digit), `${nameOf(digit)}.root`];
const ROUNDS = 400;

/** Whole runs seldom meet in one step, so threads wait for each other before each write. */
const WRITER = `
import { workerData } from 'node:worker_threads';
import { writeCacheFile } from './src/tree/cache-folder.js';

const { home, name, arrivals, writers } = workerData;
for (let round = 1; round <= ${ROUNDS}; round++) {
  Atomics.add(arrivals, 0, 1);
  Atomics.notify(arrivals, 0);
  for (let seen; (seen = Atomics.load(arrivals, 0)) < writers * round; ) Atomics.wait(arrivals, 0, seen);
  writeCacheFile([home, round, name].join('/'), home, [Buffer.from('head'), Buffer.from('rows')]);
}`;

test.each([
  ['one project', ['a', 'a', 'a']],
  ['three projects', ['a', 'b', 'c']],
])('writers at the same time lose no cache of %s', async (_, digits) => {
  const [home, outfile] = [lay(), path.join(lay(), 'writer.mjs')];
  const stdin = { contents: WRITER, resolveDir: REPOSITORY };
  buildSync({ stdin, outfile, bundle: true, platform: 'node', format: 'esm' });
  const shared = { home, arrivals: new Int32Array(new SharedArrayBuffer(4)), writers: digits.length };
  const writers = digits.map(
    (digit) => new Worker(outfile, { workerData: { ...shared, name: nameOf(digit) } }),
  );
  await Promise.all(writers.map((writer) => once(writer, 'exit')));

  const left = fs.readdirSync(home).map((round) => fs.readdirSync(path.join(home, round)).sort().join());
  expect(left).toHaveLength(ROUNDS);
  expect([...new Set(left)]).toEqual([[...new Set(digits)].flatMap(filesOf).join()]);
});

test('what a writer has left half done goes after a day, and a cache goes with the name of its root', () => {
  const halves = (digit) => [`${nameOf(digit)}.root`, `${nameOf(digit)}.temporary`];
  const [young, old, ofGoneProject] = [halves('b'), halves('c'), filesOf('d')];
  const home = lay();
  for (const name of [...young, ...old, ...ofGoneProject, 'not-ours'])
    put(home, { [name]: path.join(home, 'gone') });
  for (const name of [...old, 'not-ours']) fs.utimesSync(path.join(home, name), 1e9, 1e9);
  writeCacheFile(path.join(home, nameOf('a')), home, [Buffer.from('rows')]);
  expect(fs.readdirSync(home).sort()).toEqual([...filesOf('a'), ...young, 'not-ours']);
});

test.each([
  [{ XDG_CACHE_HOME: '/var/c' }, 'darwin', /^\/var\/c\/guardlint$/],
  [{ XDG_CACHE_HOME: 'relative' }, 'linux', /\/\.cache\/guardlint$/],
  [{}, 'darwin', /\/Library\/Caches\/guardlint$/],
  [{ LOCALAPPDATA: 'C:\\Local' }, 'win32', /^C:\\Local\\guardlint$/],
])('with %j on %s it lies in %s', (env, platform, folder) => {
  expect(cacheFolder(env, platform)).toMatch(folder);
});
