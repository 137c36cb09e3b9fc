// Each rule's page agrees with its metadata, and its examples are true.
import { describe, expect, test } from 'vitest';
import { lint } from '../../src/index.js';
import { RULES } from '../../rules/index.js';
import { cli, lay, read, REPOSITORY } from '../support/tree.js';

function exampleIn(page, heading) {
  const section = page.split('\n## ').find((part) => part.startsWith(heading));
  return Object.fromEntries(
    [...section.matchAll(/^`(.+)`\n\n```\w*\n([^]*?)```/gm)].map(([, name, text]) => [name, text]),
  );
}

describe.each(RULES)('$name', ({ name, summary, severity, fix }) => {
  const page = read(REPOSITORY, `rules/${name}/README.md`);

  test('has a page in the common shape, which explain prints', () => {
    expect(page.startsWith(`# ${name}\n\n${summary}\n\nDefault: ${severity}. Fix: ${fix}.\n`)).toBe(true);
    expect(page.match(/^## .*/gm)).toEqual(['## Why', '## Bad', '## Good', '## Fix']);
    expect(cli(REPOSITORY, ['explain', name]).stdout).toBe(page);
    expect(read(REPOSITORY, 'docs/rules.md')).toMatch(
      new RegExp(`\\[\`${name}\`\\]\\S+ +\\| ${severity} +\\| ${fix} `),
    );
  });

  test('finds its bad example, with the fix that it promises, and passes its good one', async () => {
    const { findings } = await lint({ cwd: lay(exampleIn(page, 'Bad')) });
    expect(new Set(findings.map(({ rule }) => rule))).toEqual(new Set([name]));
    expect(findings.map((finding) => finding.fix ?? 'none')).toContain(fix);
    expect((await lint({ cwd: lay(exampleIn(page, 'Good')) })).findings).toEqual([]);
  });
});
