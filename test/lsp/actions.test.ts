import { describe, expect, test } from 'vitest';
import { CancellationTokenSource, LSPErrorCodes } from 'vscode-languageserver/node';
import { cli, guarded, lay, put, read, snapshot } from '../support/tree.js';
import { PLAIN, startEditor } from './editor.js';

const BY_PATH = { '.guardlintrc': 'policy: path\n' };
const QUICK = { only: ['quickfix'] };
const BULB = { triggerKind: 2 };
const titles = (actions) => actions.map(({ title }) => title);
const uses = (macro, before = '') => `${before}#ifdef ${macro}\nint has;\n#endif\n`;
const header = (macro) => guarded(macro, 'int cat;');

async function opened(files, name, options = {}) {
  const editor = await startEditor(lay(files), options);
  await editor.open(name);
  return editor;
}

describe('quick fixes', () => {
  test('a rename is one edit across files, with versions, and nothing is written', async () => {
    const files = { ...BY_PATH, 'cat.h': header('OLD_H'), 'a.c': uses('OLD_H'), 'b.c': '' };
    const editor = await opened(files, 'cat.h');
    await editor.open('b.c');
    await editor.type('b.c', uses('OLD_H', '// unsaved\n'));
    const diagnostics = await editor.shows('cat.h', 'guard-name');
    const [fix] = await editor.actions('cat.h');
    expect(fix).toMatchObject({ title: 'Rename to CAT_H', kind: 'quickfix', isPreferred: true, diagnostics });
    expect(editor.preview(fix.edit)).toEqual({
      'cat.h': header('CAT_H'),
      'a.c': uses('CAT_H'),
      'b.c': uses('CAT_H', '// unsaved\n'),
    });
    const versions = fix.edit.documentChanges.map(({ textDocument: { uri, version } }) => [uri, version]);
    expect(Object.fromEntries(versions)).toEqual({
      [editor.uri('cat.h')]: 1,
      [editor.uri('a.c')]: null,
      [editor.uri('b.c')]: 2,
    });
    expect(snapshot(editor.root)).toEqual(files);
  });

  test('edits are right in files of any encoding', async () => {
    const odd = '/* Ã©é */ ';
    const files = {
      ...BY_PATH,
      'cat.h': '',
      'latin.c': Buffer.from(uses('OLD_H', '/* Ã© */ ') + '// é\n', 'latin1'),
      'wide.c': Buffer.from(`\uFEFF${uses('OLD_H', `${odd}/*😀*/`)}`, 'utf16le'),
      'marked.c': `\uFEFF${uses('OLD_H', '/*😀*/').replaceAll('\n', '\r\n')}`,
    };
    const editor = await opened(files, 'cat.h');
    await editor.type('cat.h', `\uFEFF${odd}${header('OLD_H')}`);
    const [fix] = await editor.actions('cat.h');
    const names = ['cat.h', 'latin.c', 'wide.c', 'marked.c'];
    expect(editor.preview(fix.edit)).toEqual(
      Object.fromEntries(names.map((name) => [name, editor.text(name).replaceAll('OLD_H', 'CAT_H')])),
    );
  });

  test('a name without a usual ending is searched for before a fix is offered', async () => {
    const editor = await opened({ ...BY_PATH, 'cat.h': header('CAT_H'), 'a.c': uses('KITTEN') }, 'cat.h');
    await editor.shows('cat.h');
    await editor.type('cat.h', header('KITTEN'));
    const [fix] = await editor.actions('cat.h');
    expect(editor.preview(fix.edit)).toEqual({ 'cat.h': header('CAT_H'), 'a.c': uses('CAT_H') });
  });

  test.each([
    ['that watches, but is late', undefined],
    ['that cannot watch', PLAIN],
  ])('a file that changed on disk is edited as it is now, for a client %s', async (_, capabilities) => {
    const files = { ...BY_PATH, 'cat.h': header('OLD_H'), 'a.c': uses('OLD_H') };
    const editor = await opened(files, 'cat.h', { capabilities });
    await editor.shows('cat.h', 'guard-name');
    put(editor.root, { 'a.c': uses('OLD_H', '// a new line\n') });
    const [fix] = await editor.actions('cat.h', BULB);
    expect(Object.keys(fix.edit)).toEqual([capabilities ? 'changes' : 'documentChanges']);
    expect(editor.preview(fix.edit)['a.c']).toBe(uses('CAT_H', '// a new line\n'));
  });

  test('a fix that is asked for knows of a file that the watching client kept quiet about', async () => {
    const editor = await opened({ ...BY_PATH, 'cat.h': header('OLD_H') }, 'cat.h');
    await editor.shows('cat.h', 'guard-name');
    put(editor.root, { 'new.c': uses('OLD_H') });
    const [fix] = await editor.actions('cat.h');
    expect(editor.preview(fix.edit)['new.c']).toBe(uses('CAT_H'));
  });

  test('a request that is cancelled says so, and the next is answered', async () => {
    const editor = await opened({ ...BY_PATH, 'cat.h': header('OLD_H') }, 'cat.h');
    const source = new CancellationTokenSource();
    source.cancel();
    await expect(editor.actions('cat.h', {}, undefined, source.token)).rejects.toMatchObject({
      code: LSPErrorCodes.RequestCancelled,
    });
    expect(titles(await editor.actions('cat.h'))).toContain('Rename to CAT_H');
  });

  test('they are announced only to a client that takes actions with edits', async () => {
    const providerFor = async (capabilities) =>
      (await startEditor(lay(), { capabilities })).answer.capabilities.codeActionProvider;
    expect(await providerFor(PLAIN)).toEqual({ codeActionKinds: ['quickfix', 'source.fixAll'] });
    expect(await providerFor({})).toBe(false);
  });

  test('a held fix says so with its reason, and is not preferred', async () => {
    const files = { ...BY_PATH, 'cat.h': header('OLD_H'), Makefile: 'CFLAGS = -DOLD_H\n' };
    const editor = await opened(files, 'cat.h');
    const actions = await editor.actions('cat.h');
    expect(titles(actions)).toEqual([
      expect.stringMatching(/^Unsafe: rename to CAT_H \(held: .*Makefile/),
      'Disable guard-name for this file',
    ]);
    expect(actions.map(({ isPreferred }) => isPreferred)).toEqual([false, false]);
    expect(editor.preview(actions[0].edit)).toEqual({ 'cat.h': header('CAT_H') });
  });

  test('an ignored file that appears, and that an include reaches, holds a fix', async () => {
    const files = {
      ...BY_PATH,
      '.gitignore': 'made.h',
      'cat.h': header('OLD_H'),
      'a.c': '#include "made.h"\n',
    };
    const editor = await opened(files, 'cat.h');
    expect((await editor.actions('cat.h'))[0].title).toBe('Rename to CAT_H');
    put(editor.root, { 'made.h': uses('OLD_H') });
    await editor.announce('made.h');
    expect((await editor.actions('cat.h', BULB))[0].title).toMatch(/^Unsafe: .*made\.h/);
  });

  test('a fix that is not possible is disabled, or left out for a client that cannot show that', async () => {
    const files = { ...BY_PATH, 'cat.h': header('OLD_H'), 'a.c': 'int CAT_H;\n' };
    const [first] = await (await opened(files, 'cat.h')).actions('cat.h');
    expect([first.disabled.reason, first.edit]).toEqual(['CAT_H already occurs in a.c', undefined]);
    const plain = await opened(files, 'cat.h', { capabilities: PLAIN });
    expect(titles(await plain.actions('cat.h'))).toEqual(['Disable guard-name for this file']);
  });

  test('only the lines that are asked about get actions', async () => {
    const editor = await opened({ ...BY_PATH, 'cat.h': `// cat\n${header('OLD_H')}` }, 'cat.h');
    const at = (line) => ({ start: { line, character: 0 }, end: { line, character: 0 } });
    expect(await editor.actions('cat.h', {}, at(0))).toEqual([]);
    expect(titles(await editor.actions('cat.h', QUICK, at(1)))).toContain('Rename to CAT_H');
  });

  test('the suppression comment goes below the licence, and silences the rule', async () => {
    const licence = '// SPDX-License-Identifier: MIT\r\n';
    const text = header('OLD_H').replaceAll('\n', '\r\n');
    const editor = await opened({ ...BY_PATH, 'cat.h': licence + text }, 'cat.h');
    const suppressed = editor.preview((await editor.actions('cat.h', QUICK)).at(-1).edit)['cat.h'];
    expect(suppressed).toBe(`${licence}/* guardlint-disable guard-name */\r\n\r\n${text}`);
    await editor.type('cat.h', suppressed);
    await editor.shows('cat.h');
  });

  test('no suppression is offered that would make identical copies differ', async () => {
    const editor = await opened({ 'src/cat.h': header('CAT_H'), 'out/cat.h': header('CAT_H') }, 'src/cat.h');
    await editor.shows('src/cat.h', 'shared-guard');
    expect(titles(await editor.actions('src/cat.h'))).not.toContainEqual(expect.stringMatching(/^Disable/));
  });
});

describe('source.fixAll', () => {
  test('is answered although another file changes meanwhile, as when all are saved', async () => {
    const editor = await opened({ ...BY_PATH, 'cat.h': header('OLD_H'), 'a.c': '' }, 'cat.h');
    await editor.open('a.c');
    const answer = editor.actions('cat.h', { only: ['source.fixAll'] });
    await editor.type('a.c', 'int a;\n');
    expect(editor.preview((await answer)[0].edit)).toEqual({ 'cat.h': header('CAT_H') });
  });

  test('gives what --fix gives, over several rounds', async () => {
    const text = '#ifndef OLD_H\n#define OLD_H\n#pragma once\nint é;\n#endif // guardlint-disable nothing\n';
    const editor = await opened({ ...BY_PATH, 'cat.h': text, 'dog.h': 'int dog;\n' }, 'cat.h');
    const actions = await editor.actions('cat.h', { only: ['source'], triggerKind: 2 });
    expect(actions.map(({ kind }) => kind)).toEqual(['source.fixAll']);
    const fixed = editor.preview(actions[0].edit);
    cli(editor.root, ['--fix', 'cat.h']);
    expect(read(editor.root, 'cat.h')).toContain('CAT_H');
    expect(fixed).toEqual({ 'cat.h': Buffer.from(read(editor.root, 'cat.h'), 'latin1').toString() });
  });

  test.each([
    ['a held fix', { Makefile: 'CFLAGS = -DOLD_H\n' }],
    ['a fix that edits another file', { 'a.c': uses('OLD_H') }],
  ])('leaves out %s', async (_, other) => {
    const editor = await opened({ ...BY_PATH, 'cat.h': header('OLD_H'), ...other }, 'cat.h');
    await editor.shows('cat.h', 'guard-name');
    expect(await editor.actions('cat.h', { only: ['source.fixAll'] })).toEqual([]);
  });
});

describe('an empty new header', () => {
  const ZOO = { 'zoo/a.h': guarded('ZOO_A_H_'), 'zoo/b.h': guarded('ZOO_B_H_') };

  test.each([
    ['the policy', BY_PATH, '', /^#ifndef ZOO_NEW_H\n#define ZOO_NEW_H\n+#endif.*\n$/],
    ['its neighbours', ZOO, '\n', /^#ifndef ZOO_NEW_H_\n#define ZOO_NEW_H_\n+#endif.*\n$/],
    ['neighbours with the pragma', { 'zoo/a.h': '#pragma once\nint a;\n' }, '', /^#pragma once\n$/],
    ['the policy, below a licence', BY_PATH, '// Copyright\n', /^\/\/ Copyright\n+#ifndef ZOO_NEW_H\n/],
  ])('is offered the protection of %s', async (_, files, text, expected) => {
    const editor = await startEditor(lay(files));
    await editor.open('zoo/new.h', text);
    await editor.shows('zoo/new.h');
    const [action, ...others] = await editor.actions('zoo/new.h');
    expect([action.isPreferred, others]).toEqual([true, []]);
    expect(editor.preview(action.edit)['zoo/new.h']).toMatch(expected);
  });

  test.each([
    ['a source', 'new.c', ''],
    ['a vendored header', 'vendor/new.h', ''],
    ['a header that needs none', 'new.h', '// guardlint-multi-include\n'],
  ])('%s is offered nothing', async (_, name, text) => {
    const editor = await startEditor(lay(ZOO));
    await editor.open(name, text);
    expect(await editor.actions(name)).toEqual([]);
  });
});
