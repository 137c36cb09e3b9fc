import fc from 'fast-check';
import ignore from 'ignore';
import { expect, test } from 'vitest';
import { parseAttributes } from '../../src/tree/attributes.js';
import { joinedOf, runs } from '../support/fuzz.js';

test('the quick tests before a pattern turn away no path that it matches', () => {
  const pattern = fc.tuple(
    fc.constantFrom('', '/'),
    joinedOf(['a', 'b', '*', '**', '*.h', 'a*'], '/', 3),
    fc.constantFrom('', '', '/'),
  );
  fc.assert(
    fc.property(
      pattern,
      fc.array(joinedOf(['a', 'b', 'ab', 'a.h'], '/', 3), { minLength: 10 }),
      (parts, paths) => {
        const [{ matches }] = parseAttributes(`${parts.join('')} linguist-vendored`, '');
        const plain = ignore({ ignorecase: false }).add([parts.join(''), '!*/']);
        expect(paths.filter(matches)).toEqual(paths.filter((path) => plain.ignores(path)));
      },
    ),
    runs(500),
  );
});
