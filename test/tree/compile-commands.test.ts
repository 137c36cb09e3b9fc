import { describe, expect, test } from 'vitest';
import { Resolver } from '../../src/project/includes/resolve.js';
import { locate, openWorkspace } from '../../src/run/workspace.js';
import { findDatabase, readIncludeFolders } from '../../src/tree/compile-commands.js';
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
