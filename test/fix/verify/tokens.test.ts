import { expect, test } from 'vitest';
import { findNew } from '../../../src/fix/verify/messages.js';
import { findLoss, piecesOf } from '../../../src/fix/verify/pieces.js';
import { readTokens, unescaped } from '../../../src/fix/verify/tokens.js';

const streamOf = (text) => readTokens(Buffer.from(text));

test.each([
  ['int a ;', '# 1 "a.h" 1\n\n  int\n#pragma once\n#line 7 "b.h"\na;', true],
  ["a = 1'000; b", "a=1'000;\n# 3\nb", true],
  ['int a;', 'inta;', false],
  ['a + +b', 'a ++b', false],
  ['L "a"', 'L"a"', false],
  ['"a \\" b"', '"a \\"  b"', false],
  ['R"x(\n# 1 "a"\n)x"', 'R"x(\n# 2 "a"\n)x"', false],
  ['#pragma pack(1)\nint a;', 'int a;', false],
])('%j and %j have the same tokens: %s', (a, b, areSame) => {
  expect(streamOf(a).tokens.equals(streamOf(b).tokens)).toBe(areSame);
});

test('a file counts as read when it is entered, not when a #line names it', () => {
  const { entered } = streamOf('# 1 "a.h" 1\n# 1 "/s.h" 1 3 4\n# 9 "parser.y"\n#line 1 "C:\\\\w.h"\r\n');
  expect([...entered]).toEqual([
    ['a.h', false],
    ['/s.h', true],
    ['C:\\\\w.h', false],
  ]);
  expect(unescaped('caf\\303\\251\\\\\\".h').toString()).toBe('café\\".h');
});

const pack = (text) => `\n#pragma pack(push, 1)\n${text}\n#pragma pack(pop)\n`;

test.each([
  ['int f(); int g; int f();', 'int f(); int g;', false],
  ['struct A { int a; }; struct A { int a; };', 'struct A { int a; };', false],
  ['int f() { return 1; } int a;', 'int f() { return 1; } int b; int a;', false],
  ['void f() { a(); }', 'void f() { a(); b(); }', false],
  ['enum E { A };', 'enum E { A, B };', false],
  ['extern "C" { int f(); } int f();', 'extern "C" { int f(); }', false],
  ['namespace n { int f(); int f(); }', 'namespace n { int f(); }', false],
  [pack('struct A;') + pack('struct A;') + 'int a;', `${pack('struct A;')}int a;`, false],
  ['int f(); int g();', 'int f();', true],
  ['void f() { a++; a++; }', 'void f() { a++; }', true],
  ['int a[] = {1, 2}; int b[] = {1, 2};', 'int a[] = {1, 2}; int b[] = {};', true],
  ['struct { int x; } a; struct { int x; } b;', 'struct { int x; } a; struct { } b;', true],
  ['namespace a { int f(); } namespace b { int f(); }', 'namespace a { int f(); } namespace b { }', true],
  [pack('struct A;') + pack('struct B;'), `${pack('struct A;')}struct B;`, true],
  ['char *a = "x; y; y;";', 'char *a = "x; y;";', true],
  ['nop\nnop', 'nop', true],
])('from %j to %j, more than repeats is lost: %s', (before, after, isLost) => {
  const pieces = (text) => piecesOf(streamOf(text), () => false);
  expect(findLoss(pieces(before), pieces(after)) !== undefined).toBe(isLost);
});

test('a diagnostic is not new because its line moved or its guard was renamed', () => {
  const before = ['a.h:3:1: warning: OLD is unused', 'a.h(3,1): warning C4: x'];
  const after = ['a.h:1:9: warning: NEW is unused', 'a.h(5,1): warning C4: x', 'a.h:1:1: warning: y'];
  expect(findNew(before, after, new Set(['OLD', 'NEW']))).toBe('a.h:1:1: warning: y');
});
