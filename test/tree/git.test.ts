import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  CLI,
  cli,
  found,
  git,
  guarded,
  lay,
  put,
  read,
  repository,
  snapshot,
  spawn,
} from '../support/tree.js';

const START = { '.guardlintrc': 'policy: path', 'a.h': guarded('A_H'), 'old.h': 'int old;\n' };

function staged(files, root = repository(START)) {
  git(put(root, files), 'add', '-A');
  return root;
}

describe('--staged', () => {
  test('judges the staged bytes, and only the staged files', () => {
    const root = staged({ 'bad.h': 'int bad;\n', 'good.h': guarded('GOOD_H'), 'gone.h': 'int gone;\n' });
    put(root, { 'bad.h': guarded('BAD_H'), 'good.h': 'int good;\n', 'untracked.h': guarded('GOOD_H') });
    fs.rmSync(path.join(root, 'gone.h'));
    expect(found(root, '--staged')).toEqual(['missing-guard bad.h', 'missing-guard gone.h']);
  });
  test('tells a file that is only marked to be added from one that was changed or deleted', () => {
    const root = staged({ M: '', 'bad.h': guarded('A_H'), 'gone/deep.h': 'int deep;\n' });
    put(root, { M: 'changed', A: '', 'bad.h': guarded('BAD_H'), 'marked.h': guarded('A_H') });
    git(root, 'add', '-N', 'A', 'marked.h');
    fs.rmSync(path.join(root, 'gone'), { recursive: true });
    expect(found(root, '--staged', '--policy', 'any')).toEqual([
      'duplicate-guard bad.h',
      'missing-guard gone/deep.h',
    ]);
    expect(found(root, '--tracked', 'a.h')).toEqual([]);
    expect(found(root, '--policy', 'any', 'a.h')).toEqual(['duplicate-guard a.h']);
  });
  test('catches a moved file', () => {
    const root = repository(START);
    git(root, 'mv', 'a.h', 'b.h');
    expect(found(root, '--staged')).toEqual(['guard-name b.h']);
  });
  test('works before the first commit, below the top, and with any name', () => {
    const name = 'we"ird\n%é :(x).h';
    const root = lay({ 'sub/.guardlintrc': '', [`sub/${name}`]: 'int a;\n', 'b.h': 'int b;\n' });
    git(root, 'init', '-q');
    git(root, 'add', '-A');
    expect(found(path.join(root, 'sub'), '--staged')).toEqual([`missing-guard ${name}`]);
    expect(cli(path.join(root, 'sub'), ['--staged', '--fix']).status).toBe(0);
    expect(git(root, 'diff', '--name-only')).toBe('');
  });
  test('with --fix stages its own edits, and neither stages nor loses other work', () => {
    const root = staged({ 'whole.h': 'int whole;\n', 'part.h': 'int part;\n' });
    put(root, { 'part.h': 'int part;\nint draft;\n' });
    const { status, stdout } = cli(root, ['--staged', '--fix']);
    expect([status, stdout]).toEqual([1, expect.stringContaining('has changes that are not staged')]);
    expect(git(root, 'show', ':whole.h')).toMatch(/WHOLE_H/);
    expect([git(root, 'show', ':part.h'), read(root, 'part.h')]).toEqual([
      'int part;\n',
      'int part;\nint draft;\n',
    ]);
  });
  test('with --fix says that "git commit FILE" leaves the index behind', () => {
    const root = repository(START);
    fs.writeFileSync(
      path.join(root, '.git/hooks/pre-commit'),
      `#!/bin/sh\nexec "${process.execPath}" "${CLI}" --staged --fix\n`,
      { mode: 0o755 },
    );
    expect(
      spawn(put(root, { 'a.h': guarded('WRONG_H') }), 'git', ['commit', '-qm', 'x', 'a.h']).stderr,
    ).toContain('run "git add"');
  });
  test('holds a rename that unstaged work depends on', () => {
    const root = staged({ 'b.h': guarded('X_H') });
    put(root, { 'draft.c': '#ifdef X_H\n#endif\n' });
    expect(cli(root, ['--staged', '--fix']).stdout).toMatch(/held: .*draft\.c/);
  });
  test.each([[['commit', '-qam', 'x']], [['commit', '-qm', 'x', 'a.h']]])(
    'is a plain hook for git %j',
    (args) => {
      const root = repository(START);
      fs.writeFileSync(
        path.join(root, '.git/hooks/pre-commit'),
        `#!/bin/sh\nexec "${process.execPath}" "${CLI}" --staged\n`,
        { mode: 0o755 },
      );
      expect(spawn(put(root, { 'a.h': guarded('WRONG_H') }), 'git', args)).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('should be A_H'),
      });
      expect(spawn(put(root, { 'a.h': guarded('A_H', 'int b;') }), 'git', args).status).toBe(0);
    },
  );
});

describe('--since', () => {
  const branched = () => {
    const root = repository(START);
    git(root, 'checkout', '-qb', 'topic');
    git(staged({ 'new.h': 'int fresh;\n' }, root), 'commit', '-qm', 'topic');
    git(root, 'checkout', '-q', 'main');
    git(staged({ 'old.h': 'int changed_on_main;\n' }, root), 'commit', '-qm', 'main');
    git(root, 'checkout', '-q', 'topic');
    return root;
  };
  test('reports what changed since the merge base, committed or not', () => {
    expect(found(put(branched(), { 'draft.h': 'int draft;\n' }), '--since', 'main')).toEqual([
      'missing-guard draft.h',
      'missing-guard new.h',
    ]);
  });
  test.each(['nowhere', '--output=x'])('says what to do about the ref %s', (ref) => {
    expect(cli(branched(), [`--since=${ref}`])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/does not know.*git fetch/),
    });
  });
  test('says what to do about a shallow clone', () => {
    const clone = lay();
    git(clone, 'clone', '-q', '--depth=1', '--no-single-branch', `file://${branched()}`, '.');
    expect(cli(clone, ['--since', 'origin/main'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('git fetch --unshallow'),
    });
  });
});

describe('--diff under working-tree-encoding', () => {
  const TEXT = '// café\nint a;\n';
  const wide = (text: string): Buffer => Buffer.from(text, 'utf16le');
  const narrow = (text: string): Buffer => Buffer.from(text, 'latin1');
  const project = (attributes: string, bytes: Buffer): string =>
    repository({
      '.gitattributes': `lib/*.h working-tree-encoding=${attributes}\n`,
      'lib/a b.h': bytes,
      'plain.h': narrow(TEXT),
    });

  test.each([
    ['UTF-16LE-BOM', wide(`\uFEFF${TEXT}`)],
    ['UTF-16LE-BOM text eol=crlf', wide(`\uFEFF${TEXT}`.replaceAll('\n', '\r\n'))],
    ['UTF-16', wide(`\uFEFF${TEXT}`)],
    ['UTF-16BE', wide(TEXT).swap16()],
    ['ISO-8859-1', narrow(TEXT)],
    ['CP1252', narrow('// \x80\nint a;\n')],
    ['CP932', narrow('// \x93\xfa\x96\x7b\nint a;\n')],
  ])('git apply does what --fix does: %s', (attributes, bytes) => {
    const [patched, fixed] = [project(attributes, bytes), project(attributes, bytes)];
    const { stdout, stderr } = cli(patched, ['--diff'], { encoding: 'buffer' });
    expect(String(stderr)).toMatch(/lib\/a b\.h in UTF-8.*use "git apply"/);
    const applied = spawn(patched, 'git', ['apply'], { input: stdout });
    expect([applied.status, cli(fixed, ['--fix']).status], applied.stderr).toEqual([0, 0]);
    expect(snapshot(patched)).toEqual(snapshot(fixed));
  });
  test('says nothing where both forms are the same', () => {
    expect(cli(project('CP1252', narrow('int a;\n')), ['--diff']).stderr).not.toContain('encoding');
  });
  test('says why not, for an encoding that it does not know', () => {
    expect(cli(project('CP437', narrow(TEXT)), ['--diff']).stderr).toMatch(
      /CP437, so "git apply" may reject/,
    );
  });
});
