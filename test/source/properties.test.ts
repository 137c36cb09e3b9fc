// Seeded. FUZZ_RUNS and FUZZ_SEED give a longer or another run.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scanDirectives } from '../../src/source/directives.js';
import { applyEdits, composeEdits } from '../../src/source/edits.js';
import { macroOf } from '../../src/source/tokens.js';
import { hasUsualEnding, WordSearch } from '../../src/source/word-search.js';
import { runs, textOf } from '../support/fuzz.js';
import { spawn, testWith } from '../support/tree.js';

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

test.each([[['BOXES', '_LIST_', 'LIST_H_X', 'MY_LONG_LIST', 'list_of_ten']], [['X', 'BOX']], [[]]])(
  'the word search for %j finds what a plain one does',
  (words) => {
    const search = new WordSearch(words);
    const pieces = [
      ...words,
      ...['A_H', '_hpp', '_INCLUDED', '_HEADER', 'H', ' ', ' ', '\n', '(', 'x', '_'],
      ' int size = 0; ',
    ];
    fc.assert(
      fc.property(textOf(pieces, 30), (text) => {
        const hits = [];
        search.find(Buffer.from(text), 0, (...hit) => hits.push(hit));
        const plain = [...text.matchAll(/\w+/g)].filter(
          ([word]) => words.includes(word) || hasUsualEnding(word),
        );
        expect(hits).toEqual(plain.map(({ 0: word, index }) => [word, index]));
      }),
      runs(2000),
    );
  },
);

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
    '\\n',
    '\\\\',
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
