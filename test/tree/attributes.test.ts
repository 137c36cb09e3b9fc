import fc from 'fast-check';
import ignore from 'ignore';
import { expect, test } from 'vitest';
import { parseAttributes } from '../../src/tree/attributes.js';
import { runs } from '../support/fuzz.js';

const joined = (...parts) =>
  fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength: 3 }).map((list) => list.join('/'));

test('the quick tests before a pattern turn away no path that it matches', () => {
  const pattern = fc.tuple(
    fc.constantFrom('', '/'),
    joined('a', 'b', '*', '**', '*.h', 'a*'),
    fc.constantFrom('', '', '/'),
  );
  fc.assert(
    fc.property(pattern, fc.array(joined('a', 'b', 'ab', 'a.h'), { minLength: 10 }), (parts, paths) => {
      const [{ matches }] = parseAttributes(`${parts.join('')} linguist-vendored`, '');
      const plain = ignore({ ignorecase: false }).add([parts.join(''), '!*/']);
      expect(paths.filter(matches)).toEqual(paths.filter((path) => plain.ignores(path)));
    }),
    runs(500),
  );
});
