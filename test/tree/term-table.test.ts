import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NO_STAMP, rowsOf, SheetWriter } from '../../src/tree/sheet.js';
import { TermTable } from '../../src/tree/term-table.js';
import { runs } from '../support/fuzz.js';

test('each hash gives its terms in the order of the files, however the table has grown', () => {
  // Multiples of a power of two crowd into one slot.
  const hash = fc.oneof(
    fc.integer(),
    fc.nat(40).map((n) => (n - 20) << 20),
  );
  const files = fc.array(fc.array(hash, { minLength: 20, maxLength: 60 }), { minLength: 60, maxLength: 90 });
  fc.assert(
    fc.property(files, (hashes) => {
      const writer = new SheetWriter();
      const expected = new Map([[12345, []]]);
      hashes.forEach((own, id) => {
        own.forEach((each, tag) => {
          writer.terms.push(each, tag);
          expected.set(each, [...(expected.get(each) ?? []), [id, tag]]);
        });
        writer.endRow(NO_STAMP, 0, 0);
      });
      const table = new TermTable(rowsOf(writer.finish()));
      for (const [each, terms] of expected) {
        const found = [];
        table.visit(each, (id, tag) => found.push([id, tag]));
        expect([table.has(each), found]).toEqual([terms.length > 0, terms]);
      }
    }),
    runs(10),
  );
});
