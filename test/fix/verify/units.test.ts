import fs from 'node:fs';
import path from 'node:path';
import { describe, expect } from 'vitest';
import { fix } from '../../../src/index.js';
import { guarded, lay, read, snapshot, spawn, testWith } from '../../support/tree.js';
import { changed, database, heldOf, lines, PASTED, verified } from './projects.js';

const test = testWith('gcc', 'clang', 'ccache');
const GCC = database('gcc -c main.c');
const PRAGMA = { settings: { policy: 'pragma-once' } };
const ANY = { settings: {} };

describe.each([
  'gcc -Wall -Werror -pedantic-errors -g3 -c main.c',
  'clang -Weverything -Werror -P -C -c main.c',
  'clang --driver-mode=cl /nologo /WX /showIncludes /Fomain.obj /Fdx.pdb /Zi /c -- main.c',
  'ccache gcc @flags.rsp main.c',
])('%s', (command) => {
  test('takes back only the rename that changes the code', async () => {
    const files = { ...PASTED, 'flags.rsp': '-c -o main.o', ...database(command) };
    const result = await verified(files, { unsafe: false });
    expect(result.verification).toEqual({ proved: 1, takenBack: 1, unreached: 0, failingUnits: 0 });
    expect(result.findings).toMatchObject([
      { path: 'net.h', fix: null, held: 'taken back: main.c is preprocessed to other code' },
    ]);
    expect(snapshot(result.cwd)).toEqual({ ...files, 'disk.h': guarded('DISK_H', 'int disk(void);') });
  });

  test('does not mind moved lines or the time', async () => {
    const body = 'enum { LINE = __LINE__ };\nextern char now[sizeof __TIME__ __DATE__ __TIMESTAMP__];';
    const files = { 'a.h': guarded('A_H', body), 'main.c': '#include "a.h"\n', 'flags.rsp': '-c' };
    const result = await verified({ ...files, ...database(command) }, PRAGMA);
    expect(result.verification).toMatchObject({ proved: 1, takenBack: 0 });
  });
});

test('a conversion that adds a warning is taken back', async () => {
  const files = {
    'a.h': guarded('A_H'),
    'b.h': guarded('B_H', '#warning old'),
    'main.c': '#include "b.h"\n',
  };
  const result = await verified({ ...files, ...database('gcc -x c-header a.h', 'gcc -c main.c') }, PRAGMA);
  expect(changed(result)).toEqual(['b.h']);
  expect(heldOf(result, 'a.h')).toMatch(/a\.h gets a new diagnostic: .*#pragma once in main file/);
});

describe('a fix that is meant to change the code', () => {
  const pets = (dog, ...rest) => ({
    'cat.h': guarded('CAT_H', 'int cat(void);'),
    'dog.h': guarded('CAT_H', dog),
    'main.c': lines('#include "cat.h"', '#include "dog.h"', ...rest),
    ...GCC,
  });

  for (const policy of ['any', 'path', 'pragma-once']) {
    test(`may reveal a header, under ${policy}`, async () => {
      const files = pets('#include <unistd.h>\nint dog(void);', '#include <stdio.h>');
      const result = await verified(files, { settings: { policy } });
      expect([result.findings, result.verification.takenBack]).toEqual([[], 0]);
    });
  }

  test('must leave the unit compiling', async () => {
    const files = pets('char cat(void);');
    const result = await verified(files, ANY);
    expect(heldOf(result, 'dog.h')).toMatch(/main\.c fails: .*conflicting types/);
    expect(snapshot(result.cwd)).toEqual(files);
  });

  test('proves nothing in a unit that never compiled', async () => {
    const result = await verified(pets('int dog(void);', 'int broken('), ANY);
    expect(result.verification).toEqual({ proved: 0, takenBack: 0, unreached: 1, failingUnits: 1 });
  });

  test('may drop repeats, and so mend a unit', async () => {
    const files = { 'a.h': 'struct A { int a; };\n', 'main.c': '#include "a.h"\n#include "a.h"\n', ...GCC };
    expect((await verified(files)).verification).toMatchObject({ proved: 1, failingUnits: 0 });
  });

  test('may not empty a second struct', async () => {
    const struct = (name) => `struct ${name} BEGIN\n#include "a.h"\nEND;\n`;
    const main = `#define BEGIN {\n#define END }\n${struct('A')}${struct('B')}`;
    const result = await verified({ 'a.h': 'int a;\n', 'main.c': main, ...database('gcc -c main.c') });
    expect(heldOf(result, 'a.h')).toBe('taken back: main.c loses code of a.h');
  });

  test('does not cover for a rename in the same unit', async () => {
    const result = await verified({
      'a.h': 'int a(void);\n',
      'net.h': guarded('OLD_NET'),
      'main.c': lines(
        '#include "a.h"\n#include "a.h"\n#include "net.h"',
        // This is 1 while the guard is defined as nothing, and 0 when it is gone.
        '#define IS(m) (0 - m##_NET - 1 == 1)',
        '#if !IS(OLD)\nint fallback;\n#endif',
      ),
      ...GCC,
    });
    expect(changed(result)).toEqual(['a.h']);
  });

  test('is kept together with the one that it needs', async () => {
    const result = await verified({
      ...pets('#include "types.h"\nint dog(void);', '#include "types.h"', PASTED['main.c']),
      'types.h': 'struct T { int t; };\n',
      'disk.h': PASTED['disk.h'],
      'net.h': PASTED['net.h'],
    });
    expect(changed(result)).toEqual(['disk.h', 'dog.h', 'types.h']);
  });
});

describe('what no unit shows', () => {
  const USED = { 'a.h': guarded('A_H'), 'main.c': '#include "a.h"\n', ...GCC };

  test('is kept if it is safe, and stays held if not', async () => {
    const result = await verified(
      { ...USED, 'b.h': guarded('B_H'), 'c.h': guarded('C_H'), 'win.c': '#ifdef C_H\n#endif\n' },
      PRAGMA,
    );
    expect(changed(result)).toEqual(['a.h', 'b.h']);
    expect(result.verification).toEqual({ proved: 1, takenBack: 0, unreached: 2, failingUnits: 0 });
    expect(result.findings).toMatchObject([{ fix: 'unsafe', held: expect.stringMatching(/not proved/) }]);
  });

  test('a hold is lifted only if a unit reads the file that caused it', async () => {
    const use = '#ifdef A_H\n#endif\n';
    expect(changed(await verified({ ...USED, 'main.c': USED['main.c'] + use }, PRAGMA))).toEqual(['a.h']);
    const result = await verified({ ...USED, 'win.c': use }, PRAGMA);
    expect(heldOf(result, 'a.h')).toMatch(/no working unit reads win\.c/);
  });

  test('a proof has to answer every hold, and every use', async () => {
    const use = '#ifdef A_H\n#endif\n';
    const used = { ...USED, 'main.c': USED['main.c'] + use.repeat(6) };
    expect(changed(await verified(used, PRAGMA))).toEqual(['a.h']);
    for (const [name, text] of Object.entries({ 'win.c': use, 'version.sh': 'sed -n 3p a.h\n' }))
      expect(heldOf(await verified({ ...used, [name]: text }, PRAGMA), 'a.h')).toContain(
        `no working unit reads ${name}`,
      );
  });

  test('a unit that fails before any fix is counted and named', async () => {
    const result = await verified({ ...USED, 'main.c': '#include "a.h"\n#include <gone.h>\n' }, PRAGMA);
    expect(result.verification).toEqual({ proved: 0, takenBack: 0, unreached: 1, failingUnits: 1 });
    expect(result.notices).toEqual([expect.stringMatching(/main\.c fails without any fix: .*gone\.h/)]);
  });

  test('the compiler, not the text, says which unit reads a header', async () => {
    const files = { ...USED, 'main.c': '#if 0\n#include "a.h"\n#endif\n', 'b c.h': guarded('B_H') };
    const result = await verified({ ...files, ...database('gcc -include "b c.h" -c main.c') }, PRAGMA);
    expect(result.verification).toMatchObject({ proved: 1, unreached: 1 });
  });
});

describe('the build is left alone', () => {
  const TWICE = { 'a.h': 'int a(void);\n', 'main.c': '#include "a.h"\n#include "a.h"\n' };

  for (const command of [
    'gcc -MD -MT x -MF main.d -omain.o -save-temps --coverage -gsplit-dwarf -fstack-usage -fdump-tree-all -c main.c',
    'gcc -Wp,-MMD,main.d,-DX -aux-info main.o -Wa,-a=x.lst -fcallgraph-info -fsave-optimization-record -c main.c',
    'clang -MMD -MJ x.json --serialize-diagnostics main.d -ftime-trace -save-temps=obj -o main.o -Werror -c main.c',
    'clang --driver-mode=cl /Fomain.o /FA /Famain.d /Yca.h /Fpx.pch -clang:-MD -clang:-MFmain.d /c -- main.c',
    `gcc ${'-DLONG=\\"a\\ b\\" '.repeat(3000)}-c main.c`,
  ]) {
    test(command.slice(0, 60), async () => {
      const files = { ...TWICE, 'main.o': 'object', 'main.d': 'depends', ...database(command) };
      const result = await verified(files);
      expect(result.verification).toMatchObject({ proved: 1, failingUnits: 0 });
      expect({ ...snapshot(result.cwd), 'a.h': TWICE['a.h'] }).toEqual(files);
    });
  }

  for (const [precompile, command] of [
    ['gcc -x c-header all.h -o all.h.gch', 'gcc -include all.h -fpch-preprocess -c main.c'],
    ['clang -x c-header all.h -o all.h.pch', 'clang -include all.h -c main.c'],
    ['clang -x c-header all.h -o other.pch', 'clang -include-pch other.pch -c main.c'],
  ]) {
    test(`a stale precompiled header hides nothing: ${command}`, async () => {
      const cwd = lay({
        'all.h': guarded('ALL_H', '#include "cat.h"\n#include "dog.h"'),
        'cat.h': guarded('CAT_H', 'int cat(void);'),
        'dog.h': guarded('CAT_H', 'int dog(void);'),
        'main.c': 'char dog;\n',
        ...database(command, precompile.replace(/(all\.h) (.*)/, '$2 $1')),
      });
      expect(spawn(cwd, 'sh', ['-c', `${precompile} && ${command}`]).status).toBe(0);
      const before = snapshot(cwd);
      expect(heldOf(await fix({ cwd, verify: true }), 'dog.h')).toMatch(/main\.c fails/);
      expect(snapshot(cwd)).toEqual(before);
    });
  }

  test('a file that is taken back keeps its time and its links', async () => {
    const cwd = lay({ ...PASTED, ...GCC });
    const at = (name) => path.join(cwd, name);
    for (const name of ['net', 'disk']) fs.linkSync(at(`${name}.h`), at(`${name}.txt`));
    fs.utimesSync(at('net.h'), 1e9, 1e9);
    expect(changed(await fix({ cwd, verify: true, settings: { policy: 'path' } }))).toEqual(['disk.h']);
    expect(fs.statSync(at('net.h'))).toMatchObject({ mtimeMs: 1e12, nlink: 2 });
    expect(read(cwd, 'disk.txt')).toMatch(/DISK_H/);
  });
});

testWith('cmake', 'make', 'gcc', 'clang').each(['gcc', 'clang'])(
  'a CMake project with a precompiled header builds afterwards, with %s',
  async (compiler) => {
    const cwd = lay({
      ...PASTED,
      '.gitignore': 'build\n',
      'CMakeLists.txt': lines(
        'cmake_minimum_required(VERSION 3.16)',
        'project(p C)',
        'add_library(p main.c)',
        'target_precompile_headers(p PRIVATE net.h disk.h)',
      ),
    });
    const flags = [`-DCMAKE_C_COMPILER=${compiler}`, '-DCMAKE_EXPORT_COMPILE_COMMANDS=ON'];
    spawn(cwd, 'cmake', ['-B', 'build', ...flags]);
    const build = () => spawn(cwd, 'cmake', ['--build', 'build']).status;
    expect(build()).toBe(0);
    const outputs = snapshot(cwd, 'build');
    const result = await fix({ cwd, verify: true, ...PRAGMA, unsafe: true });
    expect([read(cwd, 'net.h'), result.verification.failingUnits]).toEqual([PASTED['net.h'], 0]);
    expect(snapshot(cwd, 'build')).toEqual(outputs);
    expect(build()).toBe(0);
  },
);
