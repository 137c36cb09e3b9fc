import { describe } from 'vitest';
import { scenario } from '../../support/scenario.js';
import { guarded } from '../../support/tree.js';

const INCLUDE = '#include "part.h"\n';
const PLAIN = 'ITEM first(void);\n';
const twice = (between) => `${INCLUDE}${between}\n${INCLUDE}`;
/** One unit comes to it through two headers, with a library's in between. */
const diamond = (between = '#include <library.h>') => ({
  'a.h': guarded('A_H', INCLUDE),
  'b.h': guarded('B_H', INCLUDE),
  'user.c': `#include "a.h"\n${between}\n#include "b.h"\n`,
});
const finds = ['missing-guard part.h'];

describe('a new guard is held by', () => {
  const held = (name, says, part, files) =>
    scenario(name, { files: { 'part.h': part, ...files }, finds, says });
  held('a macro that it does not visibly use', /macros changed around it/, PLAIN, {
    'user.c': `${INCLUDE}#define MODE 1\n${INCLUDE}#undef MODE\n`,
  });
  held('a macro that may open a scope', /may open a scope/, PLAIN, {
    'user.cpp': `OPEN(a)\n${INCLUDE}CLOSE\nOPEN(b) // next\n${INCLUDE}CLOSE\n`,
  });
  held('a header that opens one', /"line":2,"message":"included after begin\.h/, PLAIN, {
    ...diamond(),
    'begin.h': 'namespace inner {\n',
    'end.h': '}\n',
    'user.c': '#include "begin.h"\n#include "a.h"\n#include "end.h"\n#include "b.h"\n',
  });
  held('a macro that names it', /named by a macro/, PLAIN, {
    'user.c': '#define FILE_TO_READ "part.h"\n#include FILE_TO_READ\n',
  });
  held('a computed include', /computed include/, PLAIN, { 'user.c': '#include NAME_OF(part)\n' });
  held('a cycle that a unit enters at the header', /cycle/, '#include "whole.h"\nint part(void);\n', {
    'whole.h': guarded('WHOLE_H', INCLUDE),
    'user.c': INCLUDE,
  });
  held(
    'a macro that is undefined in between',
    /PARTS, which another file undefines/,
    '#define PARTS 2\n',
    diamond('#undef PARTS'),
  );
  held(
    'a macro that a library may set',
    /tests WIDE.*user\.c may read it twice/,
    `#ifdef WIDE\nint wide;\n#endif\n${PLAIN}`,
    diamond(),
  );
  held('a macro that a library may undefine', /defines major/, '#define major(n) (n >> 8)\n', diamond());
  held('a macro that its user puts back', /after a header from outside/, '#define LEVEL 2\n', {
    'user.c': twice('#include <library.h>'),
  });
  held('macros that are all its code', /expands QUIET_PUSH/, 'QUIET_PUSH\nQUIET_OFF("shadow")\n', diamond());
  held('a macro that may declare or switch', /expands KIT_TYPES/, 'KIT_TYPES\n', diamond());
  held('half of a pair among its macros', /expands FAST_BEGIN/, '#define LANES 4\nFAST_BEGIN\n', diamond());
  held('the next header of its name', /reading itself again/, `#include_next <part.h>\n${PLAIN}`, {
    'user.c': INCLUDE,
  });
  held('the operator for a pragma', /with _Pragma/, `_Pragma("pack(2)")\n${PLAIN}`, diamond());
  held(
    'a macro that is popped in between',
    /PARTS, which another file undefines/,
    '#define PARTS 2\n',
    diamond('#pragma pop_macro("PARTS")'),
  );
  held('a counter', /uses __COUNTER__/, 'int SLOT(__COUNTER__);\n', { 'user.c': twice('') });
  held('a pragma that sets state', /#pragma pack/, `#pragma pack(2)\n${PLAIN}`, diamond());
  held('an include that may be its', /tests WIDE/, `#ifdef WIDE\nint wide;\n#endif\n${PLAIN}`, {
    'x/part.h': guarded('X_PART_H'),
    'src/user.c': twice('#include <library.h>'),
  });
  held(
    'a section that can be asked for',
    /section with its own guard/,
    `${PLAIN}#ifdef WANT_IO\n${guarded('PART_IO')}#endif\n`,
    {},
  );
  held('an unguarded header below it that varies', /includes inner\.inc/, `#include "inner.inc"\n${PLAIN}`, {
    ...diamond(),
    'inner.inc': '#if WIDE\nint wide;\n#endif\n',
  });
  held(
    'a user in another language, which it names',
    /"path":"scan\.rb","line":2.*and scan\.rb may bring it in twice/,
    `#ifdef WIDE\nint wide;\n#endif\n${PLAIN}`,
    { 'user.c': INCLUDE, 'scan.rb': `puts <<C\n${INCLUDE}C\n` },
  );
  const VARYING = `#ifdef WIDE\nint wide;\n#endif\n${PLAIN}`;
  const prefixed = {
    'a.h': guarded('A_H', INCLUDE),
    'first.h': guarded('FIRST_H', '#include "a.h"'),
    'user.c': INCLUDE,
  };
  held('a precompiled header above it', /puts first\.h first in a unit/, VARYING, {
    ...prefixed,
    'CMakeLists.txt': 'target_precompile_headers(app PRIVATE first.h)\n',
  });
  held('a forced header above it', /Makefile may bring it in twice/, VARYING, {
    ...prefixed,
    Makefile: 'CFLAGS = -include first.h\n',
  });
  held('a unity build', /joins sources into one unit/, VARYING, {
    'a.c': INCLUDE,
    'b.c': INCLUDE,
    'CMakeLists.txt': 'set(CMAKE_UNITY_BUILD ON)\n',
  });
  held(
    'two interfaces that only a unit outside the tree brings together',
    /a\.h may bring it in twice/,
    VARYING,
    {
      'a.h': guarded('A_H', INCLUDE),
      'b.h': guarded('B_H', INCLUDE),
    },
  );
  held(
    'an interface that asks it for a part, as a unit outside the tree may too',
    /uses WANT_KEYS, which one of its users defines for it, and keys\.h may bring it in twice/,
    '#define WITH_BASE\n#ifdef WANT_KEYS\nint key(void);\n#endif\n',
    { 'keys.h': guarded('KEYS_H', `#define WANT_KEYS\n${INCLUDE}`) },
  );
  held('an include that may come through a link', /may mean it through a link/, VARYING, {
    'user.c': `${INCLUDE}#include <kit/part.h>\n`,
  });
  held('two such includes', /may be the kit\/part\.h that user\.c includes twice/, PLAIN, {
    'user.c': '#include <kit/part.h>\n#define ITEM long\n#include <kit/part.h>\n',
  });
  held('a user that includes itself', /user\.c, which includes itself/, PLAIN, {
    'user.c': `#ifndef AGAIN\n#define AGAIN\n#include __FILE__\n#endif\n${INCLUDE}`,
  });
  held('a user that has a library include it', /named by a macro/, PLAIN, {
    'user.cc': `#define EACH_TARGET_INCLUDE "user.cc"\n#include <each_target.h>\n${INCLUDE}`,
  });
  held('a computed include of its user', /named by a macro/, PLAIN, {
    'user.c': INCLUDE,
    'all.c': '#define NEXT "user.c"\n#include NEXT\n',
  });
  held('a script that alone includes it', /gen\.py has its include/, PLAIN, {
    'gen.py': `for item in items:\n    print('#include "part.h"')\n`,
  });
  held('assembly that repeats it', /has code that assembly includes/, 'push %rax\npush %rbx\n', {
    'save.S': INCLUDE + INCLUDE,
  });
  scenario("the system's own includes of a header that it wraps", {
    files: { 'wrap/stddef.h': '#include_next <stddef.h>\n#define SIZE_OF(a) sizeof(a)\n' },
    finds: ['missing-guard wrap/stddef.h'],
    says: /wraps a standard header/,
  });
  held(
    'more users than the search follows',
    /it may be read twice/,
    `#ifdef WIDE\nint wide;\n#endif\n${PLAIN}`,
    {
      'x/part.h': guarded('X_PART_H'),
      ...Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`src/u${n}.c`, INCLUDE])),
    },
  );
});

describe('a new guard is not held by', () => {
  const SENSITIVE = `#ifdef WIDE\nint wide;\n#endif\n#define PARTS 2\n${PLAIN}`;
  const fixed = (name, part, files) =>
    scenario(name, { files: { 'part.h': part, ...files }, finds, after: { 'part.h': /PART_H/ } });
  fixed('macros, where each unit reads it once', SENSITIVE, {
    'a.c': `#define ITEM int\n${INCLUDE}#undef PARTS\n`,
    'b.c': `#define ITEM long\n#define WIDE\n${INCLUDE}`,
  });
  fixed('two ways through one protected header', SENSITIVE, {
    'a.h': guarded('A_H', INCLUDE),
    'b.h': guarded('B_H', '#include "a.h"'),
    'user.c': '#include "a.h"\n#include "b.h"\n',
  });
  fixed('a precompiled header that is the only way to it', SENSITIVE, {
    'first.h': guarded('FIRST_H', INCLUDE),
    'user.c': '#include "first.h"\n',
    'CMakeLists.txt': 'target_precompile_headers(app PRIVATE first.h)\n',
  });
  fixed('one interface that no source includes', SENSITIVE, { 'a.h': guarded('A_H', INCLUDE) });
  fixed('two headers that each have a source of their own', SENSITIVE, {
    'a.h': guarded('A_H', INCLUDE),
    'b.h': guarded('B_H', INCLUDE),
    'a.c': '#include "a.h"\n',
    'b.c': '#include "b.h"\n',
  });
  fixed('a unity build that is off', SENSITIVE, {
    'a.c': INCLUDE,
    'b.c': INCLUDE,
    'CMakeLists.txt': 'set(CMAKE_UNITY_BUILD OFF)\n',
  });
  fixed('a user that names itself for its log', SENSITIVE, {
    'user.c': `#define THIS_FILE "user.c"\n${INCLUDE}`,
  });
  fixed("a source whose log has its user's name, where no include is computed", SENSITIVE, {
    'user.c': INCLUDE,
    'other.c': '#define THIS_FILE "user.c"\n',
  });
  fixed('two ways in different branches', SENSITIVE, {
    ...diamond(),
    'user.c': '#if A\n#include "a.h"\n#else\n#include "b.h"\n#endif\n',
  });
  fixed('two readings with nothing between them', SENSITIVE, { 'user.c': INCLUDE + INCLUDE });
  fixed(
    'two readings that cannot differ',
    `#ifdef __cplusplus\nint cpp;\n#endif\n#define PARTS 2\n${PLAIN}`,
    diamond(),
  );
  fixed('an ambiguous include that is read once', SENSITIVE, {
    'x/part.h': guarded('X_PART_H'),
    'src/user.c': INCLUDE,
  });
  fixed('a cycle that every unit enters elsewhere', '#include "whole.h"\nint part(void);\n', {
    'whole.h': guarded('WHOLE_H', INCLUDE),
    'user.c': '#include "whole.h"\n',
  });
});

scenario('a header with a guard for each section needs none around them', {
  files: {
    'deps.h': `${guarded('BASE_PART', '#define A 1')}#ifdef WANT_IO\n${guarded('IO_PART', 'int io(void);\nint more(void);')}#endif\n`,
  },
  finds: [],
});

describe('the pragma and an include above the guard', () => {
  const above = (include) => `#include ${include}\n\n${guarded('MAP_H', 'int map;')}`;
  const shared = { settings: { policy: 'pragma-once' }, finds: ['guard-style map.h'] };
  for (const include of ['"base.h"', '<stddef.h>'])
    scenario(`${include} does no harm`, {
      ...shared,
      files: { 'map.h': above(include), 'base.h': '#pragma once\nint base;\n' },
      after: { 'map.h': `#include ${include}\n\n#pragma once\nint map;\n` },
    });
  scenario('<assert.h> is read again', {
    ...shared,
    files: { 'map.h': above('<assert.h>') },
    says: /does not span/,
  });
  scenario('one that leads back may supply it in time', {
    ...shared,
    files: { 'map.h': above('"base.h"'), 'base.h': '#pragma once\n#include "map.h"\n' },
    says: /does not span/,
  });
});

scenario('a shared guard that hides an #error stays', {
  files: { 'board.h': guarded('BOARD_H', '#error choose a board'), 'uno.h': guarded('BOARD_H', 'int uno;') },
  finds: ['duplicate-guard board.h', 'duplicate-guard uno.h'],
  says: /hides an #error in board\.h/,
});

scenario('a macro that only a comment or a literal names does not hold a new guard', {
  files: { 'part.h': '/* Takes an ITEM. */\nextern char word[sizeof "ITEM"];\n', ...diamond('#undef ITEM') },
  finds,
  after: { 'part.h': /#ifndef PART_H/ },
});

describe('parting a shared guard is held', () => {
  scenario('where settings come first to keep others out', {
    files: {
      'app_config.h': guarded('KIT_CONFIG_H', '#define KIT_SMALL'),
      'kit/config.h': guarded('KIT_CONFIG_H', '#define KIT_WITH_TLS'),
      'user.c': '#include "app_config.h"\n#include "kit/config.h"\n',
    },
    finds: ['duplicate-guard app_config.h', 'duplicate-guard kit/config.h'],
    says: /keep the settings in kit\/config\.h out/,
  });
  scenario('but not where they wrap the others', {
    files: {
      'app_config.h': guarded('KIT_CONFIG_H', '#include "kit/config.h"'),
      'kit/config.h': guarded('KIT_CONFIG_H', '#define KIT_WITH_TLS'),
    },
    finds: ['duplicate-guard app_config.h', 'duplicate-guard kit/config.h'],
    after: { 'app_config.h': /^#ifndef APP_CONFIG_H\n/ },
  });
  scenario('where the two include each other', {
    files: {
      'oar.h': guarded('OAR_H', '#include "boat.h"\nstruct oar { int length; };'),
      'boat.h': guarded('OAR_H', '#include "oar.h"\nstruct boat { struct oar oar; };'),
      'user.c': '#include "oar.h"\n',
    },
    finds: ['duplicate-guard boat.h', 'duplicate-guard oar.h'],
    says: /include each other/,
  });
});

scenario("a block below the pragma that is named for shared definitions is not the header's guard", {
  files: {
    'wire_abi.h':
      '#pragma once\n#ifndef WIRE_ABI\n#define WIRE_ABI\nstruct wire { int n; };\n#endif\nint send(void);\n',
  },
  settings: { policy: 'pragma-once' },
  finds: [],
});

scenario('a new guard is not named as the code of a key', {
  files: { 'key.h': 'struct key { int code; };\n' },
  finds: ['missing-guard key.h'],
  after: { 'key.h': /^#ifndef LOCAL_KEY_H\n/ },
});

scenario('a wrapper that includes its namesake plainly gets a guard', {
  files: { 'src/part.h': '#include <part.h>\nstruct wrap { int n; };\n', 'a.c': '#include "src/part.h"\n' },
  finds: ['missing-guard src/part.h'],
  after: { 'src/part.h': /^#ifndef SRC_PART_H\n/ },
});
