// The files that only a compile command names.
import { expect, test } from 'vitest';
import { fix, lint } from '../../../src/index.js';
import { guarded, lay, testWith } from '../../support/tree.js';

const built = (flags) => ({
  '.gitignore': 'out\n',
  'out/compile_commands.json': JSON.stringify(
    [{ directory: '..', file: 'main.c', command: `gcc -Iinc ${flags} -c main.c` }],
    null,
    1,
  ),
});

async function holdOf(files, path, settings = {}) {
  const { findings } = await lint({ cwd: lay(files), settings, paths: [path] });
  const [{ fix: safety, related }] = findings;
  return safety === 'safe' ? '-' : `${related.at(-1).path}:${related.at(-1).line}`;
}

test.each([
  ['-imacros conf.h', 'out/compile_commands.json:5'],
  [`'-DSETTINGS="conf.h"'`, 'out/compile_commands.json:5'],
  ['-include conf.h', '-'],
  ['-imacros other/conf.h', '-'],
  ['-DSETTINGS=conf', '-'],
])('a new guard, with %s', async (flags, hold) => {
  const files = {
    'inc/conf.h': 'typedef int conf_t;\n',
    'other/conf.h': guarded('OTHER_H'),
    'main.c': '#include "conf.h"\n',
  };
  expect(await holdOf({ ...files, ...built(flags) }, 'inc/conf.h')).toBe(hold);
});

test.each([
  ['main.c', {}, '-'],
  ['./main.c', {}, '-'],
  [
    'main.c',
    { 'main.c': '#include "part.h"\n#define MORE\n#include AGAIN\n' },
    'out/compile_commands.json:4',
  ],
  ['main.c', { 'loop.h': guarded('LOOP_H', '#include SELF') }, 'out/compile_commands.json:4'],
])(
  'a macro with the name %s of its own source holds only if it may be included: %j',
  async (name, more, hold) => {
    const files = {
      'part.h': 'int part(void);\n#ifdef MORE\nint more(void);\n#endif\n',
      'main.c': '#include "part.h"\n#define MORE\n',
      ...more,
    };
    expect(await holdOf({ ...files, ...built(`'-DSELF="${name}"'`) }, 'part.h')).toBe(hold);
  },
);

test.each([
  ['-include api.h', 'unsafe'],
  ['', 'safe'],
])('a forced include is one more reading: "%s"', async (flags, safety) => {
  const files = {
    'inc/api.h': 'int api(void);\n#ifdef MORE\nint more(void);\n#endif\n',
    'on.h': guarded('ON_H', '#define MORE'),
    'main.c': '#include "on.h"\n#include "api.h"\n',
  };
  const { findings } = await lint({ cwd: lay({ ...files, ...built(flags) }), settings: { policy: 'path' } });
  expect(findings).toMatchObject([{ path: 'inc/api.h', fix: safety }]);
});

test.each([
  [built('-include host.h'), 'out/compile_commands.json:5'],
  [{ Makefile: 'CFLAGS += -include inc/host.h\n' }, 'Makefile:1'],
  [built('-include stdio.h'), '-'],
])('a forced header may keep out another with its guard: %j', async (build, hold) => {
  const files = {
    'inc/host.h': guarded('BOARD_H', 'int host(void);'),
    'inc/chip.h': guarded('BOARD_H', '#include <on_the_target_only.h>'),
    'main.c': '#include "chip.h"\n',
  };
  expect(await holdOf({ ...files, ...build }, 'inc/chip.h', { policy: 'path' })).toBe(hold);
});

testWith('gcc')('running the commands can lift a hold that they caused', async () => {
  const files = { 'inc/conf.h': guarded('OLD_H'), 'main.c': '#include SETTINGS\n' };
  const cwd = lay({ ...files, ...built(`'-DSETTINGS="conf.h"'`) });
  const { verification } = await fix({ cwd, verify: true, unsafe: true, settings: { policy: 'path' } });
  expect(verification).toMatchObject({ proved: 1, unreached: 0 });
});
