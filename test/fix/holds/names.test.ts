import { describe, expect, test } from 'vitest';
import { lint } from '../../../src/index.js';
import { many, named } from '../../support/headers.js';
import { scenario } from '../../support/scenario.js';
import { guarded, lay } from '../../support/tree.js';

const PATH = { policy: 'path' };

describe('a new name', () => {
  const held = (name, says, header, files, settings = PATH) =>
    scenario(`is held when ${name}`, {
      files: { [header]: guarded('OLD_H'), ...files },
      settings,
      finds: [`guard-name ${header}`],
      says,
    });
  held('a library would have it', /<codec\/frame\.h> would call/, 'frame.h', {
    'a.c': '#include <codec/frame.h>\n',
  });
  held('the wrapped header would', /<codec\.h> would call/, 'codec.h', {
    'codec.h': guarded('OLD_H', '#include_next <codec.h>'),
  });
  held('it is a standard macro', /<errno\.h> defines EPIPE/, 'epipe.h', {}, { ...PATH, pattern: '{NAME}' });
  held('it is a standard guard', /<time\.h> defines _TIME_H/, 'time.h', {}, { ...PATH, pattern: '_{PATH}' });
  held('an ignored header that is included has it', /occurs in out\/tokens\.h/, 'lexer.h', {
    '.gitignore': 'out\n',
    'out/all.h': '#include "tokens.h"\n',
    'out/tokens.h': guarded('LEXER_H'),
    'a.c': '#include <all.h>\n',
  });
  scenario('gives way to another under any', {
    files: { 'frame.h': 'int frame;\n', 'a.c': '#include <codec/frame.h>\n' },
    finds: ['missing-guard frame.h'],
    after: { 'frame.h': /^#ifndef LOCAL_FRAME_H\n/ },
  });
  scenario('is free when only a part of it is a library’s, or the include is our own', {
    files: {
      'ui/frame.h': guarded('OLD_H'),
      'map.h': guarded('X_H'),
      'a.c': '#include <codec/frame.h>\n#include <map.h>\n',
    },
    settings: PATH,
    finds: ['guard-name ui/frame.h', 'guard-name map.h'],
    after: { 'ui/frame.h': /UI_FRAME_H/, 'map.h': /MAP_H/ },
  });
});

describe('an old name', () => {
  const common = (files) => ({
    files: { 'compat/list.h': guarded('KIT_CORE_LIST_H'), ...files },
    settings: PATH,
    finds: ['guard-name compat/list.h'],
  });
  const held = (name, says, files) => scenario(`is held when ${name}`, { ...common(files), says });
  const free = (name, files) =>
    scenario(`is free when ${name}`, { ...common(files), after: { 'compat/list.h': /COMPAT_LIST_H/ } });
  const TEST = '#ifdef KIT_CORE_LIST_H\n#endif\n';
  held('it spells a library’s header', /guard of <kit\/list\.h> too/, { 'a.c': '#include <kit/list.h>\n' });
  held('a literal tests it', /used in gen\.c/, { 'gen.c': 'char *s = "#if defined(KIT_CORE_LIST_H)";\n' });
  held('a literal is a flag', /used in run\.c/, { 'run.c': 'char *s = "cc -DKIT_CORE_LIST_H";\n' });
  held('a text file has the flag', /used in flags\.txt/, { 'flags.txt': '-DKIT_CORE_LIST_H\n' });
  held('an included data file tests it', /used in rows\.csv/, {
    'rows.csv': TEST,
    'a.c': '#include "rows.csv"\n',
  });
  held('an included, ignored file tests it', /used in config\.h, which is ignored/, {
    '.guardlintrc': 'ignore: [config.h]',
    'config.h': TEST,
    'a.c': '#include "config.h"\n',
  });
  free('another library has a header of that name', { 'a.c': '#include <other/list.h>\n' });
  free('the ignored file is included nowhere', { '.gitignore': 'out\n', 'out/a.h': TEST });
  free('the ignored file is an installed copy', {
    '.gitignore': 'out\n',
    'out/compat/list.h': guarded('KIT_CORE_LIST_H'),
    'a.c': '#include <compat/list.h>\n',
  });
});

describe("a header with a library's prefix", () => {
  const COPY = guarded('_UAPI_LINUX_RING_H', '#include <linux/types.h>\nstruct ring { int head; };');
  const fixOf = async (path, files) => {
    const settings = { policy: 'pragma-once' };
    return (await lint({ cwd: lay(files), settings, paths: [path] })).findings[0].fix;
  };
  test('keeps its guard, which users may need to keep the original out', async () => {
    expect(await fixOf('kit/ring.h', { 'kit/ring.h': COPY })).toBe('unsafe');
  });
  test.each([
    ['its path explains the prefix', 'port/linux/ring.h', {}],
    ['the library is in the tree', 'kit/ring.h', { 'include/linux/types.h': guarded('TYPES_H') }],
    [
      'the prefix is the habit of the project',
      'kit/ring.h',
      Object.fromEntries(Array.from({ length: 9 }, (_, n) => [`kit/f${n}.h`, guarded(`LINUX_F${n}_H`)])),
    ],
  ])('may lose it when %s', async (_, path, files) => {
    expect(await fixOf(path, { [path]: COPY, ...files })).toBe('safe');
  });
});

test("a project's own prefix is known from its guards, however many of its headers have the pragma", async () => {
  const cwd = lay({
    ...many('core', 60, () => '#pragma once\n'),
    ...named('io', 12, 'KIT_IO_*_H'),
    'track/filter.h': guarded('KIT_TRACK_FILTER_H'),
    'old.cpp': '#include <kit_gpu/filters/filter.h>\n',
  });
  const { findings } = await lint({ cwd, settings: { policy: 'pragma-once' }, paths: ['track/filter.h'] });
  expect(findings.map(({ fix }) => fix)).toEqual(['safe']);
});

describe('an old name that outside code may read is kept', () => {
  for (const [name, guard, body, says] of [
    [
      'texture.h',
      'PIX_IMPLEMENTATION',
      '#include <pix.h>\nint texture;',
      /may be a switch that pix\.h reads/,
    ],
    ['timespec.h', '_STRUCT_TIMESPEC', 'struct timespec { long s; };', /imitates/],
    ['size_t.h', '_SIZE_T', 'typedef unsigned size_t;', /imitates/],
  ])
    scenario(guard, {
      files: { [name]: guarded(guard, body) },
      settings: PATH,
      finds: [`guard-name ${name}`],
      says,
    });
});

test.each(['path', 'pragma-once'])('the guard of a C++Builder unit is kept under %s', async (policy) => {
  const fixOf = async (guard, pragma) => {
    const cwd = lay({ 'About.h': guarded(guard), 'About.cpp': `${pragma}#include "About.h"\n` });
    return (await lint({ cwd, settings: { policy } })).findings.map(({ fix }) => fix);
  };
  expect(await fixOf('AboutH', '#pragma hdrstop\n')).toEqual(['unsafe']);
  expect(await fixOf('AboutH', '')).toEqual(['safe']);
  expect(await fixOf('OLD_H', '#pragma hdrstop\n')).toEqual(['safe']);
});

test.each([
  ['a switch', guarded('USE_MAPS'), '#ifdef USE_MAPS\nint maps;\n#endif\n'],
  [
    'a switch',
    '#if !defined(MAP_HEADER) && !defined(MAP_SOURCE)\n#define MAP_HEADER\nint map;\n#endif\n',
    '#define MAP_HEADER\n#include "map.h"\n',
  ],
  ['a value', '#ifndef MAP_H_ID\n#define MAP_H_ID "v1"\nint map;\n#endif\n', 'char *id = MAP_H_ID;\n'],
])('a guard that serves as %s too is not renamed', async (job, header, user) => {
  const cwd = lay({ 'src/map.h': header, 'src/a.c': user });
  const { findings } = await lint({ cwd, settings: { policy: 'path' } });
  expect(findings).toMatchObject([{ fix: 'unsafe', held: expect.stringContaining(`as ${job}`) }]);
});

test.each([
  ['KIT_MAP_H', '', '#ifdef FLAT\n#include "map.h"\n#else\n#include <kit/map.h>\n#endif\n'],
  ['DOCK_CHARTS', '#include <assert.h>\n', ''],
])('%s is not taken for the name of something outside', async (guard, top, user) => {
  const cwd = lay({ 'lib/kit/map.h': guarded(guard, `${top}int map;`), 'lib/kit/a.c': user });
  expect((await lint({ cwd, settings: { policy: 'path' } })).findings).toMatchObject([{ fix: 'safe' }]);
});
