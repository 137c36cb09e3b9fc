import path from 'node:path';
import { pathToFileURL } from 'node:url';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import { lint } from '../../src/index.js';
import { Globs } from '../../src/config/globs.js';
import { loadConfig } from '../../src/config/load.js';
import { KEY_NAMES } from '../../src/config/schema.js';
import { commonFolder, toProjectPath } from '../../src/paths.js';
import { expandPattern } from '../../src/policy/pattern.js';
import {
  cli,
  found,
  git,
  guarded,
  lay,
  pairs,
  put,
  read,
  REPOSITORY,
  repository,
  snapshot,
  spawn,
} from '../support/tree.js';

const BARE = 'int bare;\n';

describe('a configuration is read from', () => {
  const json = '{\n  // our choice\n  "policy": "pragma-once", // at last\n}\n';
  test.each([
    ['.guardlintrc', '# our choice\npolicy: pragma-once\n'],
    ['.guardlintrc', json],
    ['.guardlintrc', Buffer.from('\uFEFFpolicy: pragma-once\r\n', 'utf16le')],
    ['.guardlintrc', Buffer.from('# größe\rpolicy: pragma-once\r', 'latin1')],
    ['.guardlintrc.json', `\uFEFF${json.replaceAll('\n', '\r\n')}`],
    ['.guardlintrc.yaml', 'policy: pragma-once\nrules:\n  guard-name: off\n'],
    ['.guardlintrc.yml', '{ policy: pragma-once }'],
    ['guardlint.config.js', 'module.exports = { policy: "pragma-once" };'],
    ['guardlint.config.cjs', 'module.exports = { policy: "pragma-once" };'],
    ['guardlint.config.mjs', 'export default { policy: "pragma-once" };'],
    ['package.json', '{ "guardlint": { "policy": "pragma-once" } }'],
  ])('%s, form %#', (name, content) => {
    const root = lay({ [name]: content, 'a.h': guarded('A_H'), 'sub/package.json': '{ broken' });
    expect(found(root)).toEqual(['guard-style a.h']);
    expect(found(root, '--no-config')).toEqual([]);
  });
});

test.each([
  ['rots: [src]', /unknown key "rots"; did you mean "roots"/],
  ['Policy: path', /did you mean "policy"/],
  ['policy: PATH', /did you mean "path"/],
  ['overrides: [{ files: a, prefx: A }]', /overrides\[0\]\.prefx.*"prefix"/],
  ['overrides: [{ policy: any }]', /files" is missing/],
  ['pattern: {PATH}', /quote it/],
  ['endifComment: #x', /quote it/],
  ['ignore: [*.h]', /line 1.*quote it/],
  ['pattern: "FIXED_H"', /would share one name/],
  ['endifComment: "{guard}"', /must be one comment/],
  ['{ "policy": "path" "strict": true }', /bad JSON on line 1/],
  ['policy:\u00a0path\nstrict: true', /no-break space/],
  ['- policy', /not a list/],
  ['ignore: ["src\\third"]', /"ignore" has an escape.*with \//],
  ['ignore: ["src\\gen"]', /backslash starts an escape/],
  ['colour: true', /unknown key "colour"; the choices are policy/],
  ['policy: strict', /not "strict"$/],
])('%s is refused', async (text, message) => {
  const refusal = lint({ cwd: lay({ '.guardlintrc': text }) });
  await expect(refusal).rejects.toThrow(/^\.guardlintrc: /);
  await expect(refusal).rejects.toThrow(message);
});

test('the example has every key, loads, and fits the JSON Schema', async () => {
  const config = await loadConfig(path.join(REPOSITORY, '.guardlintrc.example'), 'example', [
    'reserved-guard',
    'endif-comment',
  ]);
  expect(Object.keys(config)).toEqual([...KEY_NAMES, 'overrides']);
  const fits = new Ajv().compile(JSON.parse(read(REPOSITORY, 'dist/schema.json')));
  expect(
    [config, { polcy: 'path' }, { rules: { nope: 'off' } }, { pattern: 3 }].map((each) => fits(each)),
  ).toEqual([true, false, false, false]);
  for (const key of Object.keys(config))
    expect(read(REPOSITORY, 'docs/configuration.md')).toContain(`| \`${key}\``);
});

test('a pattern can be a function, and a bad one is named', () => {
  const root = lay({
    'guardlint.config.mjs': 'export default { policy: "path", pattern: (p) => `G${p.length}` };',
    'a.h': guarded('G3'),
  });
  expect(found(root)).toEqual([]);
  put(root, { 'guardlint.config.mjs': 'export default { policy: "path", pattern: (p) => p };' });
  expect(cli(root)).toMatchObject({ status: 2, stderr: expect.stringMatching(/gave "a\.h" for a\.h/) });
});

test.each([
  ['guardlint.config.cjs', 'module.exports ='],
  ['guardlint.config.mjs', 'export default'],
])('the library sees a change to %s', (name, exporting) => {
  const library = pathToFileURL(path.join(REPOSITORY, 'dist/index.js'));
  const program = `import fs from 'node:fs'; import { lint } from '${library}';
    for (const policy of ['any', 'path']) {
      fs.writeFileSync('${name}', \`${exporting} { policy: '\${policy}' };\`);
      console.log((await lint()).findings.length);
    }`;
  const { stdout } = spawn(lay({ 'a.h': guarded('X_H') }), process.execPath, [
    '--input-type=module',
    '-e',
    program,
  ]);
  expect(stdout).toBe('0\n1\n');
});

test('no code is run but the configuration in use', () => {
  const trap = 'require("fs").writeFileSync("ran", ""); module.exports = {};';
  const root = lay({
    '.config/config.js': trap,
    'vendor/x/guardlint.config.cjs': trap,
    'safe.yaml': 'policy: any',
    '.guardlintrc': 'policy: any',
  });
  expect(cli(root).status).toBe(0);
  put(root, { 'sub/guardlint.config.cjs': trap });
  for (const args of [['--no-config'], ['--config', 'safe.yaml']]) expect(cli(root, args).status).toBe(0);
  expect(snapshot(root)).not.toHaveProperty('ran');
  cli(root);
  expect(snapshot(root)).toHaveProperty('ran');
});

test.each([
  ['{PATH}', 'c++/3d mesh.hpp', 'CPP_3D_MESH_HPP'],
  ['{PATH}', '__a/_b__c.h', 'A_B_C_H'],
  ['{PATH}', 'é/ж.h', 'E_U0436_H'],
  ['{PATH}', 'config.h.in', 'CONFIG_H'],
  ['{DIR:2}_{NAME:snake}_{ext}', 'a/b/c/HTTPServer.H', 'B_C_HTTP_SERVER_h'],
  ['{DIR}_{Name}', 'FileReader.h', 'FileReader'],
])('%s of %s is %s', (pattern, file, name) => {
  expect(expandPattern(pattern, file)).toBe(name);
});

describe('the root', () => {
  test('is the nearest configuration, from any folder, and a nested one governs its own', () => {
    const root = lay({
      '.guardlintrc':
        'policy: path\noverrides: [{ files: old, policy: any }, { files: old/new, policy: uuid }]',
      'a/b.h': guarded('A_B_H'),
      'old/x.h': guarded('Y_H'),
      'old/new/x.h': guarded('Z_H'),
      'lib/.guardlintrc': 'policy: path\nprefix: L_',
      'lib/c.h': guarded('L_C_H'),
    });
    expect(found(root)).toEqual(['guard-name old/new/x.h']);
    for (const folder of ['a', 'lib']) expect(found(path.join(root, folder))).toEqual([]);
    expect(found(path.dirname(root), 'project/a/b.h')).toEqual([]);
  });
  test("is not looked for above a repository's top", () => {
    const root = repository({ 'a/b.h': guarded('A_B_H') });
    put(path.dirname(root), { '.guardlintrc': 'policy: pragma-once' });
    expect(found(path.join(root, 'a'))).toEqual([]);
    expect(found(path.join(root, 'a'), '--policy', 'path')).toEqual([]);
    expect(found(path.join(root, 'a'), '--policy', 'path', '--root', '.')).toEqual(['guard-name b.h']);
  });
});

describe('headers are found', () => {
  const ignoring = {
    '.gitignore': 'out/\n*.tmp.h\n',
    'sub/.gitignore': '!keep.tmp.h\n',
    'out/a.h': BARE,
    'b.tmp.h': BARE,
    'sub/keep.tmp.h': BARE,
  };
  test.each([lay, repository])('past .gitignore, %#', (make) => {
    const root = make(ignoring);
    expect(found(root)).toEqual(['missing-guard sub/keep.tmp.h']);
    expect(found(root, '--no-gitignore')).toHaveLength(3);
  });
  test('or the run says why not', () => {
    expect(cli(lay({ '.gitignore': '*\n', 'a.h': BARE }))).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/\.gitignore excludes a\.h/),
    });
  });
  test('in any letter case, and under further globs', async () => {
    const cwd = lay({
      '.guardlintrc': 'headers: ["*.inl"]',
      'A.HPP': BARE,
      'b.h++': BARE,
      'x/c.inl': BARE,
      'd.inc': BARE,
    });
    expect((await lint({ cwd })).headers).toEqual(['A.HPP', 'b.h++', 'x/c.inl']);
  });
  test.each([
    ['headers: ["!gen"]', ['a.h']],
    ['headers: ["*.inl", "!a.*"]', ['gen/deep/b.h']],
    ['vendored: ["!vendor"]', ['a.h', 'gen/deep/b.h', 'vendor/x/c.h']],
    ['vendored: [gen, "!c.h"]', ['a.h', 'vendor/x/c.h']],
  ])('with the exception in %s', async (config, paths) => {
    const files = ['a.h', 'a.inl', 'gen/deep/b.h', 'vendor/x/c.h', '3rdparty/d.h'];
    const cwd = lay({ '.guardlintrc': config, ...Object.fromEntries(files.map((name) => [name, BARE])) });
    expect((await lint({ cwd })).findings.map(({ path }) => path)).toEqual(paths);
  });
  test('but a nested repository is vendored', async () => {
    const root = repository({ 'a.h': guarded('A_H', 'int a;') });
    git(put(root, { 'dep/b.h': guarded('A_H', 'int b;'), 'dep/c.h': BARE }), 'init', '-q', 'dep');
    expect(pairs(await lint({ cwd: root }))).toEqual(['duplicate-guard a.h']);
  });
  test('and other names from a hook are passed over quietly', () => {
    const root = lay({
      '.guardlintrc': 'ignore: [old]',
      'old/a.h': BARE,
      'notes.txt': '',
      '-x.h': guarded('X_H'),
    });
    expect(cli(root, ['old/a.h', 'notes.txt', '-x.h'])).toMatchObject({
      status: 0,
      stderr: '',
      stdout: 'No problems in 1 header.\n',
    });
  });
});

describe('Windows paths', () => {
  test.each([
    ['C:\\proj', 'C:\\proj\\src\\a.h', 'src/a.h'],
    ['C:\\proj', 'c:/PROJ/src\\a.h', 'src/a.h'],
    ['\\\\server\\share\\p', '\\\\server\\share\\p\\a.h', 'a.h'],
    ['C:\\proj', 'D:\\proj\\a.h', undefined],
    ['C:\\proj', 'C:\\project\\a.h', undefined],
  ])('in %s, %s is %s', (root, file, projectPath) => {
    expect(toProjectPath(root, file, path.win32)).toBe(projectPath);
  });
  test('give the same root and the same name', () => {
    const file = path.win32.resolve('C:\\proj\\src', '..\\inc\\net\\io.h');
    const root = commonFolder(['C:\\proj\\src', path.win32.dirname(file)], path.win32);
    expect(expandPattern('{PATH}', toProjectPath(root, file, path.win32))).toBe('INC_NET_IO_H');
  });
  test('work in globs', () => {
    expect(['src/gen/a.h', 'src/a.h'].map((file) => new Globs(['.\\src\\gen\\*.h']).covers(file))).toEqual([
      true,
      false,
    ]);
  });
});

describe('a run below a nested configuration still knows the project around it', () => {
  const files = {
    '.guardlintrc': 'vendored: [ext]',
    'a.h': guarded('X_H', 'int a;'),
    'main.c': '#ifndef WRONG_H\n#error\n#endif\n',
    'lib/.guardlintrc': 'policy: path',
    'lib/x.h': guarded('X_H', 'int x;'),
    'lib/y.h': guarded('WRONG_H'),
    'lib/z.h': BARE,
    'ext/.guardlintrc': '',
    'ext/v.h': BARE,
  };
  test('for collisions, with paths from the nested root', async () => {
    const { findings } = await lint({ cwd: repository(files), paths: ['lib/x.h'] });
    expect(findings).toMatchObject([{ rule: 'duplicate-guard', path: 'x.h', related: [{ path: '../a.h' }] }]);
  });
  test('for uses, which it does not edit', () => {
    const root = repository(files);
    expect(cli(path.join(root, 'lib'), ['--diff']).stdout).toMatch(/^--- a\/z\.h\n/);
    expect(cli(path.join(root, 'lib'), ['--fix']).stdout).toMatch(
      /main\.c, which lies outside the project root/,
    );
    expect(git(root, 'diff', '--name-only')).toBe('lib/z.h\n');
  });
  test('for its baseline', () => {
    const root = repository(files);
    for (const paths of [[], ['lib']]) cli(root, ['--update-baseline', ...paths]);
    expect([found(root), found(root, 'lib/z.h')]).toEqual([[], []]);
    expect(git(root, 'status', '--short')).toBe('?? .guardlint-baseline.json\n');
  });
  test('for what is vendored, unless the run starts in there', () => {
    const root = repository(files);
    expect([found(root, 'ext/v.h'), found(path.join(root, 'ext'))]).toEqual([[], ['missing-guard v.h']]);
  });
});
