// A template whose parameters another header undefines is read once for each instance.
import { describe, expect, test } from 'vitest';
import { lint } from '../../src/index.js';
import { including } from '../support/headers.js';
import { scenario } from '../support/scenario.js';
import { guarded, lay, pairs } from '../support/tree.js';

const unguardedIn = async (tree) => pairs(await lint({ cwd: lay(tree) }));

describe('a template that ends with a header of #undefs', () => {
  const files = {
    'map_begin.h': '#define Map MAP_NAME\n',
    'map_end.h': '#undef MAP_NAME\n#undef Map\n',
    'map_decl.h': '#include "map_begin.h"\ntypedef struct { int size; } Map;\n#include "map_end.h"\n',
    'names_map.h': '#define MAP_NAME NamesMap\n',
    'names.c': '#include "names_map.h"\n#include "map_decl.h"\n',
  };

  scenario('needs no guard, nor does the file of its parameters', { files, finds: [] });
  test('needs one when its own includes set all that is undefined', async () => {
    const scoped = { ...files, 'map_begin.h': '#define MAP_NAME Plain\n#define Map MAP_NAME\n' };
    expect(await unguardedIn(scoped)).toEqual(['missing-guard map_decl.h']);
  });
  test('needs one when no user sets the macro', async () => {
    expect(await unguardedIn({ ...files, 'names.c': '#include "map_decl.h"\n' })).toContain(
      'missing-guard map_decl.h',
    );
  });
});

const INSTANCE = 'typedef struct { KEY first; } NAME;\n';
const CLEANUP = '#undef KEY\n#undef NAME\n#undef IS_SET\n';
const SHARED = guarded('MAP_H', 'struct slot { int used; };');
const SET = `#define IS_SET\n${including('map.h')}`;
const SETTING = '#define KEY int\n#define NAME Numbers\n';

describe.each([
  ['undefines them itself', { 'map.h': INSTANCE + CLEANUP }],
  ['ends with a header of #undefs', { 'map.h': INSTANCE + including('end.h'), 'end.h': CLEANUP }],
  [
    'ends with one that includes another',
    {
      'map.h': INSTANCE + including('end.h'),
      'end.h': `${including('clear.h')}#undef MORE\n`,
      'clear.h': CLEANUP,
    },
  ],
  ['guards its first part', { 'map.h': SHARED + INSTANCE + CLEANUP }],
  [
    'guards that, and ends with #undefs',
    { 'map.h': SHARED + INSTANCE + including('end.h'), 'end.h': CLEANUP },
  ],
])('a way into a template that %s', (_, template) => {
  const user = { 'user.c': SETTING + including('map.h') };
  scenario('needs no guard when its user sets the parameters', {
    files: {
      ...template,
      ...user,
      'set.h': `${SET}int size(NAME);\n`,
      'sets.c': SETTING + including('set.h'),
    },
    finds: [],
  });
  scenario('needs none with no user and no code', {
    files: { ...template, ...user, 'set.h': SET },
    finds: [],
  });
  scenario('is not given one with no user, if it has code', {
    files: { ...template, ...user, 'set.h': `${SET}int size(void);\n` },
    finds: ['missing-guard set.h'],
    says: /takes (KEY|NAME) from its user/,
  });
  scenario('is an instance, and gets one, if it sets them all', {
    files: { ...template, ...user, 'set.h': SETTING + SET },
    finds: ['missing-guard set.h'],
    after: { 'set.h': /#define SET_H/ },
  });
});

describe('a template whose first include has a guard for a part of it', () => {
  const files = (begin) => ({
    'begin.h': begin,
    'end.h': CLEANUP,
    'sort.h': `${including('begin.h')}static void sort(Element *all) {}\n${including('end.h')}`,
    'user.c': `#define KEY int\n${including('sort.h')}`,
  });
  const ELEMENT = '#define Element KEY\n';
  const part = (inside = '') => guarded('BEGIN_H', `${inside}struct slot { int used; };`);
  scenario('needs none when the rest uses the parameter', { files: files(part() + ELEMENT), finds: [] });
  scenario('needs none when the parameter has a default', {
    files: files(`${part()}#ifndef KEY\n#define KEY long\n#endif\n${ELEMENT}`),
    finds: [],
  });
  test('needs one when only the guarded part uses it', async () => {
    expect(await unguardedIn(files(`${part(ELEMENT)}#define MORE 1\n`))).toEqual(['missing-guard sort.h']);
  });
});

test('a switch that is undefined and put back makes no template', async () => {
  const files = {
    'emit.h': '#ifdef EMIT\n#undef EMIT\nint emitted;\n#define EMIT\n#endif\n',
    'inner.h': `${including('emit.h')}struct inner { int n; };\n`,
    'main.c': `#define EMIT\n${including('inner.h')}`,
  };
  expect(await unguardedIn(files)).toEqual(['missing-guard inner.h']);
});

test('a header that is read once undefines nothing for the next instance', async () => {
  const files = { 'set.h': SET, 'sets.c': SETTING + including('set.h'), 'end.h': CLEANUP };
  for (const map of [guarded('MAP_H', INSTANCE + including('end.h')), `#pragma once\n${INSTANCE}${CLEANUP}`])
    expect(await unguardedIn({ ...files, 'map.h': map })).toEqual(['missing-guard set.h']);
});

test("a header that only clears other people's macros makes no template", async () => {
  const files = {
    'clear.h': '#ifdef min\n#undef min\n#endif\n',
    'set.h': `${including('clear.h')}#define SETS 4\n`,
  };
  expect(await unguardedIn(files)).toEqual(['missing-guard set.h']);
});

describe('a part of a template', () => {
  const files = {
    'node.h': INSTANCE,
    'end.h': CLEANUP,
    'list.h': including('node.h', 'end.h'),
    'user.c': SETTING + including('list.h'),
  };
  scenario('needs no guard when its names are undefined after it', { files, finds: [] });
  test.each([
    ['it uses none of them', { 'node.h': 'struct node { int n; };\n' }],
    ['they are undefined before it', { 'list.h': including('end.h', 'node.h') }],
    [
      'it defines them itself',
      // With few other macros, it would pass for the first half of a pair.
      { 'node.h': `${SETTING}#define A\n#define B\n#define C\n${INSTANCE}` },
    ],
  ])('needs one when %s', async (_, change) => {
    expect(await unguardedIn({ ...files, ...change })).toContain('missing-guard node.h');
  });
});

describe('code for each of several processors', () => {
  const files = {
    'begin.h': '#define TARGET wide\nTARGET_WIDE_BEGIN\n',
    'end.h': 'TARGET_END\n#undef TARGET\n',
    'find.h': 'namespace TARGET { inline int find() { return 0; } }\n',
    'wide.cpp': including('begin.h', 'find.h', 'end.h'),
  };
  scenario('needs no guard between the headers that set and clear its name', { files, finds: [] });
  test.each([
    ['it does not use the name', { 'find.h': 'inline int find() { return 0; }\n' }],
    ['its user does not set the name', { 'wide.cpp': including('find.h', 'end.h') }],
    ['it comes before both', { 'wide.cpp': including('find.h', 'begin.h', 'end.h') }],
    ['it comes after both', { 'wide.cpp': including('begin.h', 'end.h', 'find.h') }],
  ])('needs one when %s', async (_, change) => {
    expect(await unguardedIn({ ...files, ...change })).toContain('missing-guard find.h');
  });
});

scenario('a user may undefine the parameters of a template that guards its first part', {
  files: {
    'map.h': `${SHARED}${INSTANCE}`,
    'set.h': SET,
    'user.c': `${SETTING}${including('set.h')}${CLEANUP}`,
  },
  finds: [],
});
