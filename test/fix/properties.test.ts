// Seeded. FUZZ_RUNS and FUZZ_SEED give a longer or another run.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fix } from '../../src/index.js';
import { check, textOf } from '../support/fuzz.js';
import { applyPatch } from '../support/scenario.js';
import { lay, read, snapshot } from '../support/tree.js';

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
