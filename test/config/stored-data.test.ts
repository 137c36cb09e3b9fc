// One sample of each released format. They must open in every later release, so never change them.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { fix, lint } from '../../src/index.js';
import { guarded, lay, pairs, put, snapshot } from '../support/tree.js';

test('configuration 1', async () => {
  const cwd = lay({
    '.guardlintrc': `policy: path
preset: google
pattern: "{PATH}_"
prefix: ACME_
roots: [include]
pragmaOnce: forbid
endifComment: false
headers: ["*.inl"]
ignore: [attic]
vendored: [theirs, "!vendor"]
multiInclude: [ops.h]
alternatives: ["arch/*"]
keep: ["PUBLIC_*"]
strict: false
rules: { reserved-guard: error }
overrides: [{ files: legacy, policy: any }]
`,
    'include/a.inl': guarded('ACME_A_INL_'),
    'api.h': guarded('PUBLIC_H'),
    'legacy/old.h': guarded('_OLD_H'),
    'arch/a/io.h': guarded('IO_H'),
    'arch/b/io.h': guarded('IO_H'),
    ...Object.fromEntries(
      ['attic/a.h', 'theirs/a.h', 'vendor/a.h', 'ops.h'].map((name) => [name, 'int a;\n']),
    ),
  });
  expect(pairs(await lint({ cwd }))).toEqual(['reserved-guard legacy/old.h', 'missing-guard vendor/a.h']);
});

test('baseline 1', async () => {
  const cwd = lay({
    '.guardlint-baseline.json':
      '{\n  "version": 1,\n  "findings": {\n    "a.h": { "missing-guard": 1 }\n  }\n}\n',
    'a.h': 'int a;\n',
    'b.h': 'int b;\n',
  });
  expect(pairs(await lint({ cwd }))).toEqual(['missing-guard b.h']);
});

test('the journal of an interrupted fix', async () => {
  const cwd = lay({ 'a.h': 'int a;\n', '.guardlint-4194303-0.new': guarded('PLANNED_H') });
  const { ino, size, mtimeMs } = fs.statSync(path.join(cwd, 'a.h'));
  put(cwd, {
    '.guardlint-journal': `{"pid":4194303,"entries":[{"path":"a.h","stamp":"${ino}:${size}:${mtimeMs}"}]}\nready\n`,
  });
  await fix({ cwd });
  expect(snapshot(cwd)).toEqual({ 'a.h': guarded('PLANNED_H') });
});
