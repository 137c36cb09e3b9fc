import fc from 'fast-check';
import ignore from 'ignore';
import { expect, test } from 'vitest';
import { nameFilterOf } from '../../src/tree/name-filter.js';
import { joinedOf, runs } from '../support/fuzz.js';

test('it passes every name that a pattern matches', () => {
  const lines = fc.array(joinedOf(['a', 'b', '.o', '*', '*', '?', '[ab]', '\\#', '+'], '', 4), {
    minLength: 1,
    maxLength: 3,
  });
  fc.assert(
    fc.property(
      lines,
      fc.array(joinedOf(['a', 'b', '.o', '#', '+'], '', 4), { minLength: 10 }),
      (patterns, names) => {
        const [matcher, mayMatch] = [ignore({ ignorecase: false }).add(patterns), nameFilterOf(patterns)];
        expect(names.filter((name) => matcher.ignores(name) && !mayMatch(name))).toEqual([]);
      },
    ),
    runs(500),
  );
});

test('it stops the names that none comes near', () => {
  const mayMatch = nameFilterOf(['/config', 'patches-*', '!*.o', 'gen/*.tab.*', 'out/']);
  const names = ['config', 'config.h', 'patches-1', 'a.o', 'a.old', 'y.tab.h', 'out', 'main.c'];
  expect(names.filter(mayMatch)).toEqual(['config', 'patches-1', 'a.o', 'y.tab.h', 'out']);
});
