// Seeded. FUZZ_RUNS and FUZZ_SEED give a longer or another run.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fix } from '../../dist/index.js';
import { outlineHeader } from '../../src/header/outline.js';
import { outlineTable } from '../../src/header/table.js';
import { expandPattern, withPrefix } from '../../src/policy/pattern.js';
import { scanDirectives } from '../../src/source/directives.js';
import { applyEdits, composeEdits } from '../../src/source/edits.js';
import { textSearch } from '../../src/source/text-search.js';
import { macroOf } from '../../src/source/tokens.js';
import { WordSearch } from '../../src/source/word-search.js';
import { check, runs } from '../support/fuzz.js';
import { applyPatch } from '../support/scenario.js';
import { lay, read, snapshot, spawn, testWith } from '../support/tree.js';

const textOf = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((each) => each.join(''));

test('every generated name is a valid identifier, and unreserved', () => {
  const part = fc.oneof(fc.string({ unit: 'binary' }), textOf([...'_+-. 9aZé/'], 8));
  const pattern = fc.constantFrom(
    '{PATH}',
    '{Path}',
    '{NAME}_{EXT}',
    '{DIR}_{NAME:snake}_H',
    '{dir:2}_{name}_{UUID}',
  );
  fc.assert(
    fc.property(part, part, pattern, (folder, stem, chosen) => {
      expect(withPrefix('', expandPattern(chosen, `${folder}/${stem}.h`))).toMatch(/^(?!.*__)[A-Za-z]\w*$/);
    }),
    runs(2000),
  );
});

test('composed edits equal edits in turn', () => {
  const editsOn = (text, cuts) => {
    const points = cuts.map(([at]) => at % (text.length + 1)).sort((a, b) => a - b);
    return cuts.flatMap(([, insert], at) =>
      at % 2 ? [{ start: points[at - 1], end: points[at], text: insert }] : [],
    );
  };
  const cuts = fc.array(fc.tuple(fc.nat(), fc.string({ maxLength: 4 })));
  fc.assert(
    fc.property(fc.string({ maxLength: 40 }), cuts, cuts, (text, one, two) => {
      const first = editsOn(text, one);
      const second = editsOn(applyEdits(text, first), two);
      expect(applyEdits(text, composeEdits(first, second))).toBe(applyEdits(applyEdits(text, first), second));
    }),
    runs(2000),
  );
});

test('the word search finds what a plain one does', () => {
  const words = ['A_H', 'LIST_H', 'LIST_H_', '_LIST_HPP', 'MY_LONG_LIST_H'];
  const search = new WordSearch(words);
  fc.assert(
    fc.property(textOf([...words, ' ', '\n', '(', 'x', '_'], 30), (text) => {
      const plain = [...text.matchAll(/\w+/g)].filter(([word]) => words.includes(word));
      expect(search.find(Buffer.from(text), 0)).toEqual(
        plain.map(({ 0: word, index: offset }) => ({ word, offset })),
      );
    }),
    runs(2000),
  );
});

test('the text search finds what a plain one does, in any letter case', () => {
  const needles = fc.subarray(['a.h', 'elm.h', 'oak_tree.hpp', 'LIB_OAK_TREE_H_'], { minLength: 1 });
  const pieces = [
    'a',
    '.h',
    'ELM',
    'oak_',
    'Tree',
    '.hpp',
    'lib_oak_tree_h',
    '_',
    ' ',
    '\xe9',
    'oak_tree.hp',
    'p',
  ];
  fc.assert(
    fc.property(needles, textOf(pieces, 20), (wanted, text) => {
      expect(textSearch(wanted)(Buffer.from(text, 'latin1'))).toBe(
        wanted.some((needle) => text.toLowerCase().includes(needle.toLowerCase())),
      );
    }),
    runs(4000),
  );
});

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

testWith('g++')('the lexer sees the directives that GCC sees', () => {
  const noise = [
    '\n',
    '\n',
    '\r\n',
    ' ',
    '\\\n',
    '/*',
    '*/',
    '//',
    '/',
    '"',
    "'",
    '\\"',
    'R"d(',
    ')d"',
    ')"',
    "1'0",
    ' x ',
    '\n@',
    '\n@',
    '@',
    '\n%',
  ];
  fc.assert(
    fc.property(fc.array(textOf(noise, 25), { minLength: 20, maxLength: 20 }), (samples) => {
      let count = 0;
      // Each sample ends by closing whatever it may have opened.
      const text = samples
        .map((sample) => `${sample}\n\n// )d"\n// */\n\n`)
        .join('')
        .replace(/[@%]/g, (sign) => `${sign === '@' ? '#' : '%:'}define SEEN_${count++} \n`);
      const { stdout } = spawn('.', 'g++', ['-std=c++17', '-E', '-dM', '-w', '-xc++', '-'], { input: text });
      const ours = scanDirectives(text).directives.map((directive) => macroOf(text, directive));
      expect(ours.sort()).toEqual(
        [...stdout.matchAll(/^#define (SEEN_\d+)/gm)].map(([, name]) => name).sort(),
      );
    }),
    runs(40),
  );
});

const LINES = [
  '#ifndef A_H',
  '#define A_H',
  '#ifndef G_H',
  '#define G_H',
  '#ifdef G_H',
  '#else',
  '#endif',
  '#endif // G_H',
  '#pragma once',
  '#undef G_H',
  '#include "a.h"',
  'int v;',
  '',
  '',
  '// note',
  '/* ü',
  '*/',
  '#define M \\',
  '// guardlint-disable',
  '{',
  '}',
];
const soup = fc.array(fc.constantFrom(...LINES), { maxLength: 8 });
const header = fc
  .tuple(
    soup,
    soup,
    soup,
    fc.constantFrom('', 'G_H', 'B_H', '_X'),
    fc.constantFrom('\n', '\n', '\r\n', '\r'),
    fc.boolean(),
    fc.boolean(),
  )
  .map(([before, body, after, guard, ending, isTidy, endsInLine]) => {
    const lines = guard ? [`#ifndef ${guard}`, `#define ${guard}`, ...body, '#endif'] : body;
    return (isTidy ? lines : [...before, ...lines, ...after]).join(ending) + (endsInLine ? ending : '');
  });

test('on any text, the patch equals the fix, and a second fix changes nothing', () =>
  check(
    120,
    fc.record({ 'a.h': header, 'x y/b.h': header, 'c.c': header }),
    fc.constantFrom('any', 'path', 'pragma-once'),
    fc.boolean(),
    async (files, policy, unsafe) => {
      const [cwd, patched] = [lay(files), lay(files)];
      const options = { cwd, unsafe, settings: { policy } };
      applyPatch(patched, (await fix({ ...options, dryRun: true })).patch);
      const { changes } = await fix(options);
      expect(changes.length).toBeLessThan(40);
      expect(snapshot(patched)).toEqual(snapshot(cwd));
      expect((await fix(options)).changes).toEqual([]);
    },
  ));

test('from guard to pragma and back, the body keeps its bytes', () =>
  check(
    60,
    textOf(['int v;\n', '\n', '\t// ü \n', '#if A\n#endif\n', '/*\n#endif\n*/\n', '#define M \\\n 1\n'], 10),
    fc.constantFrom('\n', '\r\n'),
    async (lines, ending) => {
      const text =
        `// (c)\n\n#ifndef A_H\n#define A_H\n\nint first;\n${lines}int last;\n\n#endif /* A_H */\n`.replaceAll(
          '\n',
          ending,
        );
      const cwd = lay({ 'a.h': text });
      await fix({ cwd, settings: { policy: 'pragma-once' } });
      expect(read(cwd, 'a.h')).not.toContain('A_H');
      await fix({ cwd, settings: { policy: 'path' } });
      expect(read(cwd, 'a.h')).toBe(Buffer.from(text).toString('latin1'));
    },
  ));
