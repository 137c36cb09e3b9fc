import { createRequire } from 'node:module';
import path from 'node:path';
import Ajv from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { beforeAll, describe, expect, test } from 'vitest';
import { cli, guarded, lay, put, read, repository, spawn, testWith } from '../support/tree.js';

const NAMES = [
  'a b.h',
  'q"\'.h',
  '100%0A.h',
  '<&>.h',
  'x::y,z.h',
  'line\n::error::x.h',
  'cr\r.h',
  'esc\x1b[2J.h',
  'größe[{1}].h',
].sort();
let root;
const report = (format, cwd = root) => cli(cwd, ['--format', format]).stdout;

// Each name also appears in the messages about the others.
beforeAll(() => {
  root = lay(
    Object.fromEntries(
      NAMES.map((name, at) => [name, `#ifndef SAME_H // \x1b[31m\n#define SAME_H\nint v${at};\n#endif\n`]),
    ),
  );
});

test.each(['pretty', 'gcc', 'github', 'junit'])('%s lets no control character through', (format) => {
  expect(report(format)).not.toMatch(/[\0-\x09\x0b-\x1f]|^::error::/m);
});

test('gcc has one line per finding', () => {
  expect(report('gcc').match(/^.+:1:9: error: .+ \[duplicate-guard\]$/gm)).toHaveLength(NAMES.length);
});

test('json has the documented fields', () => {
  const { version, findings, summary } = JSON.parse(report('json'));
  expect(findings.map((each) => each.path)).toEqual(NAMES);
  expect(findings[1]).toMatchObject({
    rule: 'duplicate-guard',
    severity: 'error',
    line: 1,
    column: 9,
    fix: 'safe',
  });
  expect(findings[1].related[0]).toEqual({ path: NAMES[0], line: 1, message: 'has the same guard' });
  expect([version, summary]).toMatchObject([1, { headers: 9, errors: 9, warnings: 0, fixable: 9 }]);
});

test('github commands decode to the file names', () => {
  const files = [
    ...report('github').matchAll(/^::error file=([^,:]*),line=1,col=9,endColumn=15,title=[^,:]*::.+$/gm),
  ];
  expect(files.map(([, file]) => decodeURIComponent(file))).toEqual(
    NAMES.map((name) => name.replace('\x1b', '\\x1b')),
  );
});

testWith('xmllint')('junit is well-formed, and counts its cases', () => {
  const query = (xpath) =>
    spawn(root, 'xmllint', ['--xpath', xpath, '-'], { input: report('junit') }).stdout.trim();
  expect([query('count(//testcase/failure)'), query('string(/testsuites/@failures)')]).toEqual(['9', '9']);
  expect(query('count(//testcase[@file="<&>.h"])')).toBe('1');
});

describe('sarif', () => {
  test('is valid, and its URIs decode to the file names', () => {
    const schema = createRequire(import.meta.url)('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json');
    const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
    const log = JSON.parse(report('sarif'));
    expect(validate(log), JSON.stringify(validate.errors)).toBe(true);
    const [{ results, tool }] = log.runs;
    expect(
      results.map(({ locations }) => decodeURIComponent(locations[0].physicalLocation.artifactLocation.uri)),
    ).toEqual(NAMES);
    expect(tool.driver.rules[results[0].ruleIndex].id).toBe('duplicate-guard');
    expect(results[0].relatedLocations.length).toBeGreaterThan(0);
  });
  test('has fixes that do what --fix does', () => {
    const text = '/* ü */ #ifndef OLD_H\n#define OLD_H\nint a;\n#endif // OLD_H\n';
    const cwd = lay({ '.guardlintrc': 'policy: path', 'a.h': text });
    const lines = text.split('\n');
    for (const { deletedRegion: at, insertedContent } of JSON.parse(report('sarif', cwd)).runs[0].results[0]
      .fixes[0].artifactChanges[0].replacements) {
      const line = lines[at.startLine - 1];
      lines[at.startLine - 1] =
        line.slice(0, at.startColumn - 1) + insertedContent.text + line.slice(at.endColumn - 1);
    }
    cli(cwd, ['--fix']);
    expect(Buffer.from(lines.join('\n')).toString('latin1')).toBe(read(cwd, 'a.h'));
  });
});

test('gitlab has unique fingerprints that survive moved lines, and paths from the top', () => {
  expect(new Set(JSON.parse(report('gitlab')).map(({ fingerprint }) => fingerprint)).size).toBe(NAMES.length);
  const cwd = path.join(repository({ 'sub/.guardlintrc': '', 'sub/a.h': guarded('_A_H') }), 'sub');
  const [before] = JSON.parse(report('gitlab', cwd));
  expect(before).toMatchObject({
    check_name: 'reserved-guard',
    severity: 'minor',
    location: { path: 'sub/a.h', lines: { begin: 1 } },
  });
  put(cwd, { 'a.h': `\n${guarded('_A_H')}` });
  expect(JSON.parse(report('gitlab', cwd))).toEqual([
    { ...before, location: { path: 'sub/a.h', lines: { begin: 2 } } },
  ]);
});
