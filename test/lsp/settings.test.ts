import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLI, cli, guarded, lay, put, REPOSITORY } from '../support/tree.js';
import { eventually, PLAIN, startEditor } from './editor.js';

const ALLOW = { runJavaScriptConfig: true };
const CAT = { 'zoo/cat.h': guarded('CAT_H') };
const SCRIPT = `require('node:fs').writeFileSync(__dirname + '/ran', '');
console.log('noise');
process.stdout.write('more noise');
module.exports = { policy: 'path' };`;

describe('a JavaScript configuration', () => {
  test('is not run unasked; one message says so, and no fix is offered', async () => {
    const root = lay({ ...CAT, 'guardlint.config.cjs': SCRIPT, 'bare.h': 'int bare;\n' });
    const editor = await startEditor(root, { capabilities: PLAIN });
    await editor.open('zoo/cat.h');
    await editor.shows('zoo/cat.h');
    await editor.open('bare.h');
    await editor.open('new.h', '');
    await editor.shows('bare.h', 'missing-guard');
    expect((await editor.actions('bare.h')).map(({ title }) => title)).toEqual([
      'Disable missing-guard for this file',
    ]);
    expect(await editor.actions('new.h')).toEqual([]);
    expect(editor.messages).toEqual([expect.stringMatching(/config.cjs was not run.*runJavaScriptConfig/)]);
    expect(fs.existsSync(path.join(root, 'ran'))).toBe(false);
  });

  test('runs when the options allow it, and what it prints does no harm', async () => {
    const root = lay({ ...CAT, 'guardlint.config.cjs': SCRIPT });
    const editor = await startEditor(root, { initializationOptions: ALLOW });
    await editor.open('zoo/cat.h');
    await editor.shows('zoo/cat.h', 'guard-name');
    expect(editor.messages).toEqual([]);
  });

  test('is allowed per workspace folder, and the setting may change', async () => {
    const project = (name) => ({
      [`${name}/zoo/cat.h`]: CAT['zoo/cat.h'],
      [`${name}/guardlint.config.cjs`]: SCRIPT,
    });
    const root = lay({ ...project('one'), ...project('two') });
    const settingsFor = ({ section, scopeUri }) =>
      section === 'guardlint' && scopeUri?.endsWith('/one') ? ALLOW : null;
    const editor = await startEditor(root, { folders: ['one', 'two'], settingsFor });
    await editor.open('one/zoo/cat.h');
    await editor.open('two/zoo/cat.h');
    await editor.shows('one/zoo/cat.h', 'guard-name');
    await editor.shows('two/zoo/cat.h');
    expect(fs.existsSync(path.join(root, 'two/ran'))).toBe(false);
    editor.settingsFor = () => ({ runJavaScriptConfig: false });
    await editor.notify('workspace/didChangeConfiguration', { settings: null });
    await editor.shows('one/zoo/cat.h');
  });

  test.each([
    ['guardlint.config.cjs', 'module.exports ='],
    ['guardlint.config.mjs', 'export default'],
  ])('%s is allowed by pushed settings, and is run again when it changes', async (name, start) => {
    const root = lay({ ...CAT, [name]: `${start} { policy: 'path' };` });
    const editor = await startEditor(root, { capabilities: PLAIN });
    await editor.open('zoo/cat.h');
    await editor.notify('workspace/didChangeConfiguration', { settings: { guardlint: ALLOW } });
    await editor.shows('zoo/cat.h', 'guard-name');
    put(root, { [name]: `${start} { policy: 'pragma-once' };` });
    await editor.announce(name);
    await editor.shows('zoo/cat.h', 'guard-style');
  });

  test('a pattern that throws is a message', async () => {
    const script = `module.exports = { policy: 'path', pattern() { throw new Error('[no](name)\\x1b'); } };`;
    const editor = await startEditor(lay({ ...CAT, 'guardlint.config.cjs': script }), {
      initializationOptions: ALLOW,
    });
    await editor.open('zoo/cat.h');
    await editor.shows('zoo/cat.h');
    expect(editor.messages).toEqual([expect.stringContaining('failed for zoo/cat.h: [no] (name)\\x1b')]);
  });
});

test('a bad configuration is one message, and the server goes on', async () => {
  const root = lay({ ...CAT, '.guardlintrc': 'policy: pth\n' });
  const editor = await startEditor(root);
  await editor.open('zoo/cat.h');
  await editor.shows('zoo/cat.h');
  await editor.type('zoo/cat.h', 'int cat;\n');
  await editor.shows('zoo/cat.h', 'missing-guard');
  expect(await editor.actions('zoo/cat.h', { only: ['source.fixAll'] })).toEqual([]);
  put(root, { '.guardlintrc': 'policy: path\n' });
  await editor.type('zoo/cat.h', CAT['zoo/cat.h']);
  await editor.announce('.guardlintrc');
  await editor.shows('zoo/cat.h', 'guard-name');
  expect(editor.messages).toEqual([expect.stringMatching(/\.guardlintrc.*policy/)]);
});

describe('the command', () => {
  test("takes the project's flags and those that clients append, and ends as the protocol says", async () => {
    const args = ['--policy', 'path', '--stdio', `--clientProcessId=${process.pid}`];
    const editor = await startEditor(lay(CAT), { args });
    await editor.open('zoo/cat.h');
    await editor.shows('zoo/cat.h', 'guard-name');
    await editor.connection.sendRequest('shutdown');
    await editor.notify('exit');
    expect((await once(editor.process, 'exit'))[0]).toBe(0);
    expect(cli(editor.root, ['--help']).stdout).not.toMatch(/--stdio|clientProcessId/);
  });

  test('ends when its input does', async () => {
    const editor = await startEditor(lay());
    editor.process.stdin.end();
    await eventually(() => expect(editor.process.exitCode).toBe(1));
  });

  test.each([
    [['--fix'], '--fix cannot be used with --lsp'],
    [['src'], '--lsp takes no paths'],
  ])('refuses %s', (args, message) => {
    const { status, stderr } = cli(lay(), ['--lsp', ...args]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });

  test('a run loads none of the server, whose licences ship', () => {
    expect(fs.readFileSync(CLI, 'utf8')).not.toContain('publishDiagnostics');
    const licences = fs.readFileSync(path.join(REPOSITORY, 'dist/THIRD-PARTY-LICENSES.txt'), 'utf8');
    expect(licences).toMatch(/vscode-jsonrpc \(MIT\)\s+Copyright/);
  });
});
