// Braces across the guard's edge, conditionals that do not pair up, and guards that are nearly right.
import { describe, expect, test } from 'vitest';
import { lint } from '../../src/index.js';
import { crlf, includes, isSound, mends } from '../support/compiled.js';
import { named } from '../support/headers.js';
import { scenario } from '../support/scenario.js';
import { guarded, lay } from '../support/tree.js';

const BROKEN = 'broken-guard fan.h';
const TWICE = includes('fan.h', 'fan.h');
const BODY = 'struct fan { int rpm; };\n';
const OPEN = '#ifndef FAN_H\n#define FAN_H\n';
const inCpp = (text) => `#ifdef __cplusplus\n${text}\n#endif\n`;
const [BEGIN, END] = [inCpp('extern "C" {'), inCpp('}')];

const mended = (name, header) => mends(name, { 'fan.h': header, 'main.cpp': TWICE }, BROKEN);
const sound = (name, header) => isSound(name, { 'fan.h': header, 'main.cpp': TWICE });
const leftToUser = (name, header, says, settings?) =>
  scenario(name, { files: { 'fan.h': header }, settings, unsafe: true, finds: [BROKEN], says });
const becomes = (name, before, after) =>
  scenario(name, { files: { 'fan.h': before }, finds: [BROKEN], after: { 'fan.h': after }, left: [] });

scenario('a slip in a guard that refuses a second inclusion is reported, and its repair held', {
  files: { 'fan.h': `#ifndef FAN_H\n#define FAn_H\n${BODY}#else\n#error twice\n#endif\n` },
  finds: [BROKEN],
  says: /tests FAN_H but defines FAn_H.*would reach its #else/,
});

describe('a brace across the edge', () => {
  mended('extern "C" closes below', `${OPEN}${BEGIN}${BODY}#endif\n${END}`);
  mended('extern "C" opens above', `/* Fans. */\n${BEGIN}${OPEN}${BODY}${END}#endif\n`);
  mended('a namespace closes below', `${OPEN}namespace hw {\n${BODY}#endif\n} // namespace hw\n`);
  mended('two namespaces close below', `${OPEN}namespace a { namespace b {\n${BODY}#endif\n}}\n`);
  mended('one of two closes below', `${OPEN}namespace a {\nnamespace b {\n${BODY}}\n#endif\n}\n`);
  test.each([
    [
      'a flag that it clears',
      `${OPEN}#define FAN_OPEN\nenum { OFF,\n#endif\n#ifdef FAN_OPEN\n#undef FAN_OPEN\n};\n#endif\n`,
      [],
    ],
    ['a second guard', `${OPEN}${BEGIN}${BODY}#endif\n#ifndef MORE\n#define MORE\n${END}#endif\n`, []],
    [
      'a flag that stays',
      `${OPEN}#define FAN_OPEN\nenum { OFF,\n#endif\n#ifdef FAN_OPEN\n};\n#endif\n`,
      ['broken-guard'],
    ],
  ])('what closes below under %s is a fault only if it is read again', async (_, header, rules) => {
    const { findings } = await lint({ cwd: lay({ 'fan.h': header }) });
    expect(findings.map(({ rule }) => rule)).toEqual(rules);
  });
  mended('a class closes below', `${OPEN}class Fan {\n  int rpm;\n#endif\n};\n`);
  mended(
    'an enum class lies inside',
    `#if !defined(FAN_H)\n#define FAN_H\nnamespace hw {\nenum class Mode { Off, On };\n#endif\n}\n`,
  );
  mended(
    'the opening has an #else for C',
    `${OPEN}#if defined(__cplusplus)\nextern "C" {\n#else\n#include <stdbool.h>\n#endif\n${BODY}#endif\n${END}`,
  );
  mended(
    'branches inside have their own braces',
    `${OPEN}${BEGIN}#ifdef BIG\nstruct fan { long a;\n#else\nstruct fan { int a;\n#endif\n};\n#endif\n${END}`,
  );
  mended(
    'comments and literals have braces too',
    `${OPEN}${BEGIN}/* } */ static const char c = '}', *s = "}"; // }\n#endif\n${END}`,
  );
  mended(
    'macros open and close it',
    `${OPEN}#include <sys/cdefs.h>\n__BEGIN_DECLS\n${BODY}#endif\n__END_DECLS\n`,
  );
  becomes(
    'moves the #endif with its comment, and keeps CRLF',
    crlf(`${OPEN}${BEGIN}${BODY}#endif /* FAN_H */\n${END}`),
    /^#ifndef FAN_H\r\n[^]*\}\r\n#endif\r\n(\r\n)?#endif \/\* FAN_H \*\/\r\n$/,
  );
  leftToUser('a namespace opens above', `namespace hw {\n${OPEN}${BODY}}\n#endif\n`, /is closed inside/);
  leftToUser(
    'an implementation stands between',
    `${OPEN}${BEGIN}int spin(void);\n#endif\n#ifdef FAN_IMPLEMENTATION\nint spin(void) { return 1; }\n#endif\n${END}`,
    /same side/,
  );

  sound('both inside', `${OPEN}${BEGIN}${BODY}${END}#endif\n`);
  sound('both outside', `${BEGIN}${OPEN}${BODY}#endif\n${END}`);
  sound('a pair on each side', `${OPEN}${BEGIN}${BODY}${END}#endif\n${BEGIN}${END}`);
  sound('a brace in a comment below', `${OPEN}${BODY}#endif\n/** @} */\n`);
  sound('a dead brace inside', `${BEGIN}${OPEN}#if 0\nstruct old {\n#endif\n${BODY}#endif\n${END}`);
  sound('a brace in a macro', `${BEGIN}${OPEN}#define EACH for (;;) {\n${BODY}#endif\n${END}`);
  sound(
    'branches with a brace each',
    `${BEGIN}${OPEN}#if A\nstruct fan {\n#elif B\nunion fan {\n#else\nclass fan {\n#endif\nint a; };\n#endif\n${END}`,
  );
  sound(
    'opposite tests with a brace each',
    `${BEGIN}${OPEN}#ifdef A\nstruct fan {\n#endif\n#ifndef A\nunion fan {\n#endif\nint a; };\n#endif\n${END}`,
  );
  sound("the guard's #else opens it too", `${OPEN}extern "C" {\n${BODY}#else\nextern "C" {\n#endif\n}\n`);
  sound('the pragma stops the second reading', `#pragma once\n${OPEN}${BEGIN}${BODY}#endif\n${END}`);
});

describe('conditionals that do not pair up', () => {
  const CLOSE = '#endif // FAN_H\n';
  mended("the guard's #endif is doubled", OPEN + BODY + CLOSE + CLOSE);
  becomes('with CRLF', crlf(OPEN + BODY + CLOSE + CLOSE), crlf(OPEN + BODY + CLOSE));
  const STRAY = /belongs to no #if/;
  leftToUser('a bare #endif may have lost its #if', `${OPEN}${BODY}#endif\n#endif\n`, STRAY);
  leftToUser('one in the middle ends the guard early', `${OPEN}int a;\n#endif\n${BODY}${CLOSE}`, STRAY);
  leftToUser('an #else has lost its #if', `${OPEN}int a;\n#endif\n#else\n${BODY}#endif\n`, /#else belongs/);
  leftToUser('the pragma has replaced half a guard', `#pragma once\n${BODY}${CLOSE}`, STRAY);
  leftToUser('a header without a guard is not wrapped', `${BODY}#endif\n`, STRAY);
  leftToUser(
    'an inner test is not closed',
    `${OPEN}#ifdef QUIET\n${BODY}${CLOSE}`,
    /no #endif.*"line":3,"message":"this one takes the guard's #endif/,
  );
  leftToUser(
    'nothing shows which is not closed',
    `${OPEN}#ifdef QUIET\n${BODY}#endif\n`,
    /no #endif.*"related":\[\]/,
  );
  leftToUser('a test below the pragma is not', `#pragma once\n#if QUIET\n${BODY}`, /never closed/);
  leftToUser('a test below the guard is not', `${OPEN}${BODY}${CLOSE}#ifdef __cplusplus\n`, /never closed/);
  leftToUser('a comment has swallowed the #endif', `${OPEN}${BODY}// the end \\\n#endif\n`, /no #endif/);
  scenario('no rename hides the clue', {
    files: { 'fan.h': `${guarded('BLOWER_H')}#endif\n` },
    settings: { policy: 'path' },
    unsafe: true,
    finds: [BROKEN, 'guard-name fan.h'],
    says: /do not pair up/,
  });

  sound('an #endif in a comment', `${OPEN}/*\n#endif\n*/\n${BODY}#endif\n`);
  sound('an #if in a raw string', `${OPEN}const char *glsl = R"(\n#ifdef GL_ES\n)";\n#endif\n`);
  sound(
    'spaced and nested ones',
    `${OPEN}#  if A\n#  elif B\n#\tif 0\n#\tendif\n#  endif\n${BODY} # endif\n`,
  );
});

describe('a misspelt guard inside a feature test', () => {
  const TYPO = `#ifndef FAN_H\n#define FNA_H\n${BODY}#endif\n`;
  mended('#ifndef', `#ifndef NO_FAN\n${TYPO}#endif\n`);
  mended('#if, below an include', `#include <stddef.h>\n#if !defined(TINY) && 1\n${TYPO}#endif\n`);
  mended('two tests deep', `#ifndef TINY\n#ifdef __cplusplus\n${TYPO}#endif\n#endif\n`);
  mended('with an #error for the rest', `#ifdef __cplusplus\n${TYPO}#else\n#error C++ only\n#endif\n`);
  mended('with a stub for the rest', `#ifndef NO_FAN\n${TYPO}#else\nstruct fan;\n#endif\n`);
  mended(
    'with the test of a copied guard',
    `#ifndef NO_FAN\n#ifndef COMPRESSOR_H\n#define FAN_H\n${BODY}#endif\n#endif\n`,
  );
  mended('with no #define', `#ifndef NO_FAN\n#ifndef FAN_H\n${BODY}#endif\n#endif\n`);
  becomes(
    'the wrong way round',
    `#if HAS_FAN\n#ifdef FAN_H\n#define FAN_H\n${BODY}#endif\n#endif\n`,
    `#if HAS_FAN\n${OPEN}${BODY}#endif\n#endif\n`,
  );
  mended('inside extern "C"', `#ifndef NO_FAN\n${BEGIN}${TYPO}${END}#endif\n`);
  mended('inside extern "C" alone', BEGIN + TYPO + END);
  becomes(
    'changes the one name',
    crlf('#if HAS_FAN\n# if !defined FAN_H_\n#  define FAN_H\nint rpm;\n# endif // FAN_H\n#endif\n'),
    crlf('#if HAS_FAN\n# if !defined FAN_H\n#  define FAN_H\nint rpm;\n# endif // FAN_H\n#endif\n'),
  );

  sound('a right one', `#ifndef NO_FAN\n${OPEN}${BODY}#endif\n#endif\n`);
  sound(
    'a test of a sibling inside the guard',
    `${OPEN}#ifndef FAN2_H\n#define FAN3_H\n${BODY}#endif\n#endif\n`,
  );
  scenario('a test of another header is no guard', {
    files: { 'fan.h': `#ifdef HAS_FAN\n#ifndef BLOWER_H\n${BODY}#endif\n#endif\n` },
    finds: ['missing-guard fan.h'],
    after: { 'fan.h': /#ifndef BLOWER_H\nstruct/ },
  });
  scenario('a setting that sets another is no guard', {
    files: { 'fan.h': `#ifdef HAS_FAN\n#ifndef FAN_SLOW\n#define FAN_FAST\n${BODY}#endif\n#endif\n` },
    finds: ['missing-guard fan.h'],
    after: { 'fan.h': /FAN_SLOW\n#define FAN_FAST/ },
  });
});

describe('a guard without its #define', () => {
  for (const name of ['BLOWER_H', 'FAN_INCLUDE_FILE', 'INC_FAN', 'H_COOLING', 'FAN_HEADER_GUARD'])
    mended(name, `#ifndef ${name}\n\n${BODY}\n#endif\n`);
  mended('with the #define in a comment', `#ifndef BLOWER_HPP\n// #define BLOWER_HPP\n${BODY}#endif\n`);
  becomes(
    'keeps its name',
    crlf(`// Fans.\n#if !defined(COOLING_INCLUDED)\n${BODY}#endif\n`),
    crlf(`// Fans.\n#if !defined(COOLING_INCLUDED)\n#define COOLING_INCLUDED\n${BODY}#endif\n`),
  );
  for (const name of ['NO_FAN', 'FAN_DISABLED', '__ASSEMBLY__', 'DOXYGEN', 'HAVE_FAN_H']) {
    scenario(`${name} is a feature test`, {
      files: { 'fan.h': `#ifndef ${name}\n${BODY}#endif\n` },
      finds: ['missing-guard fan.h'],
      after: { 'fan.h': new RegExp(`^#ifndef FAN_H\\n#define FAN_H\\n\\n#ifndef ${name}\\nstruct`) },
    });
  }
});

describe('a test that is never defined, and is no guard', () => {
  sound("below the pragma, of another header's guard", `#pragma once\n#ifndef FAN_BASE_H\n${BODY}#endif\n`);
  for (const name of ['FAN_BOXH', 'CODE_fan_box']) {
    scenario(`is known by the file's name in ${name}`, {
      files: { 'fan_box.h': `#ifndef ${name}\n${BODY}#endif\n` },
      finds: ['broken-guard fan_box.h'],
      after: { 'fan_box.h': `#ifndef ${name}\n#define ${name}\n${BODY}#endif\n` },
    });
  }
  for (const [path, name] of [
    ['fan.h', 'SKIP_fan'],
    ['mat.h', 'MATH'],
  ]) {
    scenario(`is not ${name} in ${path}`, {
      files: { [path]: `#ifndef ${name}\n${BODY}#endif\n` },
      finds: [`missing-guard ${path}`],
      after: { [path]: new RegExp(`\\n#ifndef ${name}\\nstruct`) },
    });
  }
  scenario('of a switch that a user defines', {
    files: {
      'fan.h': `#ifndef FAN_H_FOR_RESOURCES\n${BODY}#endif\n`,
      'fan.rc': '#define FAN_H_FOR_RESOURCES\n#include "fan.h"\n',
    },
    finds: [],
  });
  scenario('but not of one that nobody defines', {
    files: { 'fan.h': `#ifndef FAN_H_FOR_RESOURCES\n${BODY}#endif\n` },
    finds: [BROKEN],
    after: { 'fan.h': /#define FAN_H/ },
  });
});

describe('what stands beside a guard, or looks like one', () => {
  const ASSERTS = '#ifndef VIA_CORE\nstatic_assert(false, "include core.h");\n#endif\n';
  scenario('an assertion may be read again', { files: { 'fan.h': ASSERTS + guarded('FAN_H') }, finds: [] });
  scenario('a long licence does not hide a guard that follows code', {
    files: { 'fan.h': `/*${' terms'.repeat(99)} */\nint early;\n${guarded('HW_BLOWER_H', BODY)}` },
    finds: ['code-outside-guard fan.h'],
  });
  const prepares = (name) =>
    `#ifndef _SYS_IO_H\n#define io old_io\n#include <${name}>\n#endif\n#define FANS 2\n`;
  test.each([
    ['sys/io.h', 'missing-guard'],
    ['stdio.h', 'broken-guard'],
  ])("a test of sys/io.h's guard around an include of %s is %s", async (name, rule) => {
    expect((await lint({ cwd: lay({ 'fan.h': prepares(name) }) })).findings).toMatchObject([{ rule }]);
  });
});

describe('the pieces that a script pastes together', () => {
  const top = '#ifndef API_H\n#define API_H\nint first;\n';
  const pieces = { 'top.h': top, 'end.h': 'int last;\n#endif\n' };
  const Makefile = 'api.h:\n\tcat top.h body end.h > $@\n';
  scenario('need not pair up by themselves', { files: { ...pieces, Makefile }, finds: [] });
  scenario('need not where the first is copied', {
    files: { ...pieces, 'configure.ac': 'cp top.h api.h\ncat end.h >> api.h\n' },
    finds: [],
  });
  scenario('have to where no script reads them', {
    files: pieces,
    finds: ['broken-guard end.h', 'broken-guard top.h'],
  });
  scenario('have to where one has no partner', {
    files: { 'top.h': top, Makefile },
    finds: ['broken-guard top.h'],
  });
});

describe('a #define below the #endif', () => {
  const block = '#ifndef POOL_H\nstruct pool { int n; };\n#endif\n';
  scenario('makes the guard work', { files: { 'pool.h': `${block}#define POOL_H\n` }, finds: [] });
  scenario('does not, if it is of another macro', {
    files: { 'pool.h': `${block}#define POOL_SIZE 8\n` },
    finds: ['broken-guard pool.h'],
    after: { 'pool.h': /^#ifndef POOL_H\n#define POOL_H\n/ },
  });
});

scenario('a repair takes the name that ends as guards do, whichever the closing comment has', {
  files: { 'map.h': '#ifndef MAP_H_INCLUDED\n#define MAP_H_INCLUDE\nint map;\n#endif // MAP_H_INCLUDE\n' },
  finds: ['broken-guard map.h'],
  after: { 'map.h': '#ifndef MAP_H_INCLUDED\n#define MAP_H_INCLUDED\nint map;\n#endif // MAP_H_INCLUDED\n' },
});

scenario('a test of NDEBUG is no slip for DEBUG', {
  files: { 'debug.h': '#ifndef NDEBUG\n#define DEBUG\nvoid trace(void);\n#endif\n' },
  finds: ['missing-guard debug.h'],
  after: { 'debug.h': /#ifndef NDEBUG\n#define DEBUG\n/ },
});

scenario("a repair keeps the system's feature macro", {
  files: { 'gnu_source.h': '#ifndef GNU_SOURCE_H\n#define _GNU_SOURCE\n#include <string.h>\n#endif\n' },
  finds: ['broken-guard gnu_source.h'],
  after: { 'gnu_source.h': /#define GNU_SOURCE_H\n#define _GNU_SOURCE\n/ },
});

for (const [name, user] of [
  ['_STDINT_H', ''],
  ['_SYS_TYPES_H', ''],
  ['ZLIB_H', '#include <zlib.h>\n'],
])
  scenario(`fallback types under a test of ${name} are not repaired`, {
    files: { 'types.h': `#ifndef ${name}\ntypedef unsigned word;\n#endif\n`, 'main.c': user },
    finds: ['broken-guard types.h'],
    says: /may be meant for that header|imitates/,
  });

describe('a #define under a test of the language', () => {
  const header = (forC) =>
    `#ifndef DIAL_H\n#ifdef __cplusplus\n#define DIAL_H\n${forC}#endif\nstruct dial { int n; };\n#endif\n`;
  scenario('leaves the other without a guard', {
    files: { 'dial.h': header('') },
    finds: ['broken-guard dial.h'],
    says: /defined only under this test/,
  });
  scenario('passes where the other is refused', {
    files: { 'dial.h': header('#else\n#error C++ only\n') },
    finds: [],
  });
  scenario('passes where the other has one too', {
    files: { 'dial.h': header('#else\n#define DIAL_H\n') },
    finds: [],
  });
});

scenario("of two names that fit the file, the one in the project's habit stays", {
  files: { ...named('src', 6, 'Kit_*_h'), 'src/fan.h': `#ifndef FAN_H_\n#define Kit_FAN_h\n${BODY}#endif\n` },
  finds: ['broken-guard src/fan.h'],
  after: { 'src/fan.h': `#ifndef Kit_FAN_h\n#define Kit_FAN_h\n${BODY}#endif\n` },
});
