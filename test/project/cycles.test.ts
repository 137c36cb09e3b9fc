import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cycleTest } from '../../src/project/includes/cycles.js';
import { runs } from '../support/fuzz.js';

const FILES = 9;

test('two files are in one cycle when each leads to the other, in whatever order they are asked about', () => {
  const file = fc.nat(FILES - 1);
  const graph = fc.array(fc.array(file, { maxLength: 3 }), { minLength: FILES, maxLength: FILES });
  fc.assert(
    fc.property(graph, fc.array(fc.tuple(file, file), { minLength: 30 }), (targets, questions) => {
      const leadsTo = (from, to) => {
        const reached = new Set([from]);
        for (const each of reached) for (const target of targets[each]) reached.add(target);
        return reached.has(to);
      };
      const areInOneCycle = cycleTest((each: number) => targets[each]);
      for (const [one, other] of questions)
        expect(areInOneCycle(one, other)).toBe(leadsTo(one, other) && leadsTo(other, one));
    }),
    runs(300),
  );
});

test.each([
  ['ring', true],
  ['chain', false],
])('each file of a long %s is visited once, though all are asked about', (_, isClosed) => {
  const count = 50_000;
  let visits = 0;
  const areInOneCycle = cycleTest((file: number) => {
    visits++;
    return file + 1 < count || isClosed ? [(file + 1) % count] : [];
  });
  const answers = Array.from({ length: count - 1 }, (_, file) => areInOneCycle(file, file + 1));
  expect([new Set(answers), visits]).toEqual([new Set([isClosed]), count]);
});
