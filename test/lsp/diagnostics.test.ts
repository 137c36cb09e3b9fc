import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { cli, ENV, guarded, lay, put, repository } from '../support/tree.js';
import { eventually, startEditor } from './editor.js';

const ZOO = { 'cat.h': guarded('CAT_H'), 'dog.h': guarded('DOG_H') };
const PASTED = guarded('CAT_H', 'int dog;');
const range = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });

describe('edits', () => {
  test('a pasted guard shows in both headers, and goes when it is undone', async () => {
    const editor = await startEditor(lay(ZOO));
    await editor.open('cat.h');
    await editor.open('dog.h');
    await editor.shows('dog.h');
    await editor.type('dog.h', PASTED);
    const [diagnostic] = await editor.shows('dog.h', 'duplicate-guard');
    expect(diagnostic).toMatchObject({
      source: 'guardlint',
      severity: 1,
      range: range(0, 8, 13),
      message: expect.stringContaining('CAT_H also guards cat.h'),
      relatedInformation: [{ location: { uri: editor.uri('cat.h'), range: range(0, 0, 0) } }],
    });
    await editor.shows('cat.h', 'duplicate-guard');
    await editor.type('dog.h', ZOO['dog.h']);
    await editor.shows('dog.h');
    await editor.shows('cat.h');
  });

  test('closing a document drops its unsaved text and its diagnostics', async () => {
    const editor = await startEditor(lay(ZOO));
    await editor.open('cat.h');
    await editor.open('dog.h', PASTED);
    await editor.shows('cat.h', 'duplicate-guard');
    await editor.close('dog.h');
    await editor.shows('cat.h');
    await editor.shows('dog.h');
  });

  test('a header that was never saved counts until it is closed', async () => {
    const editor = await startEditor(lay(ZOO));
    await editor.open('cat.h');
    await editor.shows('cat.h');
    await editor.open('new/bird.h', PASTED);
    await editor.shows('cat.h', 'duplicate-guard');
    await editor.close('new/bird.h');
    await editor.shows('cat.h');
  });

  test('a change to a range is applied', async () => {
    const editor = await startEditor(lay(ZOO));
    await editor.open('dog.h');
    editor.documents.get(editor.uri('dog.h')).version = 2;
    await editor.notify('textDocument/didChange', {
      textDocument: { uri: editor.uri('dog.h'), version: 2 },
      contentChanges: [{ range: range(1, 8, 11), text: 'DGO' }],
    });
    const [{ message }] = await editor.shows('dog.h', 'broken-guard');
    expect(message).toContain('defines DGO_H');
  });

  test('a finding that needs a search of all files waits for it, and comes only if it is true', async () => {
    const user = (macro) => `#ifndef ${macro}\n#include "cat.h"\n#endif\n`;
    const editor = await startEditor(lay({ ...ZOO, 'main.c': '', Makefile: 'CFLAGS = -DCAT_INCLUDE\n' }));
    await editor.open('main.c');
    await editor.shows('main.c');
    await editor.type('main.c', user('OLD_CAT_H') + user('CAT_INCLUDE') + user('CAT_INCLUDE_'));
    const diagnostics = await editor.shows('main.c', 'external-guard', 'external-guard');
    expect(diagnostics.map(({ range }) => range.start.line)).toEqual([0, 6]);
  });

  test.each([
    ['letters outside the basic plane', '/* é😀 */ #ifndef CAT_H\n#define CAT_H\nint d;\n#endif\n', 0, 18],
    ['a byte order mark that the client sends', `\uFEFF${PASTED}`, 0, 9],
    ['CRLF', `\uFEFF// é\r\n\r\n${PASTED.replaceAll('\n', '\r\n')}`, 2, 8],
    ['a lone CR', `//\r${PASTED}`, 1, 8],
  ])('columns are right with %s', async (_, text, line, character) => {
    const editor = await startEditor(lay(ZOO));
    await editor.open('dog.h', text);
    const [diagnostic] = await editor.shows('dog.h', 'duplicate-guard');
    expect(diagnostic.range).toEqual(range(line, character, character + 5));
  });

  test('memory does not grow over a thousand edits', async () => {
    const others = Array.from({ length: 100 }, (_, n) => [`h${n}.h`, guarded(`H${n}_H`)]);
    const editor = await startEditor(lay({ ...ZOO, ...Object.fromEntries(others) }));
    const body = 'int dog;\n'.repeat(1000);
    const edit = async (from, to) => {
      for (let n = from; n < to; n++) {
        await editor.type('dog.h', guarded(n % 2 ? 'CAT_H' : `DOG_${n}`, body));
        await editor.shows('dog.h', ...(n % 2 ? ['duplicate-guard'] : []));
      }
      return editor.heldBytes();
    };
    await editor.open('dog.h');
    const before = await edit(0, 200);
    // Keeping each text would take 9 MB.
    expect((await edit(200, 1200)) - before).toBeLessThan(1.5e6);
  });
});

describe('the disk', () => {
  test('files that change, come and go are followed when the client tells of them', async () => {
    const root = repository(ZOO);
    const editor = await startEditor(root);
    await editor.open('cat.h');
    await editor.shows('cat.h');
    expect(editor.registrations.map(({ method }) => method)).toEqual(['workspace/didChangeWatchedFiles']);
    const steps = [
      ['dog.h', () => put(root, { 'dog.h': PASTED }), ['duplicate-guard']],
      ['dog.h', () => fs.rmSync(path.join(root, 'dog.h')), []],
      ['pets', () => put(root, { 'pets/bird.h': PASTED }), ['duplicate-guard']],
      ['.gitignore', () => put(root, { '.gitignore': 'pets\n' }), []],
      ['.gitignore', () => put(root, { '.gitignore': '' }), ['duplicate-guard']],
      ['pets', () => fs.rmSync(path.join(root, 'pets'), { recursive: true }), []],
      ['fish.h', () => put(root, { 'fish.h': PASTED }), ['duplicate-guard']],
    ];
    for (const [name, change, rules] of steps) {
      change();
      await editor.announce(name);
      await editor.shows('cat.h', ...rules);
    }
  });

  test.each([
    ['cannot watch', {}],
    ['keeps quiet', undefined],
  ])('with a client that %s, they are followed on a save and on an open', async (_, capabilities) => {
    const root = lay({ ...ZOO, 'main.c': '' });
    const editor = await startEditor(root, { capabilities });
    await editor.open('cat.h');
    await editor.shows('cat.h');
    put(root, { 'dog.h': PASTED });
    await editor.save('cat.h');
    await editor.shows('cat.h', 'duplicate-guard');
    put(root, { '.guardlintrc': 'ignore: [dog.h]\n' });
    await editor.open('main.c');
    await editor.shows('cat.h');
    expect(editor.registrations).toHaveLength(capabilities ? 0 : 1);
  });

  test('with a client that cannot watch, they are followed when typing pauses', async () => {
    const root = lay({ 'zoo/cat.h': ZOO['cat.h'] });
    const editor = await startEditor(root, { capabilities: {} });
    await editor.open('zoo/cat.h');
    await editor.shows('zoo/cat.h');
    put(root, { '.guardlintrc': 'policy: path\n' });
    await editor.type('zoo/cat.h', `${ZOO['cat.h']}// typed\n`);
    await editor.shows('zoo/cat.h', 'guard-name');
  });

  test('a look at the disk that typing breaks off is made later', async () => {
    const folders = Array.from({ length: 2000 }, (_, n) => [`d${n}/a.c`, '']);
    const root = lay({ ...ZOO, ...Object.fromEntries(folders) });
    const editor = await startEditor(root);
    await editor.open('cat.h');
    await editor.shows('cat.h');
    put(root, { 'dog.h': PASTED });
    await editor.save('cat.h');
    for (let n = 0; n < 30; n++) {
      await editor.type('cat.h', `${ZOO['cat.h']}// ${n}\n`);
      await setTimeout(10);
    }
    await editor.shows('cat.h', 'duplicate-guard');
    expect(editor.messages).toEqual([]);
  });

  test('a changed configuration and baseline are followed', async () => {
    const root = lay({ 'zoo/cat.h': guarded('CAT_H') });
    const editor = await startEditor(root);
    await editor.open('zoo/cat.h');
    await editor.shows('zoo/cat.h');
    put(root, { '.guardlintrc': 'policy: path\n' });
    await editor.announce('.guardlintrc');
    await editor.shows('zoo/cat.h', 'guard-name');
    cli(root, ['--update-baseline']);
    await editor.announce('.guardlint-baseline.json');
    await editor.shows('zoo/cat.h');
    put(root, { '.guardlint-baseline.json': '<<<<<<<' });
    await editor.announce('.guardlint-baseline.json');
    await editor.shows('zoo/cat.h', 'guard-name');
    expect(editor.messages).toEqual([expect.stringContaining('not valid JSON')]);
  });

  test("a large project's index is not written to the cache, and a run's cache hides no unsaved text", async () => {
    const root = lay(
      Object.fromEntries(Array.from({ length: 1000 }, (_, n) => [`h${n}.h`, guarded(`H${n}_H`)])),
    );
    const env = { ...ENV, XDG_CACHE_HOME: path.join(root, '../cache') };
    const paste = async () => {
      const editor = await startEditor(root, { env });
      await editor.open('h1.h', guarded('H2_H', 'int other;'));
      await editor.shows('h1.h', 'duplicate-guard');
    };
    await paste();
    expect(fs.existsSync(env.XDG_CACHE_HOME)).toBe(false);
    // Files that were written a moment ago are not cached.
    await eventually(() => {
      cli(root, [], { env });
      expect(fs.existsSync(env.XDG_CACHE_HOME)).toBe(true);
    });
    await paste();
  });
});

describe('projects', () => {
  test('an editor and a run agree', async () => {
    const files = {
      '.guardlintrc': 'policy: path\n',
      'a.h': 'int a;\n',
      'b.h': '#ifndef B_H\n#define BB_H\nint b;\n#endif\n',
      'c.c': '#pragma once\n',
      'lib/.guardlintrc': 'policy: pragma-once\n',
      'lib/d.h': guarded('E_H', 'int d;'),
      'e.h': guarded('E_H'),
      'vendor/f.h': 'int f;\n',
    };
    const root = repository(files);
    const { findings } = JSON.parse(cli(root, ['--format', 'json']).stdout);
    expect(findings.length).toBeGreaterThan(4);
    const editor = await startEditor(root);
    for (const name of Object.keys(files).reverse()) await editor.open(name);
    for (const name of Object.keys(files)) {
      const own = findings.filter((finding) => finding.path === name);
      const shown = await editor.shows(name, ...own.map(({ rule }) => rule));
      own.forEach(({ message }, index) => expect(shown[index].message).toContain(message));
    }
  });

  test('workspace folders are separate projects, and may change', async () => {
    const root = lay({ 'one/x/cat.h': ZOO['cat.h'], 'one/y/dog.h': PASTED, 'two/cat.h': PASTED });
    const editor = await startEditor(root, { folders: ['one/x', 'two'] });
    await editor.open('one/x/cat.h');
    await editor.open('two/cat.h');
    await editor.shows('one/x/cat.h');
    await editor.notify('workspace/didChangeWorkspaceFolders', {
      event: {
        added: [{ name: '', uri: editor.uri('one') }],
        removed: [{ name: '', uri: editor.uri('one/x') }],
      },
    });
    await editor.shows('one/x/cat.h', 'duplicate-guard');
    await editor.shows('two/cat.h');
  });

  test('a lone file is checked with its repository, or else its folder', async () => {
    const inGit = repository({ 'a/cat.h': ZOO['cat.h'], 'b/dog.h': PASTED });
    const root = lay({ 'cat.h': ZOO['cat.h'], 'sub/dog.h': PASTED });
    const editor = await startEditor(root, { folders: null });
    for (const name of ['cat.h', path.join(inGit, 'a/cat.h')]) {
      await editor.open(name);
      await editor.shows(name, 'duplicate-guard');
    }
  });

  test.each([
    ['no workspace', null],
    ['that as the workspace', ['']],
  ])('a file in the home folder, with %s, does not have all below it read', async (_, folders) => {
    const root = lay({ 'cat.h': ZOO['cat.h'], 'dog.h': PASTED, 'a/bird.h': PASTED, 'a/.guardlintrc': '[' });
    const editor = await startEditor(root, { folders, env: { HOME: root, USERPROFILE: root } });
    await editor.open('cat.h');
    const [{ relatedInformation }] = await editor.shows('cat.h', 'duplicate-guard');
    expect(relatedInformation.map(({ location }) => location.uri)).toEqual([editor.uri('dog.h')]);
    expect(editor.messages).toEqual([]);
  });

  test("a folder that is opened through a link keeps the editor's spelling", async () => {
    const root = lay({ 'real é/cat.h': ZOO['cat.h'], 'real é/dog.h': PASTED, 'link #1': { link: 'real é' } });
    const editor = await startEditor(root, { folders: ['link #1'] });
    await editor.open('link #1/dog.h');
    const [{ relatedInformation }] = await editor.shows('link #1/dog.h', 'duplicate-guard');
    expect(relatedInformation[0].location.uri).toBe(editor.uri('link #1/cat.h'));
  });

  test('a document that is no file is passed over', async () => {
    const editor = await startEditor(lay(ZOO));
    const textDocument = { uri: 'untitled:Untitled-1', languageId: 'c', version: 1, text: PASTED };
    await editor.notify('textDocument/didOpen', { textDocument });
    await editor.open('cat.h');
    await editor.shows('cat.h');
    expect([[...editor.published.keys()], editor.messages]).toEqual([[editor.uri('cat.h')], []]);
  });
});
