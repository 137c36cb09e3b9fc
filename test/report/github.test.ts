import path from 'node:path';
import { expect, test } from 'vitest';
import { cli, guarded, lay, repository } from '../support/tree.js';

/** What the job's log shows of each command. */
function logged(cwd) {
  const { stdout } = cli(cwd, ['--format', 'github']);
  return [...stdout.matchAll(/^::error .*?::(.*)$/gm)].map(([, message]) => decodeURIComponent(message));
}

test("the message has the rule, and the place from the repository's top", () => {
  const root = repository({ 'lib/.guardlintrc': '{}', 'lib/a.h': 'int a;\n' });
  expect(logged(path.join(root, 'lib'))).toEqual([
    'lib/a.h:1:1: this header has no include guard [missing-guard]\nfix: add the guard A_H',
  ]);
});

test('an odd name stays whole, and on its line', () => {
  const root = lay({ '100%0A,\n::x.h': guarded('SAME_H', 'int a;'), 'b.h': guarded('SAME_H', 'int b;') });
  expect(logged(root)[0]).toMatch(/^100%0A,\\n::x\.h:1:9: SAME_H also guards b\.h/);
});
