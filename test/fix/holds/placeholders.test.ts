// A header that nothing includes by name may still be pasted into many functions.
import { expect, test } from 'vitest';
import { lint } from '../../../src/index.js';
import { lay } from '../../support/tree.js';

/** What becomes of the unguarded `sim/ops/add.h`: `exempt`, `safe`, or why its fix is held. */
async function fateOf(files, text = 'CHECK_MODE; STORE(A + B);\n') {
  const cwd = lay({ 'sim/ops/add.h': text, ...files });
  const { findings } = await lint({ cwd, paths: ['sim/ops/add.h'] });
  return findings.length ? (findings[0].held ?? findings[0].fix) : 'exempt';
}

const inFunction = (name) => `void run(void) {\n#include "${name}"\n}\n`;

test.each(['ops/NAME.h', 'ops/@op@.h', '../sim/ops/${op}.h', 'ops/{{ op }}.h'])(
  'a template that has %s in a function exempts the folder',
  async (name) => expect(await fateOf({ 'sim/template.cc': inFunction(name) })).toBe('exempt'),
);

test.each([
  ['sim/template.cc', '#include "ops/NAME.h"\n', 'ops/NAME.h'],
  ['gen.py', `out.write('#include "ops/%s.h"\\n' % op)\n`, 'ops/%s.h'],
  ['gen.py', `print(f'#include <sim/ops/{op}.h>')\n`, 'sim/ops/{op}.h'],
  ['gen.sh', 'echo "#include \\"ops/$op.h\\""\n', 'ops/$op.h'],
  ['unit.cc.j2', inFunction('ops/{{ op }}.h'), 'ops/{{ op }}.h'],
])('%s with %j holds the guard', async (path, text, name) => {
  expect(await fateOf({ [path]: text })).toBe(
    `the header may be what a build fills in for ${name} in ${path}`,
  );
});

test.each([
  ['a header has that name', { 'sim/template.cc': inFunction('ops/NAME.h'), 'sim/ops/NAME.h': '' }],
  ['it is another folder', { 'sim/template.cc': inFunction('gpu/ops/NAME.h') }],
  ['it is another kind of file', { 'sim/template.cc': inFunction('ops/NAME.hpp') }],
  ['the name is an ordinary one', { 'sim/template.cc': inFunction('ops/config.h') }],
  ['only prose has it', { 'notes.txt': '#include "ops/%s.h"\n' }],
])('nothing is filled in when %s', async (_, files) => {
  expect(await fateOf(files)).toBe('safe');
});

test.each([
  ['int sum = A + B;\nresult = sum;\n', 'exempt'],
  ['state->flags |= CARRY;\n', 'exempt'],
  ['regs[0] = 1;\n', 'exempt'],
  ['int sum = A + B;\nstore(sum);\n', 'the header calls store outside any function'],
  ['struct pair { int a; } first = { 1 };\nint table[2] = { 1, 2 };\n', 'safe'],
  ['size_t (*count)(void);\nstatic_assert(1, "");\n', 'safe'],
  ['#define declare(n) int n\ndeclare(a);\nint b;\n', 'safe'],
])('with no user in sight, %j is %s', async (text, fate) => {
  expect(await fateOf({}, text)).toBe(fate);
});

test('a header that serves only as a copy is held, and one that is included too is not', async () => {
  const Makefile = 'stamp.h:\n\tcp sim/ops/add.h stamp.h\n\tgit describe >> stamp.h\n';
  const text = '#define REVISION \\\n';
  expect(await fateOf({ Makefile }, text)).toContain('included by name nowhere, but Makefile copies it');
  expect(await fateOf({ Makefile, 'main.c': '#include "sim/ops/add.h"\n' }, text)).toBe('safe');
});
