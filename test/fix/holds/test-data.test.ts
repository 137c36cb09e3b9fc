// A formatter's or a compiler's tests have headers whose every line is part of what is expected.
import { expect, test } from 'vitest';
import { lint } from '../../../src/index.js';
import { guarded, lay } from '../../support/tree.js';

async function findingFor(path, files) {
  const cwd = lay({ [path]: guarded('OLD_H'), ...files });
  const { findings } = await lint({ cwd, settings: { policy: 'path' }, paths: [path] });
  expect(findings).toHaveLength(1);
  return findings[0];
}

const USES = '#include "map.h"\n';
const LIBRARY = { 'lib/core.h': guarded('LIB_CORE_H') };
const ON_LIBRARY = '#include "lib/core.h"\n';

test.each([
  ['testing/map.h', 'testing', {}],
  ['lib/Test/inc/map.h', 'lib/Test', { 'lib/Test/light.vert': '#include <inc/map.h>\n' }],
  ['tests/map.h', 'tests', { 'tests/outer.h': USES }],
  ['tests/input/c/map.h', 'tests/input', { 'tests/input/c/map.c': USES }],
  ['tests/expected/map.h', 'tests/expected', { 'src/main.c': USES, 'lib/map.h': guarded('LIB_MAP_H') }],
  ['src/testdata/map.h', 'src/testdata', { 'src/testdata/map.c': USES }],
  ['tests/map.h', 'tests', { ...LIBRARY, 'tests/a.h': ON_LIBRARY, 'tests/run.py': 'run()\n' }],
  ['tests/map.h', 'tests', { ...LIBRARY, 'tests/a.h': '#include "core.h"\n' }],
  ['lib/testdata/map.h', 'lib/testdata', { ...LIBRARY, 'lib/testdata/a.h': ON_LIBRARY }],
  ['cases/shift/map.h', 'cases/shift', { 'cases/shift/map.c': USES, 'cases/shift/expected.out': '' }],
  ['cases/shift/in/map.h', 'cases/shift', { 'cases/shift/stdout-expected.txt': '' }],
  ['tag_tests/map.h', 'tag_tests', { 'tag_tests/one.c': USES, Makefile: 'SOURCES = $(wildcard *.c)\n' }],
  ['tests/map.h', 'tests', { 'tests/one.c': USES, Makefile: 'check:\n\t./index tests\n' }],
])('%s is held as data of %s', async (path, folder, files) => {
  expect(await findingFor(path, files)).toMatchObject({
    fix: 'unsafe',
    held: `it lies in ${folder} and is not seen to be compiled, so it may be a test's data`,
  });
});

test.each([
  ['a test includes it', 'tests/map.h', { 'tests/map.c': USES }],
  ['a test reaches it', 'tests/map.h', { 'tests/all.h': USES, 'tests/map.c': '#include "all.h"\n' }],
  ['a build lists its test', 'tests/map.h', { 'tests/one.c': USES, Makefile: 'check: tests/one.o\n' }],
  [
    'a build takes all tests',
    'tests/map.h',
    { 'tests/one.c': USES, 'tests/CMakeLists.txt': 'file(GLOB all *.c)\n' },
  ],
  [
    'a test lies beside its expected output',
    'tests/map.h',
    { 'tests/one.c': USES, 'tests/one.expected': '' },
  ],
  ['a class is named expected', 'lib/map.h', { 'lib/expected.hpp': guarded('LIB_EXPECTED_HPP') }],
  ['it is forced in', 'tests/map.h', { Makefile: 'CFLAGS += -include tests/map.h\n' }],
  [
    'the test beside the data includes it',
    'tests/input/map.h',
    { 'tests/run.c': '#include "input/map.h"\n' },
  ],
  ['the library includes it', 'lib/test/map.h', { 'lib/all.h': '#include "test/map.h"\n' }],
  ['it is on an include path', 'lib/test/map.h', { 'lib/test/all.h': '#include <lib/test/map.h>\n' }],
  ['it tests a module for input', 'input/test/map.h', { 'input/test/map.c': USES }],
  ['it is public', 'include/lib/testing/map.h', {}],
  [
    'only headers on top of the library lie there',
    'lib/Testing/map.h',
    { ...LIBRARY, 'lib/Testing/a.h': ON_LIBRARY },
  ],
  ['it is no test', 'src/input/map.h', {}],
  ['it only sounds like a test', 'latest/map.h', {}],
])('a header is fixed when %s', async (_, path, files) => {
  expect(await findingFor(path, files)).toMatchObject({ fix: 'safe' });
});

test('a folder named data is for data only directly below the tests', async () => {
  const fixIn = async (folder) => {
    const files = {
      [`${folder}/box.h`]: 'struct box { int n; };\n',
      [`${folder}/run.c`]: '#include "box.h"\n',
    };
    return (await lint({ cwd: lay(files) })).findings[0].fix;
  };
  expect([await fixIn('tests/data'), await fixIn('tests/cpp/data')]).toEqual(['unsafe', 'safe']);
});
