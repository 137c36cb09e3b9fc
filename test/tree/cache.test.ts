// The cache must never change an answer, so nearly every test here compares it with a run that has none.
import { spawn as start } from 'node:child_process';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { lint } from '../../src/index.js';
import { runs } from '../support/fuzz.js';
import {
  CLI,
  cli,
  ENV,
  git,
  guarded,
  lay,
  put,
  read,
  REPOSITORY,
  repository,
  spawn,
} from '../support/tree.js';

const FILLER = Object.fromEntries(Array.from({ length: 1000 }, (_, n) => [`bulk/f${n}.c`, `int f${n};\n`]));
const FILES = {
  ...FILLER,
  'a.h': guarded('A_H', 'int a;'),
  'b.h': guarded('B_H', 'int b;'),
  'c.h': 'int c;\n',
};
let home;

beforeEach(() => vi.stubEnv('XDG_CACHE_HOME', (home = lay())));
afterEach(() => vi.unstubAllEnvs());

const envOf = () => ({ ...ENV, XDG_CACHE_HOME: home });
const caches = () => fs.readdirSync(home, { recursive: true }).filter((name) => name.endsWith('.facts'));
/** Files that were written a moment ago are not cached. */
const settle = () => sleep(120);

async function answer(cwd, options) {
  const { findings, summary, failures } = await lint({ cwd, ...options });
  return { findings, summary, failures };
}

async function expectSame(cwd, options = {}) {
  const cached = await answer(cwd, { ...options, cache: true });
  expect(cached).toEqual(await answer(cwd, options));
  return cached;
}

async function cachedTree(make = lay, others = {}) {
  const files = { ...FILES, ...others };
  const cwd = make(files);
  // A time that is round by chance looks like a coarse clock's, and keeps its file out of the cache for seconds.
  for (const [name, text] of Object.entries(files))
    if (fs.statSync(path.join(cwd, name)).ctimeMs % 10 === 0) put(cwd, { [name]: text });
  await settle();
  await lint({ cwd, cache: true });
  return cwd;
}

test('a second run reads only what has changed', async () => {
  const cwd = await cachedTree();
  put(cwd, { 'bulk/f7.c': 'int other;\n' });
  const totals = new Set();
  await lint({ cwd, cache: true, onProgress: (_, total) => totals.add(total) });
  expect([...totals]).toEqual([1]);
});

test('a closer look at a file is taken once, and again when the file has changed', async () => {
  const stale = `${guarded('B_H', 'int b;').trimEnd()} /* OLD_H */\n`;
  const cwd = await cachedTree(lay, { 'b.h': stale, 'c.h': 'int c = __LINE__;\n' });
  const open = vi.spyOn(fs, 'openSync');
  syncBuiltinESMExports();
  const cached = await answer(cwd, { cache: true });
  const opened = open.mock.calls.map(([file]) => String(file)).filter((file) => file.startsWith(cwd));
  await answer(cwd);
  expect(open).toHaveBeenCalledWith(path.join(cwd, 'c.h'), expect.anything());
  open.mockRestore();
  syncBuiltinESMExports();
  expect(opened).toEqual([]);
  expect(cached.findings.map(({ line, fix }) => [line, fix])).toEqual([
    [4, 'safe'],
    [1, 'unsafe'],
  ]);

  put(cwd, { 'b.h': stale.replace('int b;', 'int\nb;'), 'c.h': 'int c = __FILE__;\n' });
  await settle();
  expect((await expectSame(cwd)).findings.map(({ line, fix }) => [line, fix])).toEqual([
    [5, 'safe'],
    [1, 'safe'],
  ]);
});

test('a small edit does not have the whole cache written again, but a large one does', async () => {
  const cwd = await cachedTree();
  const stored = () => fs.readFileSync(path.join(home, caches()[0]));
  const before = stored();
  put(cwd, { 'bulk/f7.c': 'int g;\n' });
  await settle();
  await expectSame(cwd);
  expect(stored().equals(before)).toBe(true);
  for (let n = 0; n < 20; n++) put(cwd, { [`bulk/f${n}.c`]: 'int other;\n' });
  await settle();
  await expectSame(cwd);
  expect(stored().equals(before)).toBe(false);
});

test('there is none for a small project, an unasked library, --no-cache, or in the project', async () => {
  const [small, large] = [lay({ 'a.h': 'int a;\n' }), lay(FILES)];
  await settle();
  cli(small, [], { env: envOf() });
  await lint({ cwd: large });
  cli(large, ['--no-cache'], { env: envOf() });
  cli(large, [], { env: { ...ENV, XDG_CACHE_HOME: path.join(large, 'cache') } });
  expect([caches(), fs.existsSync(path.join(large, 'cache'))]).toEqual([[], false]);
  cli(large, [], { env: envOf() });
  expect(caches()).toHaveLength(1);
});

test('random edits give the same answers', async () => {
  const cwd = await cachedTree();
  const name = fc.constantFrom('a.h', 'b.h', 'c.h', 'd/a.h', 'use.c', 'Makefile');
  // The guards have one length, so that many edits keep the size.
  const guard = fc.constantFrom('AAAA_H', 'BBBB_H', 'ODDONE', 'ODDTWO');
  const text = fc.oneof(
    guard.map((each) => guarded(each, 'int v;')),
    guard.map((each) => `#ifdef ${each}\n#endif\n`),
    guard.map((each) => `#ifndef ${each}\n#define ${each}\n#ifdef WIDE\nint v;\n#endif\n#endif // AAAA_H\n`),
    fc.constantFrom('#include "b.h"\n#define WIDE\n#include "b.h"\n', 'int v = __LINE__;\n'),
    fc.constantFrom('int v;\n', 'struct s {\n#include "c.h"\n};\n', '#include "a.h"\n#include "b.h"\n', null),
  );
  const options = fc.constantFrom(
    {},
    { settings: { policy: 'path', pattern: '{NAME}X' } },
    { settings: { ignore: ['d'] } },
  );
  const { seed, numRuns } = runs(40);
  for (const [file, content, waits, chosen] of fc.sample(fc.tuple(name, text, fc.boolean(), options), {
    seed,
    numRuns,
  })) {
    if (content === null) fs.rmSync(path.join(cwd, file), { force: true });
    else fs.utimesSync(path.join(put(cwd, { [file]: content }), file), 1e9, 1e9);
    if (waits) await settle();
    await expectSame(cwd, chosen);
  }
});

test('an edit that keeps the size and the time is seen', async () => {
  const cwd = lay(FILES);
  fs.utimesSync(path.join(cwd, 'b.h'), 1e9, 1e9);
  await settle();
  await lint({ cwd, cache: true });
  fs.utimesSync(path.join(put(cwd, { 'b.h': guarded('A_H', 'int b;') }), 'b.h'), 1e9, 1e9);
  expect((await expectSame(cwd)).summary.errors).toBe(3);
});

test('a file that was written in the tick of its reading is read again', async () => {
  const cwd = await cachedTree();
  // Large enough to have the cache written again.
  put(cwd, { 'bulk/f7.c': 'int other;\n'.repeat(100) });
  vi.spyOn(Date, 'now').mockReturnValue(fs.statSync(path.join(cwd, 'bulk/f7.c')).ctimeMs + 1);
  await lint({ cwd, cache: true });
  vi.restoreAllMocks();
  const onProgress = vi.fn();
  await lint({ cwd, cache: true, onProgress });
  expect(onProgress).toHaveBeenCalledWith(1, 1);
});

test('another branch, other headers and the staged text give the same answers', async () => {
  const cwd = await cachedTree(repository);
  git(cwd, 'checkout', '-qb', 'topic');
  git(put(cwd, { 'b.h': guarded('A_H', 'int b;') }), 'commit', '-qam', 'copy');
  await settle();
  expect((await expectSame(cwd)).summary.errors).toBe(3);
  git(cwd, 'checkout', '-q', 'main');
  expect((await expectSame(cwd)).summary.errors).toBe(1);
  expect((await expectSame(put(cwd, { '.guardlintrc': 'headers: [f1.c]' }))).summary.errors).toBe(2);
  git(put(cwd, { 'b.h': 'int b;\n' }), 'add', 'b.h');
  put(cwd, { 'b.h': FILES['b.h'] });
  await settle();
  await expectSame(cwd);
  expect((await expectSame(cwd, { staged: true })).summary.errors).toBe(1);
});

test('a damaged cache is passed over', async () => {
  const cwd = await cachedTree();
  const file = path.join(home, caches()[0]);
  const good = fs.readFileSync(file, 'latin1');
  expect(good).toContain('"B_H"');
  const inHead = [good.slice(0, 5000), good.replace('b.h\0', 'c.h\0'), `\xff\xff\xff\xff${good.slice(4)}`];
  const inBlocks = [good.slice(0, -5000), good.replaceAll('"B_H"', '"_BH"')];
  for (const bad of ['', ...inHead, ...inBlocks]) {
    expect(bad).not.toBe(good);
    fs.writeFileSync(file, bad, 'latin1');
    await expectSame(cwd);
    expect(fs.readFileSync(file, 'latin1')).toBe(good);
  }
});

test('a Node without crc32 keeps a cache too, and sees damage', async () => {
  const cwd = await cachedTree();
  fs.rmSync(path.join(home, 'guardlint'), { recursive: true });
  const preload = path.join(lay({ 'old.cjs': "delete require('node:zlib').crc32;\n" }), 'old.cjs');
  const run = () => spawn(cwd, process.execPath, ['-r', preload, CLI], { env: envOf() }).stdout;
  const first = run();
  const file = path.join(home, caches()[0]);
  const { ino } = fs.statSync(file);
  expect([run(), fs.statSync(file).ino]).toEqual([first, ino]);
  fs.writeFileSync(file, fs.readFileSync(file, 'latin1').replaceAll('"B_H"', '"_BH"'), 'latin1');
  expect(run()).toBe(first);
  expect(fs.readFileSync(file, 'latin1')).toContain('"B_H"');
});

test('a cache folder that cannot be made is no error', async () => {
  put(home, { guardlint: 'a file is in the way' });
  expect((await expectSame(await cachedTree())).summary.errors).toBe(1);
});

test('runs at the same time agree, and another build has a cache of its own', async () => {
  const cwd = lay(FILES);
  await settle();
  const outputs = [1, 2, 3].map(async () =>
    (await start(process.execPath, [CLI], { cwd, env: envOf() }).stdout.toArray()).join(''),
  );
  const { stdout } = cli(cwd, ['--no-cache']);
  expect(await Promise.all(outputs)).toEqual([stdout, stdout, stdout]);

  const other = lay({ 'package.json': read(REPOSITORY, 'package.json') });
  fs.cpSync(path.dirname(CLI), path.join(other, 'dist'), { recursive: true });
  fs.appendFileSync(path.join(other, 'dist/worker.js'), '\n');
  expect(spawn(cwd, process.execPath, [path.join(other, 'dist/cli.cjs')], { env: envOf() }).stdout).toBe(
    stdout,
  );
  expect(caches()).toHaveLength(2);
});

test('the caches of projects that are gone, or long unused, go', async () => {
  const gone = await cachedTree();
  fs.rmSync(gone, { recursive: true });
  await cachedTree();
  const [unused] = caches();
  expect(caches()).toHaveLength(1);
  fs.utimesSync(path.join(home, unused), 1e9, 1e9);
  await cachedTree();
  expect(caches()).toHaveLength(1);
  expect(caches()).not.toContain(unused);
});
