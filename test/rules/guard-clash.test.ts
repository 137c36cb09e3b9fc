// A guard whose macro means something else: in the project, in the standard libraries, in another library.
import { describe, expect, test } from 'vitest';
import { lint } from '../../src/index.js';
import { crlf, includes, isSound, mends } from '../support/compiled.js';
import { scenario } from '../support/scenario.js';
import { named } from '../support/headers.js';
import { guarded, lay } from '../support/tree.js';

const passes = (name, files, settings?) => scenario(name, { files, settings, finds: [] });

describe('in the project', () => {
  const TILE = guarded('TILE_H', 'struct tile { int id; };');
  const USE = 'struct tile first;\nchar rows[TILE_H + 1];\nenum { AREA = TILE_H * 2 };\n';
  const meanings = {
    'a constant': '#define TILE_H 16',
    'a constant in brackets, with a comment': '#  define TILE_H (8 * 2) /* pixels */',
    'a constant on a spliced line': '#define TILE_H \\\n  16',
    'a default value': '#ifndef TILE_H\n#define TILE_H 16\n#endif',
    'a constant in an #else': '#if 0\n#define TILE_W 8\n#else\n#define TILE_H 16\n#endif',
    'an enumerator': 'enum { TILE_W = 8, TILE_H = 16 };',
  };
  for (const [name, meaning] of Object.entries(meanings)) {
    const files = { 'tile.h': TILE, 'metrics.h': guarded('METRICS_H', meaning) };
    mends(name, { ...files, 'main.c': includes('metrics.h', 'tile.h') + USE }, 'guard-clash tile.h');
  }
  const inCpp = {
    'an enum class in a namespace': 'namespace ui { enum class Axis : char { TILE_W, TILE_H }; }',
    'a constexpr member': 'struct Grid { static constexpr int TILE_H = 16; };',
    'a parameter': 'inline int area(int w, int TILE_H) { return w * TILE_H; }',
    'a template parameter': 'template <int TILE_H> struct Rows { char cells[TILE_H * 2]; };',
  };
  for (const [name, meaning] of Object.entries(inCpp)) {
    const files = { 'tile.h': TILE, 'ui/grid.hpp': `#pragma once\n${meaning}\n` };
    const main = `${includes('tile.h', 'ui/grid.hpp')}${name.includes('enum') ? 'auto a = ui::Axis::TILE_H;\n' : ''}`;
    mends(name, { ...files, 'main.cpp': main }, 'guard-clash tile.h');
  }
  mends(
    'a constant of the source itself',
    { 'tile.h': TILE, 'main.c': `#define TILE_H 16\n${includes('tile.h')}${USE}` },
    'guard-clash tile.h',
  );
  mends(
    'the class that the header declares',
    {
      'Pump.h': guarded('Pump', 'namespace plant {\nclass Pump { public: Pump(); };\n}'),
      'main.cpp': `${includes('Pump.h')}plant::Pump pump;\n`,
    },
    'guard-clash Pump.h',
  );
  mends(
    'the function that the header declares',
    {
      'checksum.h': guarded('checksum', 'int checksum(const char *text);'),
      'main.c': `${includes('checksum.h')}int (*sum)(const char *) = checksum;\n`,
    },
    'guard-clash checksum.h',
  );
  mends(
    'a macro with parameters',
    {
      'clamp.h': guarded('CLAMP', 'struct range { int low, high; };'),
      'util.h': guarded('UTIL_H', '#define CLAMP(x) ((x) < 0 ? 0 : (x))'),
      'main.c': `${includes('util.h', 'clamp.h')}struct range all;\n`,
    },
    'guard-clash clamp.h',
  );

  const METRICS = guarded('METRICS_H', '#define TILE_H 16');
  scenario('shows the unit, and renames the guard alone', {
    files: {
      'gfx/tile.h': crlf('#if !defined(TILE_H)\n#define TILE_H // guard\nint tile;\n#endif // TILE_H\n'),
      'gfx/all.h': guarded('GFX_ALL_H', includes('tile.h')),
      'metrics.h': METRICS,
      'game.c': `${includes('metrics.h', 'gfx/all.h')}char rows[TILE_H];\n`,
    },
    finds: ['guard-clash gfx/tile.h'],
    says: /"error".*a constant of metrics\.h.*game\.c has both/,
    after: {
      'gfx/tile.h': crlf(
        '#if !defined(GFX_TILE_H)\n#define GFX_TILE_H // guard\nint tile;\n#endif // GFX_TILE_H\n',
      ),
    },
    left: [],
  });
  scenario('is a warning where no unit has both', {
    files: { 'tile.h': TILE, 'metrics.h': METRICS, 'a.c': includes('tile.h'), 'b.c': includes('metrics.h') },
    finds: ['guard-clash tile.h'],
    says: /"warning"/,
    after: { 'tile.h': /^#ifndef (?!TILE_H\n)/ },
  });
  scenario('is a warning where a unit takes one or the other', {
    files: {
      'tile.h': TILE,
      'metrics.h': METRICS,
      'a.c': `#ifdef TILED\n${includes('tile.h')}#else\n${includes('metrics.h')}#endif\n`,
    },
    finds: ['guard-clash tile.h'],
    says: /"warning"/,
    after: { 'tile.h': /^#ifndef (?!TILE_H\n)/ },
  });
  scenario('holds the fix where a test may mean either', {
    files: {
      'tile.h': TILE,
      'metrics.h': METRICS,
      'a.c': `${includes('tile.h', 'metrics.h')}#ifdef TILE_H\nint tiled;\n#endif\n`,
    },
    finds: ['guard-clash tile.h'],
    says: /a\.c may mean the guard/,
  });

  scenario('holds the fix where nothing declares the name, so that the code may need it to vanish', {
    files: { 'tile.h': TILE, 'a.c': `${includes('tile.h')}TILE_H\nint count(void);\n` },
    finds: ['guard-clash tile.h'],
    says: /a\.c may rely on TILE_H being empty/,
  });
  mends(
    'a type that the project declares',
    { 'tile.h': TILE, 'main.c': `${includes('tile.h')}typedef struct tile *TILE_H;\nTILE_H first;\n` },
    'guard-clash tile.h',
  );

  scenario('holds the fix where a constant of value 1 may be there to keep the header out', {
    files: {
      'tile.h': TILE,
      'metrics.h': guarded('METRICS_H', '#define TILE_H 1'),
      'a.c': includes('metrics.h', 'tile.h') + USE,
    },
    finds: ['guard-clash tile.h'],
    says: /metrics\.h may mean the guard/,
  });
  mends(
    'an enumerator, where the guard is defined as 1',
    {
      'tile.h': '#ifndef TILE_H\n#define TILE_H 1\nint tile;\n#endif\n',
      'main.c': `${includes('tile.h')}enum { TILE_W, TILE_H };\n`,
    },
    'guard-clash tile.h',
  );

  passes('a constant of another program', { 'map/tile.h': TILE, 'tools/metrics.h': METRICS });
  passes('a name that is kept', { 'tile.h': TILE, 'metrics.h': METRICS, '.guardlintrc': 'keep: [TILE_H]' });
  const harmless = {
    'a file that keeps the header out': `#define TILE_H\n${includes('tile.h')}int tile;\n`,
    'one that does so with a 1': `#define TILE_H 1\n${includes('tile.h')}int tile;\n`,
    'one that does so with a remark': `#define TILE_H /* not here */\n${includes('tile.h')}`,
    'a test and an #undef': `${includes('tile.h')}#if defined(TILE_H)\n#undef TILE_H\n#endif\n`,
    'comments and literals': `${includes('tile.h')}// TILE_H\nchar *s = "TILE_H"; /* TILE_H */\n`,
    'a longer name': `${includes('tile.h')}int TILE_HEIGHT, MY_TILE_H;\n`,
    'dead code': `${includes('tile.h')}#if 0\n#define TILE_H 16\nint rows[TILE_H];\n#endif\n`,
    'a quoted macro argument': `${includes('tile.h')}#define NAME(x) #x\nchar *s = NAME(TILE_H);\n`,
    'the text of an #error': `${includes('tile.h')}#ifndef TILE_H\n#error TILE_H is missing\n#endif\n`,
  };
  for (const [name, main] of Object.entries(harmless)) isSound(name, { 'tile.h': TILE, 'main.c': main });
  passes('a header that switches itself off above its guard', {
    'tile.h': `#ifdef NO_TILES\n#define TILE_H -1\n#endif\n${TILE}`,
    'main.c': includes('tile.h'),
    '.guardlintrc': 'rules: { code-outside-guard: off }',
  });
  scenario('a constant inside its own guard is still a clash', {
    files: { 'tile.h': guarded('TILE_H', 'int tile;\n#define TILE_H 16'), 'main.c': includes('tile.h') },
    finds: ['guard-clash tile.h'],
    after: { 'tile.h': /^#ifndef (?!TILE_H\n)[^]*#define TILE_H 16/ },
  });
  isSound('a guard whose value is in use', {
    'tile.h': '#ifndef TILE_H\n#define TILE_H 20240101\nstruct tile { int id; };\n#endif\n',
    'main.c': `${includes('tile.h')}int version = TILE_H;\n`,
  });
  isSound('a guard of value 1 that is in use', {
    'tile.h': '#ifndef TILE_H\n#define TILE_H 1\nstruct tile { int id; };\n#endif\n',
    'main.c': `${includes('tile.h')}int has_tiles = TILE_H;\n`,
  });
  isSound('a guard that stands for itself', {
    'tile.h': '#ifndef TILE_H\n#define TILE_H TILE_H\nenum { TILE_W, TILE_H };\n#endif\n',
    'main.c': `${includes('tile.h')}int axis = TILE_H;\n`,
  });
});

describe('in the standard libraries', () => {
  const mendsBeside = (header, path, guard) =>
    mends(
      `${guard} beside ${header}`,
      {
        [path]: guarded(guard, 'struct mine { int n; };'),
        'main.cpp': `${includes(header, path)}mine it;\n`,
      },
      `guard-clash ${path}`,
    );
  mendsBeside('<errno.h>', 'eio.h', 'EIO');
  mendsBeside('<cerrno>', 'erange.h', 'ERANGE');
  mendsBeside('<syslog.h>', 'log_info.h', 'LOG_INFO');
  mendsBeside('<termios.h>', 'echo.h', 'ECHO');
  mendsBeside('<cstring>', 'text/String.h', '_STRING_H');
  mendsBeside('<time.h>', 'core/Time.h', '_TIME_H');
  mendsBeside('<sys/socket.h>', 'sys_socket.h', '_SYS_SOCKET_H');
  mendsBeside('<vector>', 'vec.h', '_GLIBCXX_VECTOR');

  scenario('is a warning where nothing includes that header', {
    files: { 'core/Signal.h': guarded('_SIGNAL_H', 'class Signal {};') },
    finds: ['guard-clash core/Signal.h'],
    says: /"warning".*<signal\.h>/,
    after: { 'core/Signal.h': /^#ifndef [A-Z]/ },
  });
  scenario("holds the fix of a header with the other's very name", {
    files: {
      'util/time.h': guarded('_TIME_H', 'int ticks(void);'),
      'a.c': includes('<time.h>', 'util/time.h'),
    },
    finds: ['guard-clash util/time.h'],
    says: /"error".*imitates/,
  });
  scenario('a wrapper that shuts out what it wraps is no stand-in', {
    files: { 'compat/string.h': guarded('_STRING_H', `${includes('<string.h>')}char *strnstr();`) },
    finds: ['guard-clash compat/string.h'],
    says: /"error"/,
  });
  mends(
    'a header of includes that shuts one of them out',
    {
      'numbers.h': guarded('_MATH_H', includes('<math.h>')),
      'main.c': `${includes('numbers.h')}float_t x;\n`,
    },
    'guard-clash numbers.h',
  );
  scenario('has no fix where the policy gives the name', {
    files: { 'eio.h': guarded('EIO'), '.guardlintrc': 'policy: path\npattern: "{NAME}"' },
    finds: ['guard-clash eio.h'],
    says: /the policy gives this name/,
  });

  const QUIET = { '.guardlintrc': 'rules: { reserved-guard: "off" }' };
  const standsIn = (name, files) => passes(`a stand-in ${name}`, { ...files, ...QUIET });
  standsIn('that declares the same', { 'msvc_int.h': guarded('_STDINT_H', 'typedef int int32_t;') });
  standsIn('that passes on', { 'wrap/math.h': guarded('_MATH_H', '#include_next <math.h>\nint extra;') });
  standsIn('that tries the real one first', {
    'ints.h': `#if HAVE_STDINT\n${includes('<stdint.h>')}#endif\n${guarded('_STDINT_H', 'typedef int int32_t;')}`,
  });
  standsIn('that is empty', { 'none/unistd.h': guarded('_UNISTD_H', '') });
  standsIn('in a folder for such', { 'src/compat/sys/wait.h': guarded('_SYS_WAIT_H', 'int reap(void);') });
  standsIn('at its whole path', {
    'port/include/sys/uio.h': guarded('_SYS_UIO_H', 'struct piece;\nint gather;'),
  });
  standsIn('in a C library', {
    'inc/signal.h': guarded('_SIGNAL_H'),
    'inc/errno.h': guarded('_ERRNO_H'),
    'inc/locale.h': guarded('_LOCALE_H'),
  });
  passes("a wrapper with the plain name of a C library's own header", {
    'src/error.h': guarded('ERROR_H', '#include <error.h>\nint fail(void);'),
    'src/a.c': includes('error.h'),
  });
  isSound('names that only come close', {
    'geo/math.h': guarded('MATH_H'),
    'eio.h': guarded('EIO_H'),
    'main.c': includes('<math.h>', '<errno.h>', 'geo/math.h', 'eio.h'),
  });
});

describe('in another library', () => {
  const STORE = guarded('SQLITE3_H', 'int store_open(void);');
  const clashes = (name, files) =>
    scenario(name, {
      files: { 'store.h': STORE, ...files },
      finds: ['guard-clash store.h'],
      says: /"error".*<sqlite3\.h>/,
      after: { 'store.h': guarded('STORE_H', 'int store_open(void);') },
    });
  clashes('that one source includes too', { 'a.c': includes('store.h', '<sqlite3.h>') });
  clashes('that another header brings in', {
    'db.hpp': crlf(`#pragma once\nextern "C" {\n${includes('<sqlite3.h>')}}\n`),
    'a.cpp': includes('db.hpp', 'store.h'),
  });
  scenario('that the header wraps', {
    files: { 'image.h': guarded('PNG_H', `${includes('<png.h>')}int load(void);`) },
    finds: ['guard-clash image.h'],
    after: { 'image.h': /^#ifndef IMAGE_H\n/ },
  });
  passes('that no unit has as well', {
    'store.h': STORE,
    'a.c': includes('store.h'),
    'b.c': includes('<sqlite3.h>'),
  });
  passes('that is the other choice', {
    'store.h': STORE,
    'a.c': `#if HAVE_SQLITE\n${includes('<sqlite3.h>')}#else\n${includes('store.h')}#endif\n`,
  });
  passes('that the build makes from a template', {
    'store.h': STORE,
    'include/sqlite3.h.in': '#define STORE_VERSION @VERSION@\n',
    'a.c': includes('store.h', '<sqlite3.h>'),
  });
  clashes('beside the template of another header', {
    'include/mysqlite3.h.in': '#define STORE_VERSION @VERSION@\n',
    'a.c': includes('store.h', '<sqlite3.h>'),
  });
  passes('that is this very header, found on the include path in both forms', {
    'include/sqlite3.h': STORE,
    'src/a.c': includes('<sqlite3.h>', 'sqlite3.h'),
  });
  scenario('that a file includes as well as the header beside it', {
    files: { 'src/sqlite3.h': STORE, 'src/a.c': includes('<sqlite3.h>', 'sqlite3.h') },
    finds: ['guard-clash src/sqlite3.h'],
  });
  passes('that is this very header', { 'include/sqlite3.h': STORE, 'a.c': includes('<sqlite3.h>') });
});

describe('the fallback for a macro is no guard', () => {
  const fallback = '#ifndef QUIET_ON\n#define QUIET_ON\n#define QUIET_OFF\n#endif\n';
  const flag =
    '#ifndef HAS_POOL\n#ifdef NEW\n#define HAS_POOL 1\n#include <new>\n#else\n#define HAS_POOL 0\n#endif\n#endif\n';
  for (const [name, text] of [
    ['that the file has another value for', `#ifdef CLANG\n#define QUIET_ON quiet()\n#endif\n${fallback}`],
    ['among other macros', `#define LOUD 1\n${fallback}`],
    ['that is named like the file, and is 0 or 1', flag],
  ])
    scenario(name, {
      files: { 'pool.h': `#pragma once\n${text}`, 'a.c': '#include "pool.h"\n' },
      settings: { policy: 'pragma-once' },
      finds: [],
    });
});

test("a library's guard that only one file name suggests is a warning", async () => {
  const severityOf = async (name, more = {}) => {
    const files = {
      ...more,
      [`src/${name}`]: guarded('SANDBOX_H', '#include <sandbox.h>\nint own;'),
      'src/a.c': includes(name),
    };
    return (await lint({ cwd: lay(files) })).findings.map(({ rule, severity }) => `${severity} ${rule}`);
  };
  expect(await severityOf('sandbox.h')).toEqual(['warning guard-clash']);
  expect(await severityOf('SandBox.h')).toEqual(['warning guard-clash']);
  expect(await severityOf('jail.h')).toEqual(['error guard-clash']);
  // A grown project would have noticed that its wrapper never reaches the library.
  expect(await severityOf('jail.h', named('src', 10, 'DOCK_*_H'))).toEqual(['warning guard-clash']);
});

test("the plain name of a kernel's header is a warning", async () => {
  const files = {
    'src/kernel.h': guarded('LINUX_VERSION_H', 'int own;'),
    'src/a.c': includes('<linux/version.h>', 'kernel.h'),
  };
  expect((await lint({ cwd: lay(files) })).findings).toMatchObject([
    { rule: 'guard-clash', severity: 'warning' },
  ]);
});

test.each([
  ['error', 'lib/user.c'],
  ['warning', 'app/user.c'],
])(
  'the namesake of a standard header is an %s when %s includes it by its bare name',
  async (severity, user) => {
    const cwd = lay({
      'lib/memory.h': guarded('_MEMORY_H', 'void *grab(int size);'),
      'lib/util.c': '#include <memory.h>\n#include "memory.h"\n',
      [user]: '#include "memory.h"\n',
    });
    const { findings } = await lint({ cwd });
    expect(findings.filter(({ rule }) => rule === 'guard-clash')).toMatchObject([{ severity }]);
  },
);

describe('an empty macro that is meant to vanish', () => {
  isSound('stands in front of a declaration', {
    'export.h': `#pragma once\n${guarded('KIT_EXPORT', '')}`,
    'main.c': `${includes('export.h')}KIT_EXPORT int run(void);\n`,
  });
  isSound('is the guard of a shim', {
    'flash.h': guarded('PROGMEM', 'typedef char flash_byte;'),
    'main.c': `${includes('flash.h')}const char text[] PROGMEM = "a";\nPROGMEM const int one = 1;\n`,
  });
  mends(
    'is not one that takes away a member',
    {
      'size.h': guarded('SIZE', 'int size_of(void);'),
      'main.c': `${includes('size.h')}struct box { int n, SIZE; };\n`,
    },
    'guard-clash size.h',
  );
});
