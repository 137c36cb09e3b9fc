// Headers that only seem to be protected, or to be meant for many readings.
import { describe, expect, test } from 'vitest';
import { lint } from '../../src/index.js';
import { crlf, includes, isSound, mends } from '../support/compiled.js';
import { scenario } from '../support/scenario.js';
import { guarded, lay, pairs } from '../support/tree.js';

const MISSING = 'missing-guard cup.h';
const BODY = 'struct cup { int ml; };\n';
const TWICE = includes('cup.h', 'cup.h');

describe('a misspelt pragma', () => {
  const SLIPS = ['pragma one', 'pragma onec', 'pragma Once', 'pragma ONCE', 'pramga once', 'pragma_once'];
  for (const slip of [...SLIPS, 'pragmaonce', 'Pragma once', 'pragma  on ce', 'prama once', 'pragma']) {
    scenario(`#${slip} is named and repaired`, {
      files: { 'cup.h': `// Cups.\n#${slip}\n\n${BODY}` },
      finds: [MISSING],
      says: /misspelt #pragma once/,
      after: { 'cup.h': `// Cups.\n#pragma once\n\n${BODY}` },
    });
  }
  mends(
    'below an include',
    { 'cup.h': `#include <stddef.h>\n#pragma onc\n${BODY}`, 'main.c': TWICE },
    MISSING,
  );
  scenario('with CRLF, among guarded neighbours', {
    files: { 'cup.h': crlf(`# pragma ocne\n${BODY}`), 'a.h': guarded('A_H'), 'b.h': guarded('B_H') },
    finds: [MISSING],
    after: { 'cup.h': crlf(`#pragma once\n${BODY}`) },
  });
  scenario('gives way to the guard that the policy asks for', {
    files: { 'cup.h': `#pragma onse\n\n${BODY}` },
    settings: { policy: 'path' },
    finds: [MISSING],
    after: { 'cup.h': `#ifndef CUP_H\n#define CUP_H\n\n${BODY}\n#endif /* CUP_H */\n` },
  });

  for (const other of ['#pragma weak cup', '#pragma omp', '#pragma mark once', '// #pragma onec']) {
    scenario(`${other} is none, and stays`, {
      files: { 'cup.h': `${other}\n${BODY}` },
      finds: [MISSING],
      says: /has no include guard/,
      after: { 'cup.h': new RegExp(other) },
    });
  }
  scenario('one in dead code is none', {
    files: { 'cup.h': `#if 0\n#pragma onec\n#endif\n${BODY}` },
    finds: [MISSING],
    says: /has no include guard/,
    after: { 'cup.h': /#if 0\n#pragma onec\n/ },
  });
  isSound('a right one with a remark', { 'cup.h': `#  pragma  once // only\n${BODY}`, 'main.c': TWICE });
});

describe('an override for one platform', () => {
  const overrides = {
    '#ifdef': '#ifdef __APPLE__\n#undef CUP_MAX\n#define CUP_MAX 8\n#endif\n',
    '#if with two tests':
      '#if defined(_MSC_VER) && _MSC_VER < 1900\n# undef inline\n# define inline __inline\n#endif\n',
    'an #else': '#ifndef __linux__\n#else\n#undef CUP_MAX\n#define CUP_MAX 8\n#endif\n',
  };
  for (const [name, text] of Object.entries(overrides))
    mends(`in ${name}`, { 'cup.h': crlf(text + BODY), 'main.c': TWICE }, MISSING);
  scenario('in a nested test, where the fix waits for review', {
    files: {
      'cup.h': `#ifdef _WIN32\n#ifdef ERROR\n#undef ERROR\n#endif\n#define ERROR 3\n#endif\n${BODY}`,
      'main.c': TWICE,
    },
    finds: [MISSING],
    says: /undefines ERROR/,
  });
  isSound('a macro that starts afresh under a switch of the user', {
    'cup.h':
      '#undef SPILL\n#ifdef QUIET\n#define SPILL(x)\n#else\n#define SPILL(x) spill(x)\n#endif\nvoid spill(int);\n',
    'main.c': TWICE,
  });
});

scenario("a header that clears a system's macro above its code takes no parameter", {
  files: { 'clock.h': '#include <time.h>\n#ifdef TICKS\n#undef TICKS\n#endif\nstruct clock { int n; };\n' },
  finds: ['missing-guard clock.h'],
});

describe('a macro that is cleared below some code', () => {
  const clear = '#ifdef TICKS\n#undef TICKS\n#endif\n';
  scenario('is no parameter when more code follows', {
    files: { 'cup.h': `struct mug;\n#define CUP_MAX 8\n${clear}${BODY}` },
    finds: [MISSING],
  });
  scenario('may be one at the end', { files: { 'cup.h': BODY + clear }, finds: [] });
});

describe('a header that needs no guard', () => {
  const flip = (undo) =>
    `#if defined(CUP_TURN) == defined(TURN)\n#ifdef CUP_TURN\n#undef ${undo}\n#else\n#define CUP_TURN\n#endif\n#define ML 1\n#define DL 100\n${BODY}#endif\n`;
  const stop = '#error This only shows the interface\n';
  test.each([
    ['flips its own test', flip('CUP_TURN'), `#if defined(CUP_TURN) == defined(TURN)\n${BODY}#endif\n`],
    ['stops every inclusion', stop + BODY, `#ifdef _WIN32\n${stop}#endif\n${BODY}`],
    [
      'says that it needs none',
      `// Only main.c has this, so no pragma or guard is needed.\n${BODY}`,
      `// Each cup has a lock, so no other mutex is needed to guard it.\n${BODY}`,
    ],
  ])('%s', async (_, text, nearMiss) => {
    const findingsIn = async (cup) => pairs(await lint({ cwd: lay({ 'cup.h': cup }) }));
    expect([await findingsIn(text), await findingsIn(nearMiss)]).toEqual([[], [MISSING]]);
  });
});

describe('an ordinary header is no fragment', () => {
  const opening = '#ifdef __cplusplus\nextern "C" {\n#else\n#include <stdbool.h>\n#endif\n';
  const closing = '#ifdef __cplusplus\n}\n#endif\n';
  mends(
    'when one branch opens a linkage block',
    { 'cup.h': opening + BODY + closing, 'main.c': TWICE },
    MISSING,
  );
  for (const [name, text] of Object.entries({
    'with a virtual base': 'struct a {};\nstruct b : virtual a {};\nstruct c : b, virtual a {};\n',
    'with a public virtual base': 'class a {};\nclass b : public virtual a {};\n',
    'that starts with an attribute': `[[nodiscard]] int fill();\n${BODY}`,
  }))
    mends(name, { 'cup.h': text, 'main.cpp': TWICE }, MISSING);
  test.each([
    ['leaves that block open', opening + BODY],
    ['has a virtual member', 'int ml;\nvirtual void fill();\n'],
    ['starts with a designator', '[3] = 1\n'],
  ])('unless it %s', async (_, text) => {
    expect(pairs(await lint({ cwd: lay({ 'cup.h': text }) }))).toEqual([]);
  });
});

describe('a block that defines the macro which it tests', () => {
  const block = '#ifndef WIRE_VERSION\n#define WIRE_VERSION 2\nstruct frame { int n; };\n#endif\n';
  const orElse = (lines) => block.replace('#endif', `#else\n${lines}\n#endif`);
  const findsIn = async (text) =>
    (await lint({ cwd: lay({ 'net.h': text }) })).findings.map(({ rule }) => rule);
  test.each([
    ['has includes above it', `#include <stdint.h>\n${block}`],
    ['is the other choice to an include', `#ifdef OLD\n#include <old.h>\n#else\n${block}#endif\n`],
    ['refuses a second inclusion', orElse('#error "included twice"')],
    ['refuses a rival', orElse('#if WIRE_VERSION != 2\n#error "another version is in use"\n#endif')],
  ])('protects the header when it holds all code and %s', async (_, text) => {
    expect(await findsIn(text)).toEqual([]);
  });
  test.each(['struct frame { long n; };', '#define WIRE_IS_FOREIGN', '#include <wire.h>'])(
    'does not when its other branch has %s',
    async (line) => {
      expect(await findsIn(orElse(line))).toEqual(['missing-guard']);
    },
  );
  test.each([
    ['code follows it', `${block}struct tail { int n; };\n`],
    ['a macro follows it', `${block}#define PORT 7\n`],
    ['it defines the macro on some platforms only', block.replace(/#define.*\n/, '#ifdef BSD\n$&#endif\n')],
  ])('does not when %s', async (_, text) => {
    expect(await findsIn(text)).toEqual(['missing-guard']);
  });
});

describe('a block below the #undef of the macro that it asks for', () => {
  const unread = (between = '', end = '#endif') =>
    `#undef CUP_SPEC\n${between}#ifdef CUP_SPEC\n${BODY}${end}\n`;
  scenario('is never read, and needs no guard', { files: { 'cup.h': unread(), 'main.c': TWICE }, finds: [] });
  test.each([
    ['an include may define the macro again', unread('#include <cups.h>\n')],
    ['its #else has code', unread('', `#else\n${BODY}#endif`)],
    ['it asks for another macro', unread().replace('CUP_SPEC', 'MUG_SPEC')],
  ])('needs one when %s', async (_, text) => {
    expect(pairs(await lint({ cwd: lay({ 'cup.h': text }) }))).toEqual([MISSING]);
  });
});

scenario('a header that only expands a macro if that is defined is read each time', {
  files: { 'begin.h': '#ifdef KIT_BEGIN_DECLS\nKIT_BEGIN_DECLS\n#endif\n' },
  finds: [],
});

describe("a grammar's include", () => {
  const findsWith = async (opening, closing) => {
    const files = { 'node.h': BODY, 'parse.y': `${opening}\n${includes('node.h')}${closing}\n%%\n` };
    return (await lint({ cwd: lay(files) })).findings.map(({ rule }) => rule);
  };
  test.each([
    ['%{', '%}'],
    ['%top{', '}'],
    ['%code requires {', '}'],
  ])('stands at file level in %s', async (opening, closing) => {
    expect(await findsWith(opening, closing)).toEqual(['missing-guard']);
  });
  test('stands inside braces in its union', async () => {
    expect(await findsWith('%union {', '}')).toEqual([]);
  });
});
