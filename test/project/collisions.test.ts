import { describe, expect, test } from 'vitest';
import { lint } from '../../src/index.js';
import { including, named } from '../support/headers.js';
import { scenario } from '../support/scenario.js';
import { guarded, lay } from '../support/tree.js';

const both = (rule, ...paths) => paths.map((path) => `${rule} ${path}`);

const VERSIONS = {
  'arm/io.h': guarded('IO_H', 'enum { IN = 1, OUT, BOTH };'),
  'x86/io.h': guarded('IO_H', 'enum { IN = 2, OUT, BOTH };'),
};
const optional = (port) => `#ifdef ON_${port}\n#include "${port}/io.h"\n#endif\n`;

describe('a duplicate', () => {
  scenario('is renamed after its original, and both chains are shown', {
    files: {
      'oak.h': guarded('TREE_OAK_H_', 'int oak;'),
      'elm.h': guarded('TREE_OAK_H_', 'int elm;'),
      'park.h': guarded('PARK_H', '#include "elm.h"'),
      'main.c': '#include "oak.h"\n#include "park.h"\n',
    },
    finds: both('duplicate-guard', 'elm.h', 'oak.h'),
    says: /main\.c includes both, so the compiler skips elm\.h.*"path":"park.h","line":3,"message":"includes elm.h"/,
    after: { 'elm.h': guarded('TREE_ELM_H_', 'int elm;') },
  });
  scenario('under separate conditions is not said to be skipped for sure', {
    files: {
      'arm/io.h': guarded('IO_H', 'int arm;'),
      'x86/io.h': guarded('IO_H', 'int x86;'),
      'main.c': optional('arm') + optional('x86'),
    },
    finds: both('duplicate-guard', 'arm/io.h', 'x86/io.h'),
    says: /main\.c may include both, and then the compiler skips x86\/io\.h/,
    after: { 'x86/io.h': /X86_IO_H/ },
  });
  scenario('may be skipped where a conditional lies further down the way', {
    files: {
      'a/io.h': guarded('IO_H', 'int a;'),
      'b/io.h': guarded('IO_H', 'int b;'),
      'chip.h': guarded('CHIP_H', '#ifdef OLD\n#include "a/io.h"\n#endif'),
      'main.c': '#include "chip.h"\n#include "b/io.h"\n',
    },
    finds: both('duplicate-guard', 'a/io.h', 'b/io.h'),
    says: /main\.c may include both/,
    after: { 'b/io.h': /B_IO_H/ },
  });
  scenario('of a namesake gets its folder into the name', {
    files: { 'a/log.h': guarded('LOG_H', 'int a;'), 'b/log.h': guarded('LOG_H', 'int b;') },
    finds: both('duplicate-guard', 'a/log.h', 'b/log.h'),
    after: { 'b/log.h': guarded('B_LOG_H', 'int b;') },
  });
  for (const [kind, one, other] of [
    ['that both have', 'arm/drivers/log.h', 'x86/drivers/log.h'],
    ['that any header may lie in', 'arm/log.h', 'x86/include/log.h'],
    ['that repeats the name', 'arm/log/io/log.h', 'x86/Log/log.h'],
  ]) {
    scenario(`of a namesake is not named after a folder ${kind}`, {
      files: { [one]: guarded('_LOG_H_', 'int a;'), [other]: guarded('_LOG_H_', 'int b;') },
      settings: { rules: { 'reserved-guard': 'off' } },
      finds: both('duplicate-guard', one, other),
      after: { [other]: guarded('_X86_LOG_H_', 'int b;') },
    });
  }
  scenario('keeps its prefix among neighbours that have none', {
    files: {
      ...named('src', 4, '*_H'),
      'a/log.h': guarded('KIT_LOG_H', 'int a;'),
      'b/log.h': guarded('KIT_LOG_H', 'int b;'),
    },
    finds: both('duplicate-guard', 'a/log.h', 'b/log.h'),
    after: { 'b/log.h': guarded('KIT_B_LOG_H', 'int b;') },
  });
  scenario('of a vendored header is the one to go', {
    files: { 'log.h': guarded('LOG_H', 'int a;'), 'vendor/x/trace.h': guarded('LOG_H', 'int b;') },
    finds: ['duplicate-guard log.h'],
    settings: { prefix: 'APP_' },
    after: { 'log.h': /APP_LOG_H/ },
  });
  scenario('with a UUID gets a new one', {
    files: Object.fromEntries(
      ['oak', 'elm'].map((name) => [
        `${name}.h`,
        guarded('OAK_H_0F8FAD5B_D9CB_469F_A165_70867728950E', `int ${name};`),
      ]),
    ),
    finds: both('duplicate-guard', 'elm.h', 'oak.h'),
    after: { 'elm.h': /^#ifndef ELM_H_[0-9A-F]{8}_/ },
  });
  scenario('is still one when the class lies in two namespaces', {
    files: Object.fromEntries(
      ['a', 'b'].map((name) => [`${name}/job.h`, guarded('JOB_H', `namespace ${name} { class Job {}; }`)]),
    ),
    finds: both('duplicate-guard', 'a/job.h', 'b/job.h'),
    after: { 'b/job.h': /B_JOB_H/ },
  });
  scenario('is held when both define one name', {
    files: { 'oak.h': guarded('OAK_H', 'enum { LEAF, BARK };'), 'elm.h': guarded('OAK_H', 'enum { LEAF };') },
    finds: both('duplicate-guard', 'elm.h', 'oak.h'),
    says: /defines LEAF too/,
  });
  const height = '[[nodiscard]] inline int height() { return 1; }';
  scenario('is held when that name stands behind an attribute', {
    files: {
      'oak.h': guarded('OAK_H', `${height}\nint oak;`),
      'elm.h': guarded('OAK_H', `${height}\nint elm;`),
      'main.cpp': '#include "oak.h"\n#include "elm.h"\n',
    },
    finds: both('duplicate-guard', 'elm.h', 'oak.h'),
    says: /defines height too/,
  });
  scenario('is renamed when they have only the macro around their types in common', {
    files: {
      'oak.h': guarded('OAK_H', 'TREE_API(int) oak_grow(void);'),
      'elm.h': guarded('OAK_H', 'TREE_API(int) elm_grow(void);'),
    },
    finds: both('duplicate-guard', 'elm.h', 'oak.h'),
    after: { 'elm.h': /ELM_H/ },
  });
  scenario('is held when a third file tests the macro', {
    files: {
      'oak.h': guarded('OAK_H', 'int oak;'),
      'elm.h': guarded('OAK_H', 'int elm;'),
      'a.c': '#ifdef OAK_H\n#endif\n',
    },
    finds: both('duplicate-guard', 'elm.h', 'oak.h'),
    says: /a\.c may mean any of them/,
  });
  scenario('is reported in generated headers, which are not edited', {
    files: {
      'a.h': `// @generated\n${guarded('GEN_H', 'int a;')}`,
      'b.h': `// @generated\n${guarded('GEN_H', 'int b;')}`,
    },
    settings: { policy: 'path' },
    finds: both('duplicate-guard', 'a.h', 'b.h'),
  });
});

describe('stand-ins are left alone under any policy', () => {
  const shared = (name, files, paths = Object.keys(files).filter((path) => path.endsWith('.h'))) => {
    for (const policy of ['path', 'pragma-once'])
      scenario(`${name}, ${policy}`, { files, settings: { policy }, finds: both('shared-guard', ...paths) });
  };
  shared('identical copies', {
    'src/io.h': guarded('IO_H'),
    'out/io.h': guarded('IO_H'),
    'a.c': '#include "src/io.h"\n#include "out/io.h"\n',
  });
  shared('a stub', { 'io.h': guarded('IO_H', 'int real;'), 'test/stubs/io.h': guarded('IO_H', 'int fake;') });
  shared('versions that never meet', {
    'posix/io.h': guarded('IO_H', 'typedef int handle;'),
    'win/io.h': guarded('IO_H', 'typedef void *handle;'),
    'a.c': '#if WIN\n#include "win/io.h"\n#else\n#include "posix/io.h"\n#endif\n',
  });
  shared('unlike versions that a conditional chooses', {
    'old/io.h': guarded('IO_H', 'int one;'),
    'new/io.h': guarded('IO_H', 'int other;'),
    'a.c': '#if NEW\n#include "new/io.h"\n#else\n#include "old/io.h"\n#endif\n',
  });
  shared('versions under separate conditions', { ...VERSIONS, 'a.c': optional('arm') + optional('x86') });
  shared('versions for common code in a folder of their name', {
    'arm/vm/io.h': guarded('IO_H', 'int arm;'),
    'x86/vm/io.h': guarded('IO_H', 'int x86;'),
    'common/vm/a.c': '#include "io.h"\n',
  });
  const settings = (value) => [...'ABCDE'].map((name) => `#define HAS_${name} ${value}`).join('\n');
  shared('settings that two builds copy into place', {
    'phone/config.h': guarded('KIT_CONFIG_H', `${settings(0)}\ntypedef int handle;`),
    'win/kit_config.h': guarded('KIT_CONFIG_H', `${settings(1)}\ntypedef long handle;`),
  });
  shared('versions that the include path chooses', {
    'arm/cpu/io.h': guarded('CPU_IO_H', 'int arm;'),
    'x86/cpu/io.h': guarded('CPU_IO_H', 'int x86;'),
    'a.c': '#include <cpu/io.h>\n',
  });
});

describe('namesakes in folders that share many guards', () => {
  const port = (name, stems) =>
    Object.fromEntries(
      stems.map((stem) => [
        `ports/${name}/${stem}.h`,
        guarded(`${stem.toUpperCase()}_H`, `int ${name}_${stem};`),
      ]),
    );
  const few = {
    ...port('arm', ['io', 'irq', 'dma']),
    ...port('avr', ['io', 'irq']),
    ...port('z80', ['dma']),
  };
  const habit = { ...few, ...port('pic', ['adc', 'rtc']), ...port('sh', ['adc', 'rtc']) };
  const severitiesOfIo = async (files, settings) => {
    const { findings } = await lint({ cwd: lay(files), settings });
    return findings
      .filter(({ rule, path }) => rule === 'duplicate-guard' && path === 'ports/avr/io.h')
      .map(({ severity }) => severity);
  };
  const pasted = (name) => ({ [`ports/${name}/io.h`]: guarded('ARM_IO_H', `int ${name};`) });

  test('are a warning', async () => {
    expect(await severitiesOfIo(habit)).toEqual(['warning']);
  });
  test('also where one side of each is bundled', async () => {
    expect(await severitiesOfIo(habit, { vendored: ['ports/arm', 'ports/pic'] })).toEqual(['warning']);
  });
  test.each([
    ['few guards are shared', few],
    ['a source reaches both', { ...habit, 'a.c': including('ports/arm/io.h', 'ports/avr/io.h') }],
    ['the guard names one folder', { ...habit, ...pasted('arm'), ...pasted('avr') }],
    ['a header of another name has it too', { ...habit, 'ports/sh/led.h': guarded('IO_H', 'int led;') }],
    ['there is a policy', habit, { policy: 'path' }],
    ['the rule has a severity', habit, { rules: { 'duplicate-guard': 'error' } }],
  ])('are an error when %s', async (_, files, settings = undefined) => {
    expect(await severitiesOfIo(files, settings)).toEqual(['error']);
  });
});

scenario('versions of which only one is optional are duplicates', {
  files: { ...VERSIONS, 'a.c': including('arm/io.h') + optional('x86') },
  finds: both('duplicate-guard', 'arm/io.h', 'x86/io.h'),
});

scenario('unlike namesakes under separate conditions are duplicates', {
  files: { ...VERSIONS, 'x86/io.h': guarded('IO_H', 'int port;'), 'a.c': optional('arm') + optional('x86') },
  finds: both('duplicate-guard', 'arm/io.h', 'x86/io.h'),
  after: { 'x86/io.h': /X86_IO_H/ },
});

scenario('versions that do meet are duplicates', {
  files: {
    'a/io.h': guarded('IO_H', 'typedef int handle;'),
    'b/io.h': guarded('IO_H', 'typedef long handle;'),
    'a.c': '#include "a/io.h"\n#include "b/io.h"\n',
  },
  finds: both('duplicate-guard', 'a/io.h', 'b/io.h'),
});

scenario('alternatives may share across folders and with the rest, but not within one', {
  files: {
    '.guardlintrc': 'policy: path\nalternatives: ["ports/*"]',
    'io.h': guarded('COMMON_IO_H', 'int generic;'),
    'ports/a/io.h': guarded('COMMON_IO_H', 'int a;'),
    'ports/b/io.h': guarded('COMMON_IO_H', 'int b;'),
    'ports/b/dma.h': guarded('DMA_H', 'int dma;'),
    'ports/b/irq.h': guarded('DMA_H', 'int irq;'),
  },
  finds: both('duplicate-guard', 'ports/b/dma.h', 'ports/b/irq.h'),
  after: { 'ports/b/irq.h': /PORTS_B_IRQ_H/ },
});

describe.each([
  ['shared-guard', guarded('APP_H', 'int app;')],
  ['pragma-once-twin', '#pragma once\n#include "board.h"\nint app;\n'],
])('copies of a skeleton, which would get %s,', (rule, text) => {
  const copies = (...folders) => ({
    ...named('lib', 10, 'LIB_*_H'),
    ...Object.fromEntries(folders.map((folder) => [`${folder}/app.h`, text])),
  });
  const files = copies('gui-examples/clock', 'gui-examples/timer');
  const reported = both(rule, 'gui-examples/clock/app.h', 'gui-examples/timer/app.h');
  scenario('are not reported in separate examples', { files, finds: [] });
  test('leave a trace in the summary then', async () => {
    expect((await lint({ cwd: lay(files) })).leftOut.join()).toMatch(
      `2 similar headers. To see them, use --rule ${rule}=warn`,
    );
  });
  scenario('are reported when the rule has a severity', {
    files,
    settings: { rules: { [rule]: 'warn' } },
    finds: reported,
  });
  scenario('are reported when a file reads both', {
    files: { ...files, 'gui-examples/all.c': including('clock/app.h', 'timer/app.h') },
    finds: reported,
  });
  scenario('are reported when one belongs to the library', {
    files: copies('gui-examples/clock', 'src'),
    finds: both(rule, 'gui-examples/clock/app.h', 'src/app.h'),
  });
  scenario('are reported in a folder that is named after an operation', {
    files: copies('up_sample/cpu', 'up_sample/gpu'),
    finds: both(rule, 'up_sample/cpu/app.h', 'up_sample/gpu/app.h'),
  });
});

describe('pragma twins', () => {
  const twins = (text) => ({ 'a/all.h': text, 'b/all.h': text });
  scenario('are not reported when empty', { files: twins('#pragma once\n// soon\n'), finds: [] });
  const clock = '#pragma once\n#include "time.h"\nstruct clock { int a; };\n';
  const idle = { ...twins(clock), 'time.h': guarded('TIME_H'), 'a/main.c': '#include "all.h"\n' };
  const reported = both('pragma-once-twin', 'a/all.h', 'b/all.h');
  scenario('are not reported while no file reads both', { files: idle, finds: [] });
  test('leave a trace in the summary then', async () => {
    expect((await lint({ cwd: lay(idle) })).leftOut.join()).toMatch(
      /2 identical headers.*pragma-once-twin=warn/,
    );
  });
  scenario('are reported when the rule has a severity', {
    files: idle,
    settings: { rules: { 'pragma-once-twin': 'warn' } },
    finds: reported,
  });
  scenario('are reported when a file reads both', {
    files: { ...idle, 'main.c': '#include "a/all.h"\n#include "b/all.h"\n' },
    finds: reported,
  });
  scenario('are reported when their includes lead to different files', {
    files: { ...twins(clock), 'a/time.h': guarded('A_TIME_H'), 'b/time.h': guarded('B_TIME_H') },
    finds: reported,
  });
  scenario('are reported when the users of a library could read both', {
    files: { 'include/a/all.h': clock, 'include/b/all.h': clock },
    finds: both('pragma-once-twin', 'include/a/all.h', 'include/b/all.h'),
  });
  const ports = {
    'arm/include/port/all.h': clock,
    'x86/include/port/all.h': clock,
    'main.c': '#include <port/all.h>\n',
  };
  scenario('are not reported when the include path chooses one', { files: ports, finds: [] });
  scenario('are reported when one is also included by a name of its own', {
    files: { ...ports, 'emulator.c': '#include <arm/include/port/all.h>\n' },
    finds: both('pragma-once-twin', 'arm/include/port/all.h', 'x86/include/port/all.h'),
  });
  scenario('are not split while they define something', {
    files: twins('#pragma once\nstruct all { int a; };\n'),
    settings: { policy: 'path' },
    finds: [...both('pragma-once-twin', 'a/all.h', 'b/all.h'), ...both('guard-style', 'a/all.h', 'b/all.h')],
  });
  scenario('are not made by a conversion', {
    files: {
      'a/all.h': guarded('A_ALL_H', '#include "x.h"'),
      'b/all.h': guarded('B_ALL_H', '#include "x.h"'),
    },
    settings: { policy: 'pragma-once' },
    finds: both('guard-style', 'a/all.h', 'b/all.h'),
    after: { 'a/all.h': '#pragma once\n#include "x.h"\n' },
    left: ['guard-style b/all.h'],
  });
});

describe('an unusual name inside a test of a feature', () => {
  const wrapped = (name, body) => `#ifdef WITH_GUI\n${guarded(name, body)}#endif\n`;
  scenario('is a pasted guard where it has words of the file name', {
    files: {
      'netListView.h': wrapped('HDR_netList', 'int view;'),
      'netListLog.h': wrapped('HDR_netList', 'int log;'),
    },
    finds: ['duplicate-guard netListLog.h', 'duplicate-guard netListView.h'],
    after: { 'netListView.h': /^#ifdef WITH_GUI\n#ifndef (?!HDR_netList\n)/ },
    left: [],
  });
  scenario('may be shared on purpose where it has none', {
    files: {
      'view.h': wrapped('POINT_TYPE', 'struct point { int x; };'),
      'log.h': wrapped('POINT_TYPE', 'struct point { int x; };'),
    },
    finds: [],
  });
});

scenario('includes under #if 0 reach nothing', {
  files: {
    'a.h': guarded('A_H', 'int a;'),
    'b.h': guarded('A_H', 'int b;'),
    'c.c': '#if 0\n#include "a.h"\n#include "b.h"\n#endif\n',
  },
  finds: both('duplicate-guard', 'a.h', 'b.h'),
  says: /^(?!.*c\.c)/,
  after: { 'b.h': /B_H/ },
});

scenario('a mock under another name keeps the guard that it took', {
  files: {
    'uart.h': guarded('UART_H', '#include <chip/io.h>'),
    'test/mock_uart.h': guarded('UART_H', 'extern int port;'),
  },
  finds: both('duplicate-guard', 'test/mock_uart.h', 'uart.h'),
  says: /mock of the other/,
});

describe('a mock of another name that defines what its original does', () => {
  const files = (more) => ({
    'uart.h': guarded('UART_H', 'struct uart { int port; };'),
    'test/mock_uart.h': guarded('UART_H', `${more}struct uart { int calls; };`),
    'test/a.c': including('mock_uart.h', '../uart.h'),
  });
  scenario('stands in for it', {
    files: files(''),
    finds: both('shared-guard', 'test/mock_uart.h', 'uart.h'),
  });
  scenario('does not if it includes it', {
    files: files(including('../uart.h')),
    finds: both('duplicate-guard', 'test/mock_uart.h', 'uart.h'),
  });
});

describe('namesakes that one source reads', () => {
  const files = (one, other) => ({
    'log/digits.h': guarded('DIGITS_H', `enum { ${one} };`),
    'json/digits.h': guarded('DIGITS_H', `enum { ${other} };`),
    'main.c': including('log/digits.h', 'json/digits.h'),
  });
  const paths = ['json/digits.h', 'log/digits.h'];
  scenario('are versions when they define nearly the same', {
    files: files('A, B, C, D, E', 'A, B, C, D, E, F'),
    finds: both('shared-guard', ...paths),
  });
  scenario('are called identical when they are', {
    files: files('A, B, C, D, E', 'A, B, C, D, E'),
    finds: both('shared-guard', ...paths),
    says: /the headers are identical/,
  });
  scenario('are duplicates when much differs', {
    files: files('A, B, C, D, E, U, V, W', 'A, B, C, D, E, X, Y, Z'),
    finds: both('duplicate-guard', ...paths),
  });
});

scenario('a forwarding header is a copy too, even when its guard does not end as guards do', {
  files: {
    'kit/queue.h': guarded('KIT_QUEUE', '#include <a.h>'),
    'kit/queue_fwd.h': guarded('KIT_QUEUE', '#include <b.h>'),
  },
  finds: both('duplicate-guard', 'kit/queue.h', 'kit/queue_fwd.h'),
  after: { 'kit/queue_fwd.h': /KIT_QUEUE_FWD/ },
});

scenario('namesakes with nothing in common are not called a copy and its original', {
  files: { 'deps/tree.h': guarded('TREE_H', 'int leaf;'), 'tree.h': guarded('TREE_H', 'int branch;') },
  finds: ['duplicate-guard tree.h'],
  says: /whichever of them is included second/,
  after: { 'tree.h': /#ifndef (?!TREE_H\n)/ },
});

scenario('nor are two whose names are spelt in different ways', {
  files: {
    'deps/WorkPool.h': guarded('WORK_POOL_H', 'int a;'),
    'work_pool.h': guarded('WORK_POOL_H', 'int b;'),
  },
  finds: ['duplicate-guard work_pool.h'],
  says: /whichever of them is included second/,
  after: { 'work_pool.h': /#ifndef (?!WORK_POOL_H\n)/ },
});

describe('a header that includes its other version', () => {
  const own = guarded('GRID_H', 'int cells;');
  const old = { 'old_grid.h': guarded('GRID_H', 'int rows;'), 'a.c': including('grid.h') };
  scenario('in place of its own text shares the guard on purpose', {
    files: { ...old, 'grid.h': `#ifdef OLD\n${including('old_grid.h')}#else\n${own}#endif\n` },
    finds: both('shared-guard', 'grid.h', 'old_grid.h'),
  });
  test('before its own text loses that', async () => {
    const files = { ...old, 'grid.h': `#ifdef GRID\n${including('old_grid.h')}${own}#endif\n` };
    const { findings } = await lint({ cwd: lay(files) });
    expect(findings.map(({ rule }) => rule)).toEqual(['duplicate-guard', 'duplicate-guard']);
  });
});

scenario("a platform's header is not taken for a project's file of that name", {
  files: {
    'old/io.h': guarded('OLD_IO_H', including('hull.h')),
    'old/hull.h': guarded('HULL_H', 'int area;'),
    'new/hull.h': guarded('HULL_H', 'int area; int state;'),
    'tool/main.c': `${including('new/hull.h')}#include <io.h>\n`,
  },
  finds: both('shared-guard', 'new/hull.h', 'old/hull.h'),
});

test.each([
  ['shared-guard', 'include/size.h: template/size.h\n\tsed s/N$$/4/ $< > $@\n'],
  ['duplicate-guard', 'HEADERS = template/size.h\n'],
])('namesakes, one among templates, get %s where the makefile has %j', async (rule, Makefile) => {
  const cwd = lay({
    'template/size.h': guarded('SIZE_H', 'int rows[N];'),
    'include/size.h': guarded('SIZE_H', 'int rows[4];'),
    'template/all.h': `#pragma once\n${including('size.h', '../include/size.h')}`,
    Makefile,
  });
  expect(new Set((await lint({ cwd })).findings.map((each) => each.rule))).toEqual(new Set([rule]));
});

scenario('a header with nothing but the guard of another is not parted from it', {
  files: { 'debug.h': guarded('DEBUG_H', 'void track(void);'), 'quiet.h': guarded('DEBUG_H', '') },
  finds: both('duplicate-guard', 'debug.h', 'quiet.h'),
  says: /quiet\.h has nothing but the guard/,
});

scenario('a header that undefines a macro of another with its guard is not parted from it', {
  files: {
    'threads.h': guarded('THREADS_HH', '#define USE_THREADS'),
    'serial.h': guarded('THREADS_HH', '#include <stddef.h>\n#undef USE_THREADS'),
  },
  finds: both('duplicate-guard', 'serial.h', 'threads.h'),
  says: /serial\.h undefines USE_THREADS, which threads\.h defines/,
});

scenario('versions that only a computed include can reach stand in for each other', {
  files: {
    'ev_poll.h': guarded('EV_IMPL_H', 'struct ev { int poll; };'),
    'ev_queue.h': guarded('EV_IMPL_H', 'struct ev { int queue; };'),
    'ev.h': guarded('EV_H', '#include EV_BACKEND'),
  },
  finds: ['shared-guard ev_poll.h', 'shared-guard ev_queue.h'],
});

describe('two headers with one guard, whose own includes define one name', () => {
  const files = (guard, body) => ({
    'oak.h': guarded('OAK_H', `${including('oak_leaf.h')}int oak;`),
    'elm.h': guarded('OAK_H', `${including('elm_leaf.h')}int elm;`),
    'oak_leaf.h': guarded('OAK_LEAF_H', 'struct leaf { int lobes; };'),
    'elm_leaf.h': guarded(guard, body),
    'main.c': including('oak.h', 'elm.h'),
  });
  const finds = both('duplicate-guard', 'elm.h', 'oak.h');
  scenario('are not parted', {
    files: files('ELM_LEAF_H', 'struct leaf { int teeth; };'),
    finds,
    says: /bring oak_leaf\.h and elm_leaf\.h together, which each define (struct )?leaf/,
  });
  scenario('are parted when the names differ', {
    files: files('ELM_LEAF_H', 'struct elm_leaf { int teeth; };'),
    finds,
    after: { 'elm.h': /ELM_H/ },
  });
});

describe('two headers that one source reaches', () => {
  const PAIR = { 'v2/api.h': guarded('API_H', 'int two;'), 'v3/api.h': guarded('API_H', 'int three;') };
  const [OLD, NEW, UNDEF] = [including('v2/api.h'), including('v3/api.h'), '#undef API_H\n'];
  const rulesIn = async (files) => (await lint({ cwd: lay(files) })).findings.map(({ rule }) => rule);
  const [SHARED, DUPLICATE] = ['shared-guard', 'duplicate-guard'].map((rule) => [rule, rule]);

  test.each([
    ['between them', { 'a.c': OLD + UNDEF + NEW }, SHARED],
    [
      'after the first, on the way',
      { 'a.c': including('b.h') + NEW, 'b.h': guarded('B_H', OLD + UNDEF) },
      SHARED,
    ],
    [
      'before the second, on the way',
      { 'a.c': OLD + including('b.h'), 'b.h': guarded('B_H', UNDEF + NEW) },
      SHARED,
    ],
    ['after both', { 'a.c': OLD + NEW + UNDEF }, DUPLICATE],
    [
      'before the first, on the way',
      { 'a.c': including('b.h') + NEW, 'b.h': guarded('B_H', UNDEF + OLD) },
      DUPLICATE,
    ],
    ['in another source', { 'a.c': OLD + NEW, 'b.c': UNDEF }, DUPLICATE],
  ])('with an #undef of the guard %s', async (_, files, rules) => {
    expect(await rulesIn({ ...PAIR, ...files })).toEqual(rules);
  });

  const ifdef = (macro, text) => `#ifdef ${macro}\n${text}#endif\n`;
  const CHOICE = {
    'net.h': guarded('NET_H', 'int real;'),
    'net_stub.h': guarded('NET_H', 'int stub;'),
    'pick.h': guarded('PICK_H', ifdef('WIN', `${including('net_stub.h')}#else\n${including('net.h')}`)),
    'a.c': including('pick.h'),
  };
  test.each([
    ['each under a conditional', ifdef('WIN', including('net_stub.h')), SHARED],
    ['one of them always', including('net_stub.h'), DUPLICATE],
  ])('that a conditional chooses between, and that come again, %s', async (_, text, rules) => {
    const more = { 'more.h': guarded('MORE_H', text), 'b.c': including('real.h', 'more.h') };
    const real = { 'real.h': guarded('REAL_H', ifdef('UNIX', including('net.h'))) };
    expect(await rulesIn({ ...CHOICE, ...more, ...real })).toEqual(rules);
  });
});
