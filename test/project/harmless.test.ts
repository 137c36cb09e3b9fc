// In a project that knows guards, what tells a deliberate slip from a forgotten guard or a pasted one.
import { describe, expect, test } from 'vitest';
import { lint } from '../../src/index.js';
import { BARE, including, named } from '../support/headers.js';
import { guarded, lay } from '../support/tree.js';

const GUARDED = named('lib', 12, 'LIB_*_H');

/** "error", or the help of a warning, for one file. */
async function verdictOn(path, files, settings?) {
  const { findings } = await lint({ cwd: lay({ ...GUARDED, ...files }), settings });
  const { severity, help } = findings.find((finding) => finding.path === path);
  return severity === 'error' ? severity : help;
}

function filesOf(count, pathOf, textOf) {
  return Object.fromEntries(Array.from({ length: count }, (_, n) => [pathOf(n), textOf(n)]));
}

function usedBy(count, path, text, line = including(path)) {
  return {
    [path]: text,
    ...filesOf(
      count,
      (n) => `user${n}.c`,
      () => line,
    ),
  };
}

describe('an unguarded header among its neighbours', () => {
  const bare = (count, pathOf) => filesOf(count, pathOf, (n) => `struct s${n} {};\n`);
  const safe = (count, pathOf) => filesOf(count, pathOf, (n) => guarded(`G${n}_H`));
  const inOne = (unguarded, others) => ({
    ...bare(unguarded, (n) => `net/u${n}.h`),
    ...safe(others, (n) => `net/g${n}.h`),
  });

  test('follows a habit when more than a quarter of them are unguarded too', async () => {
    expect(await verdictOn('net/u0.h', inOne(4, 8))).toContain('like many headers in net');
  });
  test('follows a habit when it only declares, and its folder has three and no guard', async () => {
    const calls = (count) =>
      filesOf(
        count,
        (n) => `net/u${n}.h`,
        (n) => `int call${n}(void);\n`,
      );
    expect(await verdictOn('net/u0.h', calls(3))).toContain('like the other unguarded headers in net');
    for (const files of [calls(2), { ...calls(3), ...inOne(0, 1) }, inOne(3, 0)])
      expect(await verdictOn('net/u0.h', files)).toBe('error');
  });
  test("follows no habit as a module's interface that many files use", async () => {
    const shared = { ...inOne(4, 8), ...usedBy(5, 'net/u0.h', 'int call(void);\n') };
    expect(await verdictOn('net/u0.h', shared)).toContain('like many headers in net');
    expect(await verdictOn('net/u0.h', { ...shared, 'net/u0.c': including('u0.h') })).toBe('error');
  });
  test('follows no habit with types that two files share, unlike a table', async () => {
    const verdictFor = (users, text) =>
      verdictOn('net/u0.h', { ...inOne(4, 8), ...usedBy(users, 'net/u0.h', text) });
    expect(await verdictFor(2, BARE)).toBe('error');
    expect(await verdictFor(2, 'static int steps[] = { 1, 2 };\n')).toContain('like many headers in net');
  });
  test("follows no habit with a module's types that another file uses, unless most neighbours are bare", async () => {
    const moduleOf = (text) => ({ ...usedBy(1, 'net/u0.h', text), 'net/u0.c': including('u0.h') });
    expect(await verdictOn('net/u0.h', { ...inOne(4, 4), ...moduleOf(BARE) })).toBe('error');
    for (const files of [
      { ...inOne(4, 3), ...moduleOf(BARE) },
      { ...inOne(4, 4), ...moduleOf('int call(void);\n') },
    ])
      expect(await verdictOn('net/u0.h', files)).toContain('like many headers in net');
  });
  test('follows a habit with shared types where none has a guard, and only sources include it', async () => {
    const shared = usedBy(5, 'net/u0.h', BARE);
    expect(await verdictOn('net/u0.h', { ...inOne(4, 0), ...shared })).toContain('like every header in net');
    for (const more of [inOne(3, 0), inOne(4, 1), { ...inOne(4, 0), 'net/u1.h': including('u0.h') + BARE }])
      expect(await verdictOn('net/u0.h', { ...more, ...shared })).toBe('error');
    const building = usedBy(5, 'net/u0.h', including('../lib/f0.h') + BARE);
    expect(await verdictOn('net/u0.h', { ...inOne(4, 0), ...building })).toBe('error');
    const published = { ...bare(4, (n) => `include/u${n}.h`), ...usedBy(5, 'include/u0.h', BARE) };
    expect(await verdictOn('include/u0.h', published)).toBe('error');
  });
  test('asks the folders around when its own has too few', async () => {
    const ports = { ...bare(4, (n) => `net/p${n}/u${n}.h`), ...safe(4, (n) => `net/p${n}/g.h`) };
    expect(await verdictOn('net/p0/u0.h', ports)).toContain('like many headers below net');
  });
  test.each([5, 12])('follows no habit of %i others as the only one in its folder', async (count) => {
    const others = { ...bare(count, (n) => `net/old/u${n}.h`), ...named('core', 20, 'CORE_*_H') };
    const ordinary = usedBy(2, 'net/tcp/a.h', '#include <stddef.h>\nint call(size_t);\n');
    expect(await verdictOn('net/tcp/a.h', { ...others, ...ordinary })).toBe('error');
    expect(await verdictOn('net/tcp/a.h', { ...others, ...ordinary, 'net/tcp/b.h': BARE })).toContain(
      'like many headers below net',
    );
  });
  test.each([
    ['they are a quarter', inOne(4, 9)],
    ['they are too few', inOne(3, 3)],
    ['the habit is that of a subfolder', { ...inOne(1, 5), ...bare(8, (n) => `net/old_api/v${n}.h`) }],
    ['the others are generated', { ...inOne(1, 4), ...bare(8, (n) => `net/v${n}.gen.h`) }],
    ['a source reads it twice', { ...inOne(4, 8), 'a.c': including('net/u0.h', 'net/u1.h', 'net/u0.h') }],
  ])('is an error when %s', async (_, files) => {
    expect(await verdictOn('net/u0.h', files)).toBe('error');
  });
});

describe('an unguarded header among guarded ones', () => {
  const PART = 'lib/part.h';
  const choosing = `#ifdef FAST\n${including(PART)}#else\n${including('lib/other.h')}#endif\n`;
  const importers = (other) => ({
    [PART]: BARE,
    'a.m': `#import "${PART}"\n`,
    'b.m': `#${other} "${PART}"\n`,
  });

  test.each([
    ['defines data, and nothing includes it', usedBy(0, PART, 'static int steps[] = { 1, 2 };\n')],
    ['for one source of each program', usedBy(5, PART, 'int main(void) { return run(); }\n')],
    ['is read only by #import', importers('import')],
    ['unguarded versions', { ...usedBy(2, PART, BARE, choosing), 'lib/other.h': BARE }],
  ])('is a warning when it %s', async (reason, files) => {
    expect(await verdictOn(PART, files)).toContain(reason);
    expect(await verdictOn(PART, files, { policy: 'pragma-once' })).toBe('error');
  });
  test.each([
    [2, 'namespace kit {\nstd::string name(int n) { return {}; }\n}\n'],
    [5, 'int one(void) { return 1; }\n'],
  ])(
    'is a warning when %i sources share its function, unless all beside it have guards',
    async (users, text) => {
      expect(await verdictOn('tools/part.h', usedBy(users, 'tools/part.h', text))).toContain('is not inline');
      expect(await verdictOn(PART, usedBy(users, PART, text))).toBe('error');
    },
  );
  test.each([
    ['has a type that nothing uses yet', usedBy(0, PART, BARE)],
    ['has macros for three files', usedBy(3, PART, '#define ROWS 4\n')],
    [
      'has a helper for many tests',
      {
        [PART]: 'int one(void) { return 1; }\n',
        ...filesOf(
          5,
          (n) => `tests/t${n}.c`,
          () => including(PART),
        ),
      },
    ],
    ['has macros for many files', usedBy(5, PART, '#define ROWS 4\n')],
    ['has a static function', usedBy(2, PART, 'static int one(void) { return 1; }\n')],
    ['has a template', usedBy(2, PART, 'template <typename T> T one() { return 1; }\n')],
    ['has a function behind a macro', usedBy(2, PART, 'KIT_API int one(void) { return 1; }\n')],
    [
      'has a class with a member function',
      usedBy(2, PART, 'class alignas(8) box { int f() { return 1; } };\n'),
    ],
    ['is also included', importers('include')],
    ['has a guarded counterpart', { ...usedBy(2, PART, BARE, choosing), 'lib/other.h': guarded('OTHER_H') }],
  ])('is an error when it %s', async (_, files) => {
    expect(await verdictOn(PART, files)).toBe('error');
  });
  test.each([
    [0, 'nothing but macros'],
    [1, 'private to the one file'],
    [2, 'defines nothing but macros'],
  ])('has macros for %i files, and is an error only as the odd one out', async (users, reason) => {
    const verdictAmong = (count, settings?) =>
      verdictOn(
        'app/rows.h',
        {
          ...named('app', count, 'APP_*_H'),
          ...usedBy(users, 'app/rows.h', '#define ROWS 4\n'),
        },
        settings,
      );
    expect(await verdictAmong(4)).toContain(reason);
    expect(await verdictAmong(4, { policy: 'pragma-once' })).toBe('error');
    expect(await verdictAmong(5)).toBe('error');
  });
  describe('that a source sets a macro for', () => {
    const verdictFor = (others, text) =>
      verdictOn(PART, { ...usedBy(others, PART, text + BARE), 'a.c': `#define LEAN\n${including(PART)}` });
    const READS = '#ifndef LEAN\nint extra(void);\n#endif\n';
    test('is a template only if half of its users do', async () => {
      expect(await verdictFor(1, READS)).toContain('depends on a macro');
      expect(await verdictFor(2, READS)).toBe('error');
    });
    test('is no template where a test sets the macro for its user', async () => {
      const files = {
        ...usedBy(1, PART, READS + BARE),
        'tests/t.c': `#define LEAN\n${including('../user0.c')}`,
      };
      expect(await verdictOn(PART, files)).toBe('error');
    });
    test.each(['#define LEAN\n', '#ifndef LEAN\n#define LEAN\n#endif\n'])(
      'is no template if it only sets the macro too: %j',
      async (sets) => expect(await verdictFor(1, `${sets}#include <windows.h>\n`)).toBe('error'),
    );
  });
  test('is settings that several files share only away from many guarded neighbours', async () => {
    const verdictIn = (folder) =>
      verdictOn(`${folder}/version.h`, usedBy(3, `${folder}/version.h`, '#define MAJOR 4\n'));
    expect([await verdictIn('lib'), await verdictIn('app')]).toEqual([
      'error',
      expect.stringContaining('settings'),
    ]);
  });
  test('is not private to its one user where it stands by itself, and nearly all others have a guard', async () => {
    const verdictAmong = (count, text) =>
      verdictOn('app/box.h', { ...named('kit', count, 'KIT_*_H'), ...usedBy(1, 'app/box.h', text) });
    const whole = `#include <stddef.h>\n${BARE}`;
    expect(await verdictAmong(30, whole)).toBe('error');
    for (const verdict of [await verdictAmong(10, whole), await verdictAmong(30, BARE)])
      expect(verdict).toContain('private to the one file');
  });
  test('is private to its own source only where that is a program', async () => {
    const main = 'int main(void) { return 0; }\n';
    const verdictWith = (code) =>
      verdictOn('tool/dump.h', { 'tool/dump.h': BARE, 'tool/dump.c': including('dump.h') + code });
    expect(await verdictWith(main)).toContain('private to the one file');
    expect([await verdictWith(''), await verdictWith(`#ifdef TEST\n${main}#endif\n`)]).toEqual([
      'error',
      'error',
    ]);
  });
  test('is a warning when it holds inline bodies, which a source may compile instead', async () => {
    const files = {
      'lib/pool_i.h': BARE,
      'lib/pool.h': guarded('POOL_H', `#if INLINED\n${including('pool_i.h')}#endif`),
      'lib/pool.c': `#if !INLINED\n${including('pool_i.h')}#endif\n`,
    };
    expect(await verdictOn('lib/pool_i.h', files)).toContain('holds the bodies');
  });
  test('is a warning when it holds the bodies for its namesake, which a source may compile instead', async () => {
    const files = {
      'lib/mesh.hpp': BARE,
      'lib/mesh.h': guarded('MESH_H', including('mesh.hpp')),
      'lib/all.cpp': including('mesh.hpp'),
    };
    expect(await verdictOn('lib/mesh.hpp', files)).toContain('holds the bodies');
    const shared = { ...files, 'lib/grid.h': guarded('GRID_H', including('mesh.hpp')) };
    expect(await verdictOn('lib/mesh.hpp', shared)).toBe('error');
  });
  test('is an error when it has public macros that the project does not use', async () => {
    expect(await verdictOn('include/rows.h', { 'include/rows.h': '#define ROWS 4\n' })).toBe('error');
  });
  test('is a warning when it wraps a system header in a folder', async () => {
    const wrapper = '#include_next <sys/socket.h>\nint table(void);\n';
    const files = usedBy(5, 'compat/sys/socket.h', wrapper, '#include <sys/socket.h>\n');
    expect(await verdictOn('compat/sys/socket.h', files)).toContain('stands in for a system header');
  });
  test('is a warning when it wraps a system header', async () => {
    const files = {
      'lib/time.h': 'int tick(void);\n#include_next <time.h>\n',
      'a.c': including('lib/time.h'),
    };
    expect(await verdictOn('lib/time.h', files)).toContain('stands in for a system header');
  });
});

describe('one of two unguarded headers that a protected one includes', () => {
  const parts = (folder) => ({
    'core.h': guarded('CORE_H', including(`${folder}/powers.h`, `${folder}/roots.h`)),
    [`${folder}/powers.h`]: BARE,
    [`${folder}/roots.h`]: BARE,
    [`${folder}/powers.c`]: including('core.h'),
  });

  test('is an error if it has a source of its own, among guarded headers', async () => {
    expect(await verdictOn('lib/powers.h', parts('lib'))).toBe('error');
  });
  test.each(['lib/roots.h', 'math/powers.h'])('is otherwise a private part: %s', async (path) => {
    expect(await verdictOn(path, parts(path.split('/')[0]))).toContain('several private parts');
  });
});

describe('text that sources include below their definitions', () => {
  const CODE = 'static int step(void) { return state; }\n';
  const below = (path) => `static int state = 0;\n${including(path)}`;

  test('is a warning, unless one has it at its top', async () => {
    const files = usedBy(3, 'lib/steps.h', CODE, below('lib/steps.h'));
    expect(await verdictOn('lib/steps.h', files)).toContain('continues the code of each source');
    expect(await verdictOn('lib/steps.h', { ...files, 'top.c': including('lib/steps.h') })).toBe('error');
  });
  test("gains no user from an include of the system's namesake", async () => {
    const files = {
      ...usedBy(1, 'lib/string.h', CODE, below('lib/string.h')),
      'top.c': '#include <string.h>\n',
    };
    expect(await verdictOn('lib/string.h', files)).toContain('continues the code');
  });
});

describe("a guard that a tool's inputs or outputs share", () => {
  const live = {
    'lib/pool.h': guarded('POOL_H', 'struct pool {}; int take(void);'),
    'a.c': including('lib/pool.h'),
  };
  const draft = { 'lib/draft.h': guarded('POOL_H', 'struct pool {}; int give(void);') };
  const pair = (folder, banner = '') => ({
    [`${folder}/in.h`]: banner + guarded('CASE_H', 'int in;'),
    [`${folder}/out.h`]: banner + guarded('CASE_H', 'int out;'),
  });
  const generated = { ...pair('gen', '// @generated\n'), 'a.c': including('gen/in.h') };

  test.each([
    ['among tests or examples', 'tests/in.h', pair('tests')],
    ["a script's templates", 'scripts/class_templates/in.h', pair('scripts/class_templates')],
    ['all are generated', 'gen/in.h', generated],
  ])('is a warning for %s', async (reason, path, files) => {
    expect(await verdictOn(path, files)).toContain(reason);
    expect(await verdictOn(path, files, { policy: 'pragma-once' })).toBe('error');
  });
  test.each([
    ['it is a fresh copy that nothing includes yet', 'lib/draft.h', { ...live, ...draft }],
    ['they are templates of C++', 'lib/templates/in.h', pair('lib/templates')],
    ['a test includes one', 'tests/in.h', { ...pair('tests'), 'tests/a.c': including('in.h') }],
    [
      'a source reaches both generated headers',
      'gen/in.h',
      { ...generated, 'b.c': including('gen/in.h', 'gen/out.h') },
    ],
  ])('is an error when %s', async (_, path, files) => {
    expect(await verdictOn(path, files)).toBe('error');
  });
});

describe('a guard that versions or snapshots of a header share', () => {
  const screen = (member) => guarded('SCREEN_H', `class Screen { int ${member}; };`);
  const x11 = { 'x11/screen_x11.h': screen('display'), 'x11/a.cpp': including('screen_x11.h') };
  const win = { 'win/screen_win.h': screen('handle'), 'win/a.cpp': including('screen_win.h') };
  const both = including('x11/screen_x11.h', 'win/screen_win.h');

  test.each([
    ['in separate folders', win],
    ['retired', { 'obsolete/screen3.h': guarded('SCREEN_H', 'int old;') }],
    ["a test's data", { 'tests/input/sample.h': screen('sample') }],
  ])('is a warning: %s', async (reason, files) => {
    expect(await verdictOn('x11/screen_x11.h', { ...x11, ...files })).toContain(reason);
    expect(await verdictOn('x11/screen_x11.h', { ...x11, ...files }, { strict: true })).toBe('error');
  });
  test.each([
    ['a source reaches both', { ...win, 'b.cpp': both }],
    ['nothing includes the copy yet', { 'win/screen_win.h': screen('handle') }],
    ['the copy lies beside it', { 'x11/window.h': screen('handle'), 'b.cpp': including('x11/window.h') }],
    ['they define other things', { ...win, 'win/screen_win.h': guarded('SCREEN_H', 'class Window {};') }],
    [
      'they have one name of many in common',
      { ...win, 'win/screen_win.h': guarded('SCREEN_H', 'class Screen {}; class Menu {}; class Bar {};') },
    ],
    ['an unused helper of tests was pasted', { 'tests/helper.h': guarded('SCREEN_H', 'class Helper {};') }],
    [
      'two are in use beside a retired one',
      { 'old/screen.h': screen('old'), 'menu.h': guarded('SCREEN_H', 'int menu;') },
    ],
  ])('is an error when %s', async (_, files) => {
    expect(await verdictOn('x11/screen_x11.h', { ...x11, ...files })).toBe('error');
  });
  test('is shared on purpose when each is included under a condition of its own', async () => {
    const chooser = `#ifdef X11\n${including('x11/screen_x11.h')}#endif\n#ifdef WIN\n${including('win/screen_win.h')}#endif\n`;
    const { findings } = await lint({ cwd: lay({ ...x11, ...win, 'b.cpp': chooser }) });
    expect(findings.map(({ rule }) => rule)).toEqual(['shared-guard', 'shared-guard']);
  });
});

describe('a guard of namesakes between which the include path chooses', () => {
  const files = {
    'include/setup.h': guarded('SETUP_H', 'int release;'),
    'devel/setup.h': guarded('SETUP_H', 'int debug;'),
    'src/a.c': '#include <setup.h>\n',
    'src/b.c': including('setup.h'),
  };
  test('is a warning', async () => {
    expect(await verdictOn('devel/setup.h', files)).toContain('the include path chooses one');
  });
  test.each([
    ['one is included by its path too', { 'src/c.c': including('devel/setup.h') }],
    [
      'one goes on to the other',
      { 'devel/setup.h': guarded('SETUP_H', '#include_next <setup.h>\nint debug;') },
    ],
  ])('is an error when %s', async (_, more) => {
    expect(await verdictOn('devel/setup.h', { ...files, ...more })).toBe('error');
  });
});

test('a header that a conditional chooses one way to is not said to be read twice', async () => {
  const files = {
    'win.h': BARE,
    'msvc.h': guarded('MSVC_H', including('win.h')),
    'compat.h': guarded('COMPAT_H', `#ifdef GNU\n${including('win.h')}#else\n${including('msvc.h')}#endif`),
    'tool.h': guarded('TOOL_H', including('compat.h')),
    'a.c': including('compat.h', 'tool.h'),
  };
  expect((await lint({ cwd: lay(files) })).findings).toMatchObject([{ path: 'win.h', help: null }]);
});

describe('a header is not said to be read twice', () => {
  const helpFor = async (path, files) =>
    (await lint({ cwd: lay(files) })).findings.find((finding) => finding.path === path).help;
  const TWO_USERS = {
    'radio.c': including('pins.h'),
    'modem.c': including('pins.h'),
    'all.c': including('radio.c', 'modem.c'),
  };

  test('where its users may mean a namesake', async () => {
    expect(await helpFor('one/pins.h', { ...TWO_USERS, 'one/pins.h': BARE })).toBe('all.c reads it twice');
    expect(await helpFor('one/pins.h', { ...TWO_USERS, 'one/pins.h': BARE, 'two/pins.h': BARE })).toBe(null);
  });
  test("where a name in angle brackets differs in case, and may be a library's", async () => {
    const after = (line) => ({
      'net/wifi.h': BARE,
      'board.h': guarded('BOARD_H', line),
      'all.c': including('board.h', 'net/wifi.h'),
    });
    for (const name of ['<wifi.h>', '"WiFi.h"', '<net/WiFi.h>'])
      expect(await helpFor('net/wifi.h', after(`#include ${name}`))).toBe('all.c reads it twice');
    expect(await helpFor('net/wifi.h', after('#include <WiFi.h>'))).toBe(null);
  });
  test('where the header in between has its include in a section that runs once', async () => {
    const through = (line) => ({
      'pins.h': BARE,
      'api.h': `int before;\n#ifndef API_VERSION\n${line}${including('pins.h')}#endif\nint after;\n`,
      'radio.h': guarded('RADIO_H', including('api.h')),
      'all.c': including('radio.h', 'api.h'),
    });
    expect(await helpFor('pins.h', through(''))).toBe('all.c reads it twice');
    expect(await helpFor('pins.h', through('#define API_VERSION 3\n'))).toBe(null);
  });
  test("where one of the includes is a generator's copy of the other", async () => {
    const withOutput = (banner) => ({
      'words.h': BARE,
      'parse.y': including('words.h', 'parse.h'),
      'parse.h': banner + guarded('PARSE_H', including('words.h')),
    });
    expect(await helpFor('words.h', withOutput(''))).toBe('parse.y reads it twice');
    expect(await helpFor('words.h', withOutput('/* Generated by yacc. */\n'))).toBe(null);
  });
});

describe("a test's data", () => {
  const INPUT = 'cases/open/input.h';
  const EXPECTED = { 'cases/open/expected.tags': 'a\n' };
  const FAULTY = {
    'no guard': BARE,
    'a stray #endif': `${BARE}#endif\n`,
    'a guard that is a name in its code': guarded('A', 'struct A {};'),
  };

  test.each(Object.entries(FAULTY))(
    'with %s is a warning, but not without its expected output',
    async (_, text) => {
      const files = { [INPUT]: text, 'cases/open/input.c': including('input.h') };
      expect(await verdictOn(INPUT, { ...files, ...EXPECTED })).toContain("may be a test's data");
      expect(await verdictOn(INPUT, { ...files, ...EXPECTED }, { policy: 'path' })).toBe('error');
      expect(await verdictOn(INPUT, files)).not.toContain('data');
    },
  );
  test('may share a guard among itself, but not with the library', async () => {
    const pair = { [INPUT]: guarded('ONE_H', 'int a;'), 'cases/open/other.h': guarded('ONE_H', 'int b;') };
    expect(await verdictOn(INPUT, { ...pair, ...EXPECTED })).toContain('no compiler is seen to read them');
    expect(await verdictOn(INPUT, { ...pair, ...EXPECTED, 'lib/one.h': guarded('ONE_H') })).toBe('error');
  });
});

describe('a ready-made version of what the build generates', () => {
  const users = usedBy(5, 'ide/features.h', '#define HAS_POLL 1\n', including('features.h'));
  const pair = {
    'ide/port.h': guarded('PORT_H', '#define A 1'),
    'dos/port.h': guarded('PORT_H', '#define B 1'),
  };

  test("may lack a guard, if its template's has none", async () => {
    const withTemplate = (text) => verdictOn('ide/features.h', { ...users, 'cmake/features.h.in': text });
    expect(await withTemplate('#cmakedefine HAS_POLL\n')).toContain('version of cmake/features.h.in');
    expect(await withTemplate(guarded('FEATURES_H', '#cmakedefine HAS_POLL'))).toBe('error');
  });
  test("may share its template's guard with another", async () => {
    const withTemplate = (name) =>
      verdictOn('ide/port.h', { ...pair, 'cmake/port.h.in': guarded(name, '#cmakedefine C') });
    expect(await withTemplate('PORT_H')).toContain('ready-made versions of cmake/port.h.in');
    expect(await withTemplate('CMAKE_PORT_H')).toBe('error');
  });
});

test('a stray copy beside many ports puts none of them at fault', async () => {
  const ports = filesOf(
    5,
    (n) => `port${n}/io.h`,
    (n) => guarded('BOARD_H', `int port${n};`),
  );
  const { findings } = await lint({ cwd: lay({ ...ports, 'util/stray.h': guarded('BOARD_H') }) });
  expect(findings.filter(({ severity }) => severity === 'error').map(({ path }) => path)).toEqual([
    'util/stray.h',
  ]);
});

test('a header that only shaders include is a warning, until C++ includes it too', async () => {
  const files = {
    'gpu/light.h': BARE,
    'gpu/sky.hlsl': including('light.h'),
    'gpu/sea.metal': including('light.h'),
  };
  expect(await verdictOn('gpu/light.h', files)).toContain('only by shaders');
  expect(await verdictOn('gpu/light.h', { ...files, 'gpu/draw.cpp': including('light.h') })).toBe('error');
});

test('a raw string is data for the one file that includes it', async () => {
  const files = usedBy(1, 'lib/schema.h', 'static const char *SCHEMA = R"({ "a": 1 })";\n');
  expect(await verdictOn('lib/schema.h', files)).toContain('defines data');
});

describe('a program with few headers', () => {
  const severityWith = async (guards, sources) => {
    const files = {
      ...named('lib', guards, 'LIB_*_H'),
      ...filesOf(
        sources,
        (n) => `s${n}.c`,
        () => '',
      ),
      'version.h': '#define MAJOR 4\n',
    };
    return (await lint({ cwd: lay(files) })).findings.map(({ severity }) => severity);
  };
  test('knows guards when it has three, and ten sources', async () => {
    expect([await severityWith(3, 10), await severityWith(2, 10), await severityWith(3, 9)]).toEqual([
      ['warning'],
      ['error'],
      ['error'],
    ]);
  });
});

describe('the original of a pasted guard', () => {
  const pasted = { 'oak.h': guarded('OAK_H', 'int oak;'), 'elm.h': guarded('OAK_H', 'int elm;') };

  test('is a warning while no file reads both, and the copy is the error', async () => {
    expect(await verdictOn('oak.h', pasted)).toBe('this looks like the original; rename the copy');
    expect(await verdictOn('elm.h', pasted)).toBe('error');
  });
  test("may have only some words of its guard in its file's name", async () => {
    const renamed = {
      'ParkOakTree.h': guarded('OakTree_H', 'int oak;'),
      'ParkElmTree.h': guarded('OakTree_H', 'int elm;'),
    };
    expect(await verdictOn('ParkOakTree.h', renamed)).toContain('looks like the original');
    expect(await verdictOn('ParkElmTree.h', renamed)).toBe('error');
  });
  test.each([
    ['a source reads both', { ...pasted, 'main.c': including('oak.h', 'elm.h') }, undefined],
    [
      'either may be the copy',
      { 'oak.h': guarded('TREE_H', 'int oak;'), 'yew.h': guarded('TREE_H', 'int yew;') },
      undefined,
    ],
    ['the run is strict', pasted, { strict: true }],
    ['the rule has a severity', pasted, { rules: { 'duplicate-guard': 'error' } }],
  ])('is an error when %s', async (_, files, settings) => {
    expect(await verdictOn('oak.h', files, settings)).toBe('error');
  });
});

test('defaults need no guard, however many files use them', async () => {
  const defaults = '#ifndef DEPTH\n#define DEPTH 4\n#endif\n';
  expect(await verdictOn('lib/depth.h', usedBy(6, 'lib/depth.h', defaults))).toMatch(/tests most of them/);
  expect(await verdictOn('lib/depth.h', usedBy(6, 'lib/depth.h', `${defaults}#define WIDTH 2\n`))).toBe(
    'error',
  );
});

test("a template's generator may close its guard", async () => {
  const text = '#ifndef KINDS_H\n#define KINDS_H\nint kinds;\n';
  expect(await verdictOn('kinds.h.in', { 'kinds.h.in': text })).toMatch(/generator may add/);
  expect(await verdictOn('kinds.h', { 'kinds.h': text })).toBe('error');
});

test('an amalgam and its source stand in for each other, though a unit reaches both', async () => {
  const part = guarded('KIT_H', 'int a; int b; int c; int d; int e;');
  const files = { 'parts/core.h': part, 'a.c': including('kit.h', 'parts/core.h') };
  expect(await verdictOn('parts/core.h', { ...files, 'kit.h': `// Generated by join.\n${part}` })).toMatch(
    /generated header and its source/,
  );
  expect(await verdictOn('parts/core.h', { ...files, 'kit.h': `${part}\n` })).toBe('error');
});
