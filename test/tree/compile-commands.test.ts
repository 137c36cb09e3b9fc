import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { describe, expect, test, vi } from 'vitest';
import { lint } from '../../src/index.js';
import { Resolver } from '../../src/project/includes/resolve.js';
import { locate, openWorkspace } from '../../src/run/workspace.js';
import { findDatabase } from '../../src/tree/compile-commands.js';
import { readIncludeFolders } from '../../src/tree/include-folders.js';
import { lay } from '../support/tree.js';

const DATABASE = 'compile_commands.json';
const databaseOf = (...commands) =>
  JSON.stringify(commands.map((command) => ({ directory: '.', file: 'm.c', command })));

function parsed(entry, files = {}) {
  const root = lay({ ...files, [DATABASE]: JSON.stringify([{ directory: '.', file: 'm.c', ...entry }]) });
  return findDatabase(root, [DATABASE]).database.commands[0];
}

const foldersOf = (commands, files = {}) =>
  readIncludeFolders(lay({ ...files, [DATABASE]: databaseOf(...commands) }), [DATABASE]);

describe('a command', () => {
  test('is split as a shell does', () => {
    const command = String.raw`cc -DA=\"x\" "-DB=\"a b\n\"" '-DC=\"' a\ b "" && mv a b`;
    expect(parsed({ command }).args).toEqual(['-DA="x"', '-DB="a b\\n"', '-DC=\\"', 'a b', '']);
  });
  test('from Windows keeps its backslashes', () => {
    const command = String.raw`"C:\Program Files\cl.exe" /I"a b\\" /DA=\"x\" \\host\it's.c`;
    expect(parsed({ directory: 'C:\\build', command })).toMatchObject({
      program: 'C:\\Program Files\\cl.exe',
      args: ['/Ia b\\', '/DA="x"', "\\\\host\\it's.c"],
      style: 'msvc',
    });
  });
  test('takes "arguments" as they are', () => {
    expect(parsed({ arguments: ['cc', '-DA="x y"'], command: 'other' }).args).toEqual(['-DA="x y"']);
  });
  test.each([
    ['/usr/bin/ccache distcc gcc -c', 'gcc', 'gcc'],
    ['env A=1 sccache clang-cl-14 /c', 'clang-cl-14', 'msvc'],
    ['distcc -c', 'cc', 'gcc'],
    ['/usr/lib/ccache/gcc -c', '/usr/lib/ccache/gcc', 'gcc'],
    ['clang --driver-mode=cl', 'clang', 'msvc'],
    ['opencl -c', 'opencl', 'gcc'],
  ])('%s runs %s', (command, program, style) => {
    expect(parsed({ command })).toMatchObject({ program, style });
  });
  test('has its response files spelled out, but not for ever', () => {
    const files = { 'a.rsp': '-I"a b"\n@b.rsp', 'b.rsp': "'-DX=\\'' @a.rsp" };
    expect(parsed({ command: 'cc @a.rsp @gone' }, files).args).toEqual(['-Ia b', "-DX='", '@a.rsp', '@gone']);
    const wide = { 'a.rsp': Buffer.from('\ufeff/Ia\\b', 'utf16le') };
    expect(parsed({ command: 'cl @a.rsp' }, wide).args).toEqual(['/Ia\\b']);
  });
});

test('the usable database nearest to the root counts', () => {
  const root = lay({
    [`a/${DATABASE}`]: '{}',
    [`b/${DATABASE}`]: databaseOf('b'),
    [DATABASE]: databaseOf('c'),
  });
  const among = (...folders) =>
    findDatabase(
      root,
      folders.map((folder) => folder + DATABASE),
    );
  expect(among('b/', '').database.path).toBe(DATABASE);
  expect(among('gone/', 'a/', 'b/').database.path).toBe(`b/${DATABASE}`);
  expect(among('gone/', 'a/')).toEqual({ problem: `a/${DATABASE}: it is not a list of commands` });
});

test("folders come in the compiler's order, for each entry", () => {
  const { bySource } = foldersOf([
    'cc -idirafter last -Isys -isystem sys -I inc -I/elsewhere -iquote q',
    'cl /external:I ext /I. -imsvc sdk',
    'cl /external:I ext /I. -imsvc sdk /O2',
  ]);
  expect(bySource.get('m.c')).toEqual([
    { quoted: ['q', 'inc', 'sys', 'last'], angled: ['inc', 'sys', 'last'] },
    { quoted: ['', 'ext', 'sdk'], angled: ['', 'ext', 'sdk'] },
  ]);
});

test('files that a command line names are listed', () => {
  const commands = [
    `cc -Iinc -include a.h -Xclang -imacros -Xclang b.h '-DCONFIG="a.h"' '-DPORT=<port.h>'`,
    `cc -include-pch a.pch -include /elsewhere/x.h '-DNAME="text"' -DN=1`,
    'cl /FIb.h',
  ];
  const { named } = foldersOf(commands, { 'inc/a.h': '', 'b.h': '' });
  expect([...named.values()].flat()).toEqual([
    { flag: '-include', name: 'inc/a.h' },
    { flag: '-DCONFIG', name: 'inc/a.h' },
    { flag: '-imacros', name: 'b.h' },
    { flag: '/FI', name: 'b.h' },
    { flag: '-DPORT', name: 'port.h' },
  ]);
});

test.each([
  [['cc -isystem a -I b'], '"x.h', ['b/x.h'], true],
  [['cc -I b -iquote a'], '"x.h', ['a/x.h'], true],
  [['cc -I b -iquote a'], '<x.h', ['b/x.h'], true],
  [['cc -Ia', 'cc -Ia -Ib'], '<x.h', ['a/x.h'], true],
  [['cc -Ia', 'cc -Ib'], '<x.h', ['a/x.h', 'b/x.h'], false],
  [['cc -Ia', 'cc'], '<x.h', ['a/x.h'], false],
])('under %j, %s means %j', async (commands, spelling, paths, certain) => {
  const cwd = lay({ 'a/x.h': '', 'b/x.h': '', 'm.c': '', [DATABASE]: databaseOf(...commands) });
  const { tree } = await openWorkspace(locate({ cwd }), {}, []);
  const resolver = new Resolver(tree);
  const found = resolver.resolve(resolver.fileAt('m.c'), spelling);
  expect([found.files.map(({ path }) => path), found.certain]).toEqual([paths, certain]);
});

test('commands that search alike keep their own definitions, and their own folder', () => {
  const entries = [
    { directory: 'a', file: 'm.c', command: `cc -I. -include p.h '-DX="x.h"'` },
    { directory: 'a', file: 'n.c', command: `cc -I. -include p.h '-DY="y.h"'` },
    { directory: 'b', file: 'm.c', command: 'cc -I. -include p.h' },
  ];
  const root = lay({ 'a/p.h': '', 'a/y.h': '', 'b/p.h': '', [DATABASE]: JSON.stringify(entries) });
  const { bySource, named } = readIncludeFolders(root, [DATABASE]);
  expect([...bySource].map(([file, [{ angled }]]) => [file, ...angled])).toEqual([
    ['a/m.c', 'a'],
    ['a/n.c', 'a'],
    ['b/m.c', 'b'],
  ]);
  expect([...named.values()].flat().map(({ name }) => name)).toEqual(['a/p.h', 'b/p.h', 'x.h', 'a/y.h']);
});

test('a name is placed where it first stands whole', () => {
  const text = databaseOf('cc -include ab.h', 'cc -include b.hh', 'cc -include inc/b.h').replaceAll(
    '},',
    '},\n',
  );
  const { placeOf } = readIncludeFolders(lay({ [DATABASE]: text }), [DATABASE]);
  const start = text.lastIndexOf('b.h');
  expect([placeOf('inc/b.h'), placeOf('absent.h')]).toEqual([
    { start, end: start, line: 3 },
    { start: 0, end: 0, line: 1 },
  ]);
});

test('the database is searched in one reading, however many files its commands name', async () => {
  const names = Array.from({ length: 20 }, (_, n) => `m${n}`);
  const cwd = lay({
    ...Object.fromEntries(names.map((name) => [`${name}.h`, `int ${name};\n`])),
    ...Object.fromEntries(names.map((name) => [`${name}.c`, `#include "${name}.h"\n`])),
    [DATABASE]: databaseOf(...names.map((name) => `cc '-DFILE_NAME="${name}.c"'`)),
  });
  const open = vi.spyOn(fs, 'openSync');
  syncBuiltinESMExports();
  const { findings } = await lint({ cwd });
  const opened = open.mock.calls.filter(([file]) => String(file).endsWith(DATABASE));
  open.mockRestore();
  syncBuiltinESMExports();
  expect([findings.length, opened.length]).toEqual([20, 1]);
});
