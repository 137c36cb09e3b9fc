// One harness for all rule and fix tests, so that each also proves what holds for every project.
import { expect, test } from 'vitest';
import { fix, lint } from '../../src/index.js';
import { lay, pairs, read, snapshot, spawn } from './tree.js';

export function applyPatch(root, patch) {
  if (!patch.length) return;
  const { status, stderr } = spawn(root, 'git', ['apply', '--whitespace=nowarn', '-'], { input: patch });
  expect(status, stderr).toBe(0);
}

/**
 * - `finds`: every finding, as "rule path".
 * - `says`: a pattern that the findings' JSON matches.
 * - `after`: the text, or a pattern, of each file that the fix changes. No other file may change.
 * - `left`: the findings after the fix.
 */
export function scenario(name, { files, settings, unsafe, finds, says, after = {}, left, ...unknown }) {
  test(name, async () => {
    expect(unknown, 'a misspelt option would check nothing').toEqual({});
    const cwd = lay(files);
    const before = snapshot(cwd);
    const result = await lint({ cwd, settings });
    expect(pairs(result).sort()).toEqual([...finds].sort());
    if (says) expect(JSON.stringify(result.findings)).toMatch(says);
    for (const path of result.headers.slice(0, 4)) {
      const alone = await lint({ cwd, settings, paths: [path] });
      expect(pairs(alone), `naming only ${path}`).toEqual(
        pairs({ findings: result.findings.filter((each) => each.path === path) }),
      );
    }

    const { patch } = await fix({ cwd, settings, unsafe, dryRun: true });
    expect(snapshot(cwd)).toEqual(before);
    const outcome = await fix({ cwd, settings, unsafe });
    const fixed = snapshot(cwd);
    expect(
      Object.keys(fixed)
        .filter((path) => fixed[path] !== before[path])
        .sort(),
    ).toEqual(Object.keys(after).sort());
    for (const [path, wanted] of Object.entries(after)) {
      if (wanted instanceof RegExp) expect(read(cwd, path)).toMatch(wanted);
      else expect(read(cwd, path)).toBe(Buffer.from(wanted).toString('latin1'));
    }
    if (left) expect(pairs(outcome)).toEqual(left);
    expect(outcome.findings.map(({ rule, line }) => [rule, line])).toEqual(
      (await lint({ cwd, settings })).findings.map(({ rule, line }) => [rule, line]),
    );
    expect((await fix({ cwd, settings, unsafe })).changes).toEqual([]);

    const patched = lay(files);
    applyPatch(patched, patch);
    const withoutUuids = (tree) =>
      JSON.stringify(tree).replace(/[0-9A-F]{8}(_[0-9A-F]{4}){3}_[0-9A-F]{12}/g, '');
    expect(withoutUuids(snapshot(patched))).toBe(withoutUuids(fixed));
  });
}
