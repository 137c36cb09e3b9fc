import fc from 'fast-check';
import { minimatch } from 'minimatch';
import { expect, test } from 'vitest';
import { Globs } from '../../src/config/globs.js';
import { joinedOf, runs } from '../support/fuzz.js';

const PATH = joinedOf(['a', 'b', 'ab', '.a', 'a.h', 'b.h'], '/', 4);
const GLOB = joinedOf(
  ['a', 'b', '*', '**', '**', '*.h', 'a*', '?', '[ab]', '{a,b}', '{a,b/a}', '@(a|ab)', '!(a)'],
  '/',
  4,
).filter((glob) => !glob.startsWith('!'));

test('what is remembered per folder gives the answers of minimatch on each whole path', () => {
  const lists = fc.tuple(fc.array(GLOB, { minLength: 1, maxLength: 3 }), fc.array(GLOB, { maxLength: 1 }));
  fc.assert(
    fc.property(
      lists,
      fc.boolean(),
      fc.array(PATH, { minLength: 8 }),
      ([wanted, excepted], anchored, paths) => {
        const globs = new Globs([...wanted, ...excepted.map((glob) => `!${glob}`)], anchored);
        const matchedBy = (list) => (path) =>
          list.some((glob) =>
            minimatch(path, glob, { dot: true, matchBase: !anchored && !glob.includes('/') }),
          );
        for (const path of paths) {
          const outsideIn = path.split('/').map((_, at, parts) => parts.slice(0, at + 1).join('/'));
          const isExcepted = outsideIn.some(matchedBy(excepted));
          expect([globs.isExcepted(path), globs.matches(path), globs.covering(path)]).toEqual([
            isExcepted,
            !isExcepted && matchedBy(wanted)(path),
            isExcepted ? undefined : outsideIn.find(matchedBy(wanted)),
          ]);
        }
      },
    ),
    runs(500),
  );
});
