import fc from 'fast-check';
import { expect, test } from 'vitest';
import { outlineHeader } from '../../src/header/outline.js';
import { outlineTable } from '../../src/header/table.js';
import { runs, textOf } from '../support/fuzz.js';

test('the shortcut for tables of constants gives the outline that the lexer does, or none', () => {
  const oddities = [
    ...['/*', '*/', '/* a */', '//', '\\', '\\\n', '"', "'", 'R"(', ')"', '\r', '\n', ' ', 'int v;'],
    ...['\n#endif', '\n#else', '\n#if X', '\n%:endif', '\n# undef X', '\n#include "b.h"', '\n#pragma once'],
    ...['\n#define FILE "b.h"', '\n#define FILE <b.h>', '\n#define T_H', '_Pragma("once")'],
    ...['// guardlint-disable', '// NOLINT(build/header_guard)'],
  ];
  const ROWS = 3000;
  const row = fc.oneof(fc.nat(ROWS + 2), fc.constantFrom(0, 1, ROWS + 1, ROWS + 2));
  const rows = Array.from(
    { length: ROWS },
    (_, n) => `#define REGISTER_${n}_FIELD__SHIFT${' '.repeat(20)}0x${n}`,
  );
  let taken = 0;
  fc.assert(
    fc.property(
      fc.array(fc.tuple(row, textOf(oddities, 2)), { maxLength: 3 }),
      fc.constantFrom('\n', '\r\n'),
      (changes, lineEnd) => {
        const lines = ['#ifndef T_H', '#define T_H', ...rows, '#endif', ''];
        for (const [at, oddity] of changes) lines[at] += oddity;
        const text = lines.join(lineEnd);
        const outline = outlineTable(Buffer.from(text, 'latin1'), 't.h');
        if (!changes.length) expect(outline).toBeDefined();
        if (!outline) return;
        expect(outline).toEqual(outlineHeader(text, 't.h'));
        if (changes.length) taken++;
      },
    ),
    runs(500),
  );
  expect(taken).toBeGreaterThan(50);
});

test.each([
  ['', undefined],
  ['/* Registers. */\n', expect.anything()],
])('a huge table that opens with %j gets the outline that the lexer gives, or none', (banner, taken) => {
  const text = `${banner}#ifndef REGS_H\n#define REGS_H\n${'#define ROW 0x00000001\n'.repeat(50_000)}#endif\n`;
  const outline = outlineTable(Buffer.from(text), 'regs.h');
  expect(outline).toEqual(taken);
  if (outline) expect(outline).toEqual(outlineHeader(text, 'regs.h'));
  expect(outlineHeader(text, 'regs.h').generated === undefined).toBe(banner !== '');
});
