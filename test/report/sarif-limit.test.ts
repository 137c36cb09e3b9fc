// GitHub rejects a SARIF file of more than 25,000 results, or of more than 10 MB after gzip.
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { cli, lay, read } from '../support/tree.js';

const LIMIT = 25_000;
let root;

function report(...args) {
  const { status, stderr } = cli(root, ['--format', 'sarif', '--output-file', 'out.sarif', ...args]);
  const text = read(root, 'out.sarif');
  const [{ results, invocations }] = JSON.parse(text).runs;
  const counts = {};
  for (const { ruleId } of results) counts[ruleId] = (counts[ruleId] ?? 0) + 1;
  return { status, stderr, text, counts, invocation: invocations[0] };
}

// The warning is first by path, and the rare error last, so a plain cut would keep the wrong one.
beforeAll(() => {
  const flood = Array.from({ length: LIMIT }, (_, at) => [`flood/${at % 100}/h${at}.h`, `int v${at};\n`]);
  root = lay({
    '.guardlintrc': 'rules: { reserved-guard: warn }',
    'first/a.h': '#ifndef _A_H\n#define _A_H\nint a;\n#endif\n',
    ...Object.fromEntries(flood),
    'last/z.h': '#ifndef Z_H\n#define Z_HH\nint z;\n#endif\n',
  });
});

test('errors and rare rules are kept, and the rest is named', () => {
  const { status, stderr, text, counts, invocation } = report();
  expect([status, counts]).toEqual([1, { 'broken-guard': 1, 'missing-guard': LIMIT - 1 }]);
  const notice = expect.stringContaining('leaves out 1 missing-guard error, 1 reserved-guard warning.');
  expect(stderr).toEqual(notice);
  expect(invocation).toEqual({
    executionSuccessful: true,
    toolExecutionNotifications: [{ level: 'warning', message: { text: notice } }],
  });
  expect(gzipSync(text).length).toBeLessThan(10e6);
});

test('a report at the limit is whole', () => {
  const { stderr, counts, invocation } = report('flood');
  expect([counts, invocation.toolExecutionNotifications]).toEqual([{ 'missing-guard': LIMIT }, []]);
  expect(stderr).not.toContain('leaves out');
});
