import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { fix } from '../../../src/index.js';
import {
  cli,
  git,
  guarded,
  lay,
  put,
  read,
  repository,
  snapshot,
  spawn,
  testWith,
} from '../../support/tree.js';
import { changed, database, heldOf, lines, PASTED, verified } from './projects.js';

const headers = (names) =>
  Object.fromEntries([...names].map((name) => [`${name}.h`, guarded(`OLD_${name}`, `int ${name}(void);`)]));
const PATH = ['--policy', 'path', '--fix'];

describe('narrowing down', () => {
  test('takes about log n runs for a bad fix', async () => {
    const files = headers(Array.from({ length: 64 }, (_, n) => `h${n}`));
    const verifyCommand =
      'echo >>../runs; echo first; grep -q OLD_ h40.h || { echo "it is gone" >&2; false; }';
    const result = await verified(files, { verifyCommand });
    expect(result.verification).toMatchObject({ proved: 63, takenBack: 1 });
    expect(heldOf(result, 'h40.h')).toMatch(/fails: first \| it is gone$/);
    // Before, with all, six halvings, and the rest.
    expect(read(result.cwd, '../runs')).toHaveLength(9);
  });

  test('keeps one of two fixes that fail only together', async () => {
    const result = await verified(headers('abcd'), { verifyCommand: 'grep -q OLD_ a.h c.h' });
    expect(changed(result)).toEqual(['a.h', 'b.h', 'd.h']);
  });

  test('gives a fix that needed a later one another try', async () => {
    const verifyCommand = 'grep -q OLD_ d.h && { grep -q OLD_ a.h || ! grep -q OLD_ c.h; }';
    expect(changed(await verified(headers('abcd'), { verifyCommand }))).toEqual(['a.h', 'b.h', 'c.h']);
  });

  test('takes back the edits that follow a rename, and no others', async () => {
    const files = { ...headers('ab'), 'use.c': '#if defined OLD_a && defined OLD_b\n#endif\n' };
    const { cwd } = await verified(files, { verifyCommand: 'grep -q OLD_ b.h' });
    expect(read(cwd, 'use.c')).toBe('#if defined A_H && defined OLD_b\n#endif\n');
  });

  test('draws each UUID once, and asks each question once', async () => {
    const asked = [];
    const confirm = async ({ change }) => (asked.push(change.path), change.path === 'b.h' ? 'no' : 'yes');
    const verifyCommand = 'head -qn1 a.h b.h >>../seen; grep -q OLD_ d.h';
    const result = await verified(headers('abcd'), { verifyCommand, confirm, settings: { policy: 'uuid' } });
    expect([asked, changed(result)]).toEqual([
      ['a.h', 'b.h', 'c.h', 'd.h'],
      ['a.h', 'c.h'],
    ]);
    expect(new Set(read(result.cwd, '../seen').trim().split('\n'))).toEqual(
      new Set(['#ifndef OLD_a', '#ifndef OLD_b', read(result.cwd, 'a.h').split('\n')[0]]),
    );
  });

  testWith('make')('leaves make with nothing stale', async () => {
    const Makefile = lines('all: a.out b.out c.out', '\tgrep -q OLD_ b.out', '%.out: %.h', '\tcp $< $@');
    const files = { ...headers('abc'), Makefile, '.gitignore': '*.out' };
    const { cwd, verification } = await verified(files, { verifyCommand: 'make' });
    expect([verification.takenBack, spawn(cwd, 'make').status]).toEqual([1, 0]);
    for (const name of 'abc') expect(read(cwd, `${name}.out`)).toBe(read(cwd, `${name}.h`));
  });

  testWith('gcc')('asks both the units and the command', async () => {
    const files = { ...PASTED, ...headers('ab'), ...database('gcc -c main.c') };
    const result = await verified(files, { verify: true, verifyCommand: 'grep -q OLD_ a.h' });
    expect([changed(result), result.verification.unreached]).toEqual([['b.h', 'disk.h'], 0]);
  });
});

test.each([
  [['--verify'], {}, /^guardlint: --verify needs --fix or --interactive\n$/],
  [[...PATH, '--verify'], {}, /needs a compile_commands\.json.*CMAKE_EXPORT/],
  [[...PATH, '--verify'], { 'compile_commands.json': '[{' }, /cannot use compile_commands\.json/],
  [[...PATH, '--verify'], database('no-such-cc -c m.c'), /cannot find no-such-cc/],
  [[...PATH, '--verify-command', ' '], {}, /is empty/],
  [[...PATH, '--verify-command', 'printf "no\\a target"; false'], {}, /before any fix: no\\x07 target/],
  [[...PATH, '--verify-command', 'mkdir ../once'], {}, /now fails without any fix/],
  // The shell's parent is guardlint.
  [[...PATH, '--verify-command', 'grep -q OLD_ a.h || { kill -INT $PPID; sleep 600; }'], {}, /interrupted/],
])('%j is refused, with the tree unchanged', (args, more, message) => {
  const files = { ...headers('ab'), ...more };
  const cwd = lay(files);
  expect(cli(cwd, args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(snapshot(cwd)).toEqual(files);
});

test('a dry run cannot be verified', async () => {
  await expect(fix({ cwd: lay(), dryRun: true, verifyCommand: 'true' })).rejects.toThrow(/dryRun/);
});

test('a compiler is never taken from the project by accident', () => {
  const cwd = lay({ ...headers('a'), 'own-cc': '#!/bin/sh\n', ...database('own-cc -c m.c') });
  fs.chmodSync(path.join(cwd, 'own-cc'), 0o755);
  const env = { PATH: `.${path.delimiter}${process.env.PATH}` };
  expect(cli(cwd, [...PATH, '--verify'], { env }).stderr).toMatch(/cannot find own-cc/);
});

test('an interrupt stops what the command has started, even if that does not listen', () => {
  const cwd = lay(headers('a'));
  const command = 'trap "" TERM; sleep 600 & echo $! >../child; kill -TERM $PPID; wait';
  expect(cli(cwd, [...PATH, '--verify-command', command]).status).toBe(2);
  const status = `/proc/${read(cwd, '../child').trim()}/stat`;
  expect(fs.existsSync(status) ? fs.readFileSync(status, 'utf8') : ') Z ').toMatch(/\) [ZX] /);
});

test('what someone changes during the run survives the rollback', async () => {
  const cwd = lay(headers('ab'));
  const verifyCommand = 'grep -q OLD_ a.h || echo "// mine" >>a.h';
  await expect(fix({ cwd, verifyCommand, settings: { policy: 'path' } })).rejects.toThrow(/a\.h: it changed/);
  expect(snapshot(cwd)).toEqual({ ...headers('ab'), 'a.h': `${headers('a')['a.h']}// mine\n` });
});

describe('after a kill, the next --fix', () => {
  function killed(cwd, first = 'true') {
    const command = `${first}; grep -q OLD_ a.h || kill -KILL $PPID`;
    // The temporary folder is left behind, so it goes where the test's files go.
    const env = { PATH: process.env.PATH, TMPDIR: path.dirname(cwd) };
    expect(cli(cwd, [...PATH, '--verify-command', command], { env }).signal).toBe('SIGKILL');
    expect(read(cwd, 'a.h')).toMatch(/A_H/);
    expect(cli(cwd).stderr).toContain('cut short');
    return cwd;
  }

  test.each([
    ['in a plain folder', lay, 'true'],
    ['though git clean has run', repository, 'git clean -qfdx'],
  ])('takes the edits back, %s', (_, make, first) => {
    const cwd = killed(make(headers('ab')), first);
    expect(cli(cwd, ['--fix']).stderr).toMatch(/took back the unproved edits .* 2 files/);
    expect(snapshot(cwd)).toEqual(headers('ab'));
    expect(cli(cwd).stderr).toBe('');
  });

  test('keeps what was written since, and saves the old text where it cannot tell', () => {
    const cwd = killed(lay(headers('ab')));
    put(cwd, { 'a.h': `// mine\n${read(cwd, 'a.h')}`, 'b.h': '#pragma once\n' });
    const [, copy] = /its old text is in (.*)/.exec(cli(cwd, ['--fix']).stderr);
    const old = headers('ab');
    expect(snapshot(cwd)).toEqual({
      'a.h': `// mine\n${old['a.h']}`,
      'b.h': '#pragma once\n',
      [copy]: old['b.h'],
    });
  });
});

test("a journal that came with the tree reaches neither outside it nor git's files", () => {
  const record = (name) => JSON.stringify({ path: name, edits: [], old: btoa('planted') });
  const head = JSON.stringify({ pid: 4194303, entries: [], isTrial: true });
  const names = ['../x.h', 'link.h', '.git/x', 'own.txt'];
  const cwd = lay({ '../x.h': '', 'link.h': { link: '../x.h' }, '.git/x': '', 'own.txt': '' });
  put(cwd, { '.guardlint-journal': lines(head, ...names.map(record)) });
  cli(cwd, ['--fix']);
  expect(names.map((name) => read(cwd, name))).toEqual(['', '', '', 'planted']);
});

test('with --staged, the build sees no file of ours, and only what passed is staged', () => {
  const cwd = put(repository({}), headers('ab'));
  git(cwd, 'add', '-A');
  const command = 'test -z "$(git ls-files --others)" && grep -q OLD_ b.h';
  const { status, stdout } = cli(cwd, [...PATH, '--staged', '--format', 'json', '--verify-command', command]);
  expect([status, JSON.parse(stdout).verification.takenBack]).toEqual([1, 1]);
  expect([git(cwd, 'diff'), git(cwd, 'show', ':a.h')]).toEqual(['', guarded('A_H', 'int a(void);')]);
});
