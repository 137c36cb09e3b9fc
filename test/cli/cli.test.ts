import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  CLI,
  cli,
  ENV,
  found,
  guarded,
  lay,
  put,
  read,
  REPOSITORY,
  snapshot,
  spawn,
  testWith,
} from '../support/tree.js';

const COPIED = { 'inc/oak.h': guarded('OAK_H', 'int oak;'), 'src/elm.h': guarded('OAK_H', 'int elm;') };
const INIT = 'There is no configuration; "guardlint init" writes one for the convention that you use.\n';
const WARNED = { 'a.h': guarded('_A_H') };

test('the report shows the line, the cause and the next step', () => {
  const { stdout, status } = cli(lay({ ...COPIED, 'vendor/v.h': 'int v;\n' }), ['src/elm.h', 'vendor']);
  expect(status).toBe(1);
  expect(stdout).toBe(`error[duplicate-guard]: OAK_H also guards inc/oak.h
 --> src/elm.h:1:9
  |
1 | #ifndef OAK_H
  |         ^^^^^
  = this looks like a copy of inc/oak.h
  = fix: rename to ELM_H
    inc/oak.h:1: has the same guard

Not checked, as bundled code: vendor. To check it, name the folder alone or set vendored: ["!vendor"].
1 error in 1 header (1 vendored not checked). 1 can be fixed with --fix; preview with --diff.
${INIT}`);
});

test('a long report is folded, unless --all is given', () => {
  const root = lay(
    Object.fromEntries(Array.from({ length: 60 }, (_, n) => [`h${n}.h`, guarded(`_H${n}_H`)])),
  );
  put(root, { '.guardlintrc': 'rules: { reserved-guard: warn }\n' });
  expect(cli(root).stdout.match(/^warning/gm)).toHaveLength(10);
  expect(cli(root).stdout).toMatch(/--all.*\n {2}50 more reserved-guard/);
  expect(cli(root, ['--all']).stdout.match(/^warning/gm)).toHaveLength(60);
  expect(cli(root, ['--statistics']).stdout).toMatch(/^count.*\n60 +reserved-guard +0 +60\n/);
});

test.each([
  [WARNED, [], 0],
  [WARNED, ['--max-warnings', '1'], 0],
  [WARNED, ['--max-warnings', '0'], 1],
  [WARNED, ['--max-warnings', '0', '--quiet'], 1],
  [WARNED, ['--rule', 'reserved-guard=error'], 1],
  [WARNED, ['--diff'], 0],
  [WARNED, ['--diff', '--unsafe-fixes'], 1],
  [COPIED, ['--exit-zero'], 0],
  [COPIED, ['--fix'], 0],
  [COPIED, ['--ignore', 'src'], 0],
  [COPIED, ['--exit-zero', 'gone.h'], 2],
])('exit code %#: %j with %j', (files, args, status) => {
  expect(cli(lay(files), args).status).toBe(status);
});

test.each([
  [['--fxi'], /unknown option '--fxi'.*--fix/],
  [['--policy', 'paths'], /"policy".*did you mean "path"/],
  [['--format', 'xml'], /xml.*junit/],
  [['--rule', 'guard-nmae=off'], /did you mean "guard-name"/],
  [['--rule', 'guard-name'], /reserved-guard=off/],
  [['--pattern', '{PATH}-X'], /"-" cannot be part/],
  [['--max-warnings', 'few'], /whole number/],
  [['--fix', '--diff'], /cannot be used with/],
  [['--unsafe-fixes'], /needs --fix/],
  [['--interactive'], /needs a terminal/],
  [['--config', 'none.yaml'], /none\.yaml: no such file/],
  [['--baseline', 'none.json'], /none\.json: no such file/],
  [['--root', 'inc', 'src'], /src lies outside the project root/],
  [['--staged'], /needs a git repository/],
  [['explain', 'missing'], /did you mean "missing-guard"/],
])('%j is refused in one line', (args, message) => {
  const { status, stdout, stderr } = cli(lay(COPIED), args);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^guardlint: .*\n$/);
  expect(stderr).toMatch(message);
});

test('--fix lists the old and the new macro', () => {
  expect(cli(lay(COPIED), ['--fix']).stdout).toBe(
    'fixed src/elm.h: OAK_H -> ELM_H\n\nApplied 1 fix to 1 file. No problems left in 2 headers.\n' + INIT,
  );
});

testWith('patch')('--diff prints only the patch, which patch -p1 takes', () => {
  const root = lay({ ...COPIED, 'my "odd"\tnäme.h': 'int odd;\r\n', 'a b.h': 'int a;' });
  const { stdout, stderr } = cli(root, ['--diff']);
  expect(stderr).toMatch(/The patch has 3 fixes/);
  expect(spawn(root, 'patch', ['-p1', '--binary'], { input: stdout }).status).toBe(0);
  expect(found(root)).toEqual([]);
});

test('--quiet leaves out warnings, and --output-file takes the report', () => {
  const root = lay({ ...WARNED, 'b.h': 'int b;\n' });
  expect(found(root, '--quiet')).toEqual(['missing-guard b.h']);
  expect(cli(root, ['--quiet', 'a.h']).stdout).toBe('');
  expect(cli(root, ['--format', 'gcc', '--output-file', 'out/report.txt']).stdout).toBe('');
  expect(read(root, 'out/report.txt')).toMatch(/^a\.h:1:9: warning: .*\[reserved-guard\]\nb\.h:1:1: error: /);
});

test('a pipe gets colour only on request', () => {
  const root = lay(COPIED);
  expect(cli(root, [], { env: { ...ENV, CI: 'true' } }).stdout).not.toContain('\x1b');
  expect(cli(root, ['--color']).stdout).toContain('\x1b[31m');
});

test('list tells protection, macro, expected macro and exemption', () => {
  const root = lay({ 'a.h': guarded('X_H'), 'b.h': '#pragma once\nint b;\n', 'ops.h': 'OP(a)\nOP(b)\n' });
  expect(JSON.parse(cli(root, ['list', '--format', 'json', '--policy', 'path']).stdout)).toEqual({
    version: 1,
    headers: [
      { path: 'a.h', protection: 'guard', macro: 'X_H', expected: 'A_H', exempt: null },
      { path: 'b.h', protection: 'pragma-once', macro: null, expected: 'B_H', exempt: null },
      { path: 'ops.h', protection: 'none', macro: null, expected: null, exempt: 'is a list of calls to OP' },
    ],
  });
  expect(cli(root, ['--policy', 'path', 'list']).stdout).toMatch(/a\.h +guard +X_H +expected A_H\n/);
});

test("--help names every flag that the manual does, and --version is the package's", () => {
  const flagsIn = (text) => [...new Set(text.match(/--[a-z][a-z-]+/g))].sort();
  const help = [[], ['init'], ['list']]
    .map((command) => cli(REPOSITORY, [...command, '--help']).stdout)
    .join('');
  const withoutGitCommands = read(REPOSITORY, 'docs/command-line.md').replace(/`git [^`]*`/g, '');
  expect(flagsIn(withoutGitCommands)).toEqual(flagsIn(help));
  expect(cli(REPOSITORY, ['--version']).stdout.trim()).toBe(
    JSON.parse(read(REPOSITORY, 'package.json')).version,
  );
});

test('the demo shows findings and a patch, and changes nothing', () => {
  const demo = path.join(REPOSITORY, 'examples/demo');
  const before = snapshot(demo);
  const { status, stdout } = spawn(REPOSITORY, process.execPath, ['scripts/demo.js']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/duplicate-guard[^]*\+#ifndef SHOP_ORDER_H/);
  expect(snapshot(demo)).toEqual(before);
});

describe('--stdin-filename', () => {
  test('judges the text against the project', () => {
    const { stdout } = cli(lay(COPIED), ['--stdin-filename', 'new/ash.h', '--format', 'gcc'], {
      input: guarded('OAK_H'),
    });
    expect(stdout).toMatch(/^new\/ash\.h:1:9: error: OAK_H also guards inc\/oak\.h and 1 more.*\n$/);
  });
  test('with --fix prints the text, fixed or not, and writes nothing', () => {
    const root = lay({ ...COPIED, 'a.c': '#ifdef USED_H\n#endif\n' });
    const before = snapshot(root);
    const fixed = (input) =>
      cli(root, ['--stdin-filename', 'src/elm.h', '--fix', '--policy', 'path'], { input }).stdout;
    expect(fixed(guarded('X_H', 'int é;'))).toBe(guarded('SRC_ELM_H', 'int é;'));
    expect(fixed(guarded('USED_H'))).toBe(guarded('USED_H'));
    expect(snapshot(root)).toEqual(before);
  });
});

describe('--interactive in a terminal', () => {
  const TYPIST = `
import os, pty, sys
answers = sys.argv[1].split(',')
pid, terminal = pty.fork()
if pid == 0:
    os.execv(sys.argv[2], sys.argv[2:])
seen = b''
asked = 0
while True:
    try:
        seen += os.read(terminal, 4096)
    except OSError:
        break
    if seen.count(b'Apply this fix?') > asked:
        os.write(terminal, answers[asked].encode() + b'\\n')
        asked += 1
sys.stdout.buffer.write(seen)`;
  testWith('python3').each([
    ['y,n,y', ['b.h']],
    ['y,q', ['b.h', 'c.h']],
    ['what,n,a', ['a.h']],
    ['y,\x04', ['b.h', 'c.h']],
  ])('answers %j leave %j', (answers, left) => {
    const root = lay({ 'a.h': 'int a;\n', 'b.h': 'int b;\n', 'c.h': 'int c;\n' });
    const { stdout } = spawn(
      root,
      'python3',
      ['-c', TYPIST, answers, process.execPath, CLI, '--interactive'],
      { timeout: 60_000 },
    );
    expect(stdout).toContain('+#ifndef A_H');
    expect(found(root)).toEqual(left.map((name) => `missing-guard ${name}`));
  });
});

describe('the baseline', () => {
  const BASELINE = '.guardlint-baseline.json';
  const recorded = (files) => {
    const root = lay(files);
    expect(cli(root, ['--update-baseline']).status).toBe(0);
    return root;
  };

  test('is versioned and sorted, and survives moved lines and fixed findings', () => {
    const root = recorded({ ...COPIED, 'b.h': 'int b;\n' });
    expect(read(root, BASELINE)).toBe(`{
  "version": 1,
  "findings": {
    "b.h": { "missing-guard": 1 },
    "inc/oak.h": { "duplicate-guard": 1 },
    "src/elm.h": { "duplicate-guard": 1 }
  }
}
`);
    fs.writeFileSync(path.join(root, 'src/elm.h'), `// moved\n\n${COPIED['src/elm.h']}`);
    fs.writeFileSync(path.join(root, 'b.h'), guarded('B_H'));
    expect(cli(root)).toMatchObject({
      status: 0,
      stdout: 'No problems in 3 headers (2 findings in the baseline).\n' + INIT,
    });
    expect(found(root, '--no-baseline')).toHaveLength(2);
  });
  test('counts only what would be reported', () => {
    const around = (macro) => `#ifndef ${macro}\n#include "a.h"\n#endif\n`;
    const root = recorded({
      'a.h': guarded('A_H'),
      'a.c': around('GONE_H') + around('SLIM_H'),
      Makefile: 'X = -DSLIM_H\n',
    });
    expect(cli(root).stdout).toBe('No problems in 1 header (1 finding in the baseline).\n' + INIT);
  });
  test('does not cover a header that joins a known collision', () => {
    const root = recorded(COPIED);
    fs.writeFileSync(path.join(root, 'ash.h'), guarded('OAK_H', 'int ash;'));
    expect(found(root)).toEqual(['duplicate-guard ash.h']);
  });
  test('keeps, in a partial update, the other files that still exist', () => {
    const root = recorded({ 'a.h': 'int a;\n', 'b.h': 'int b;\n', 'c.h': 'int c;\n' });
    fs.writeFileSync(path.join(root, 'a.h'), guarded('A_H'));
    fs.rmSync(path.join(root, 'c.h'));
    cli(root, ['--update-baseline', 'a.h']);
    expect(Object.keys(JSON.parse(read(root, BASELINE)).findings)).toEqual(['b.h']);
  });
  test('with a merge conflict is replaced by a full update, but not by a partial one', () => {
    const root = lay({ [BASELINE]: '<<<<<<< ours\n{}\n=======\n{}\n>>>>>>> theirs\n', 'a.h': 'int a;\n' });
    expect(cli(root, ['--update-baseline', 'a.h']).status).toBe(2);
    expect([cli(root, ['--update-baseline']).status, cli(root).status]).toEqual([0, 0]);
  });
  test.each([
    ['{ "version": ', /not valid JSON/],
    ['{"version":2}', /newer guardlint/],
    ['{"version":1,"findings":{"a.h":3}}', /entry for a\.h/],
  ])('%s is refused and left as it is', (text, message) => {
    const root = lay({ [BASELINE]: text });
    expect(cli(root, ['--update-baseline'])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
    expect(read(root, BASELINE)).toBe(text);
  });
});
