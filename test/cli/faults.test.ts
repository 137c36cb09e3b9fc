import { spawn as start } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { fix, lint } from '../../src/index.js';
import {
  CLI,
  cli,
  ENV,
  found,
  guarded,
  lay,
  pairs,
  put,
  read,
  REPOSITORY,
  snapshot,
  spawn,
  testWith,
} from '../support/tree.js';

const isRoot = process.getuid?.() === 0;
const RENAME = {
  '.guardlintrc': 'policy: path',
  'a.h': guarded('OLD_H'),
  'b.h': 'int b;\n',
  'z/use.c': '#ifdef OLD_H\n#endif\n',
};
const many = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`d${n % 20}/h${n}.h`, `int v${n};\n`]));

function expectUntouched(root, run, message) {
  const before = snapshot(root);
  expect(run()).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(snapshot(root)).toEqual(before);
}

/** Root may read and write anything, so it gives that right up. */
function asPlainUser(root, args) {
  if (!isRoot) return cli(root, args);
  return spawn(root, 'setpriv', [
    '--bounding-set=-dac_override,-dac_read_search',
    '--inh-caps=-all',
    process.execPath,
    CLI,
    ...args,
  ]);
}
const testAsPlainUser = isRoot ? testWith('setpriv') : test;

/** Runs --fix, and has the process signal itself just before its nth call of a file system function. */
function fixWithSignal(root, signal, name, nth) {
  const preload = `
    import fs from 'node:fs';
    import { syncBuiltinESMExports } from 'node:module';
    const real = fs.${name};
    let calls = 0;
    fs.${name} = (...args) => (++calls === ${nth} && process.kill(process.pid, '${signal}'), real(...args));
    syncBuiltinESMExports();`;
  return spawn(root, process.execPath, [
    '--import',
    `data:text/javascript,${encodeURIComponent(preload)}`,
    CLI,
    '--fix',
  ]);
}

describe('the tree stays as it was after', () => {
  test('a read-only file', () => {
    const root = lay(RENAME);
    fs.chmodSync(path.join(root, 'z/use.c'), 0o444);
    expectUntouched(root, () => cli(root, ['--fix']), /z\/use\.c: it is read-only\. No file was changed/);
  });
  testAsPlainUser('a read-only folder', () => {
    const root = lay(RENAME);
    fs.chmodSync(path.join(root, 'z'), 0o555);
    expectUntouched(root, () => asPlainUser(root, ['--fix']), /z\/use\.c: permission denied/);
    fs.chmodSync(path.join(root, 'z'), 0o755);
  });
  test('a write that runs out of room', () => {
    const root = lay({ ...RENAME, 'z/big.h': 'int big;\n'.repeat(20_000) });
    const limited = ['-c', 'ulimit -f 64; exec "$@"', 'sh', process.execPath, CLI, '--fix'];
    expectUntouched(root, () => spawn(root, 'sh', limited), /z\/big\.h: the file would exceed/);
  });
  test('a change during the run', async () => {
    const cwd = lay(RENAME);
    const confirm = async () => (put(cwd, { 'z/use.c': '// edited\n#ifdef OLD_H\n#endif\n' }), 'all');
    await expect(fix({ cwd, confirm })).rejects.toThrow(/z\/use\.c.*changed during the run/);
    expect(snapshot(cwd)).toEqual({ ...RENAME, 'z/use.c': '// edited\n#ifdef OLD_H\n#endif\n' });
  });
  test.each([
    ['SIGINT', 'chmodSync', 2],
    ['SIGINT', 'renameSync', 2],
    ['SIGTERM', 'renameSync', 3],
  ])('%s at %s number %i', (...when) => {
    const root = lay(RENAME);
    expectUntouched(root, () => fixWithSignal(root, ...when), /interrupted\. No file was changed/);
  });
});

test.each([
  ['chmodSync', 2],
  ['renameSync', 1],
  ['renameSync', 2],
  ['renameSync', 3],
  ['rmSync', 2],
])('after a kill at %s number %i, each file is old or new, and the next run finishes', (...when) => {
  const [root, undisturbed] = [lay(RENAME), lay(RENAME)];
  cli(undisturbed, ['--fix']);
  expect(fixWithSignal(root, 'SIGKILL', ...when).signal).toBe('SIGKILL');
  for (const name of Object.keys(RENAME))
    expect([RENAME[name], read(undisturbed, name)]).toContain(read(root, name));
  expect(cli(root).stderr).toContain('cut short');
  expect(cli(root, ['--fix']).status).toBe(0);
  expect(snapshot(root)).toEqual(snapshot(undisturbed));
});

test('a journal that came with the tree cannot reach outside it', () => {
  const root = lay({
    '.guardlint-journal': `${JSON.stringify({ pid: 4194303, entries: [{ path: '../x.h', stamp: '' }] })}\nready\n`,
  });
  const parent = put(path.dirname(root), { 'x.h': 'old', '.guardlint-4194303-0.new': 'new' });
  expect(cli(root, ['--fix']).status).toBe(0);
  expect(snapshot(parent)).toEqual({ 'x.h': 'old', '.guardlint-4194303-0.new': 'new' });
});

describe('a fix keeps', () => {
  test('mode, owner and links', () => {
    const root = lay({ 'a.h': 'int a;\n', 'soft.h': { link: 'a.h' } });
    const at = (name) => path.join(root, name);
    fs.chmodSync(at('a.h'), 0o750);
    if (isRoot) fs.chownSync(at('a.h'), 1234, 5678);
    for (const name of ['hard.h', 'copy.txt']) fs.linkSync(at('a.h'), at(name));
    const { mode, uid, gid } = fs.statSync(at('a.h'));
    expect(found(root)).toEqual(['missing-guard a.h']);
    expect(cli(root, ['--fix']).status).toBe(0);
    expect(read(root, 'copy.txt')).toMatch(/A_H/);
    expect(fs.statSync(at('hard.h'))).toMatchObject({
      mode,
      uid,
      gid,
      nlink: 3,
      ino: fs.statSync(at('a.h')).ino,
    });
    expect(fs.readlinkSync(at('soft.h'))).toBe('a.h');
  });
  test('everything outside the root', () => {
    const root = lay({ 'soft.h': { link: '../out/a.h' }, folder: { link: '../out' } });
    const outside = put(path.join(root, '../out'), {
      'a.h': 'int a;\n',
      'b.h': 'int b;\n',
      'c.h': 'int c;\n',
    });
    fs.linkSync(path.join(outside, 'b.h'), path.join(root, 'hard.h'));
    const before = snapshot(outside);
    expect(cli(root, ['--fix', '--unsafe-fixes']).stdout).toMatch(
      /hard link outside[^]*link to a file outside/,
    );
    expect(snapshot(outside)).toEqual(before);
  });
});

test('pipes, devices, bad links, binary files and names that are not UTF-8 do no harm', () => {
  const root = lay({
    'zero.h': { link: '/dev/zero' },
    'gone.h': { link: 'nowhere' },
    'self.h': { link: 'self.h' },
    up: { link: '.' },
    'bin.h': Buffer.from([0, 1, 2, 0, 0, 3, 255]),
  });
  spawn(root, 'mkfifo', ['pipe.h', '.gitignore', '.guardlintrc', 'compile_commands.json']);
  const odd = Buffer.concat([Buffer.from(`${root}/caf`), Buffer.from([0xe9]), Buffer.from('.h')]);
  fs.writeFileSync(odd, '#include <a.h>\nint cafe;\n');
  expect(cli(root, [], { timeout: 60_000 })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('caf\\xe9.h'),
    stderr: expect.stringContaining('bin.h is a binary file'),
  });
  expect(cli(root, ['pipe.h'], { timeout: 60_000 }).status).toBe(0);
  expect(cli(root, ['--fix']).status).toBe(0);
  expect(fs.readFileSync(odd, 'latin1')).toMatch(/^#ifndef CAF\w*_H\n/);
});

testAsPlainUser('an unreadable file is named, the rest are checked, and renames are held', () => {
  const root = lay({ ...RENAME, 'secret.h': '' });
  fs.chmodSync(path.join(root, 'secret.h'), 0);
  const { status, stdout, stderr } = asPlainUser(root, []);
  expect([status, stderr]).toEqual([2, 'guardlint: secret.h: cannot read it: permission denied\n']);
  expect(stdout).toMatch(/missing-guard[^]*held: secret\.h could not be read/);
});

describe('output', () => {
  test('to a slow pipe is whole, and worker threads give every finding', async () => {
    const child = start(process.execPath, [CLI, '--format', 'json'], { cwd: lay(many(3100)), env: ENV });
    await once(child.stdout, 'readable');
    await new Promise((resolve) => setTimeout(resolve, 200));
    expect(JSON.parse(Buffer.concat(await child.stdout.toArray())).findings).toHaveLength(3100);
  });
  test('to a closed pipe is quiet', async () => {
    const child = start(process.execPath, [CLI, '--all'], { cwd: lay(many(600)), env: ENV });
    child.stdout.destroy();
    const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')]);
    expect([errors, status]).toEqual([[], 1]);
  });
});

describe('limits', () => {
  test('refuse one file, within a small heap, and the others are still checked', () => {
    const root = lay({
      'deep.h': '#if A\n'.repeat(1001),
      'huge.h': '',
      'lines.h': '#\n'.repeat(200_001),
      'many.h': '#define A\n'.repeat(2_000_001),
      'wide.h': Buffer.from([255, 254, 0, 0, 35, 0, 0, 0]),
      'z.h': 'int z;\n',
    });
    fs.truncateSync(path.join(root, 'huge.h'), 5 * 2 ** 30);
    const { status, stdout, stderr } = spawn(root, process.execPath, ['--max-old-space-size=400', CLI]);
    expect([status, stdout]).toEqual([2, expect.stringContaining('z.h')]);
    expect(stderr).toMatch(
      /deep\.h.*limit of 1000\n.*huge\.h.*limit of 64 MiB\n.*lines\.h.*besides #define\n.*many\.h.*2000000 directives\n.*wide\.h.*UTF-32/,
    );
    expect(read(REPOSITORY, 'docs/limits.md')).toMatch(/64 MiB[^]*2,000,000[^]*1,000/);
  });
  test('hold a rename when a file has too many uses to follow', () => {
    const root = lay({ ...RENAME, 'z/use.c': 'OLD_H '.repeat(100_001) });
    expect(cli(root, ['--fix'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('limit of 100000 times'),
    });
    expect(read(root, 'a.h')).toBe(RENAME['a.h']);
  });
  // Quadratic work on any of these would take hours, and so trip the limit for a hang.
  test.each([
    '/* ',
    '" ',
    "' ",
    'R"x( ',
    "1'",
    '\\\n',
    '#define A ',
    '(',
    '/\\\n',
    'guardlint-disable ',
    '_Pragma(',
    ' ',
  ])('leave room for a million of %j', async (piece) => {
    const cwd = lay({
      'a.h': `int a;\n${piece.repeat(1_000_000)}`,
      'b.h': guarded('_B_H', `int b;\n${piece.repeat(1_000_000)}\n`),
      'c.c': `${piece.repeat(1_000_000)}\n#include "a.h"\n`,
      'z.h': 'int z;\n',
    });
    expect(pairs(await lint({ cwd }))).toContain('missing-guard z.h');
  });
});
