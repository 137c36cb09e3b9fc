import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expandPattern, withPrefix } from '../../src/policy/pattern.js';
import { runs, textOf } from '../support/fuzz.js';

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
