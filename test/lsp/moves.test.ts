import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { cli, guarded, lay, put, snapshot } from '../support/tree.js';
import { startEditor } from './editor.js';

const BY_PATH = { '.guardlintrc': 'policy: path\n' };
const uses = (macro) => `#ifdef ${macro}\nint has;\n#endif\n`;
const header = (macro) => guarded(macro, 'int cat;');
const main = (macro) => `#include "zoo/cat.h"\n#include <zoo/deep/dog.h>\n${uses(macro)}`;
const FILES = {
  ...BY_PATH,
  'zoo/cat.h': header('ZOO_CAT_H'),
  'zoo/deep/dog.h': guarded('ZOO_DEEP_DOG_H', uses('ZOO_CAT_H')),
  'zoo/own.h': guarded('ITS_OWN_H'),
  'zoo/bare.h': 'int bare;\n',
  'other.h': guarded('WRONG_H'),
  'main.c': main('ZOO_CAT_H'),
};

test("a header's guard follows, with its uses, at the old addresses", async () => {
  const editor = await startEditor(lay(FILES));
  expect(editor.answer.capabilities.workspace.fileOperations.willRename.filters).toHaveLength(1);
  expect(editor.preview(await editor.willRename(['zoo/cat.h', 'wild/lion.h']))).toEqual({
    'zoo/cat.h': header('WILD_LION_H'),
    'zoo/deep/dog.h': guarded('ZOO_DEEP_DOG_H', uses('WILD_LION_H')),
    'main.c': main('WILD_LION_H'),
  });
  expect(snapshot(editor.root)).toEqual(FILES);
});

test('of a folder, only the guards that followed the policy do, in their unsaved text', async () => {
  const editor = await startEditor(lay(FILES));
  await editor.open('zoo/cat.h', `// unsaved\n${header('ZOO_CAT_H')}`);
  expect(editor.preview(await editor.willRename(['zoo', 'park']))).toEqual({
    'zoo/cat.h': `// unsaved\n${header('PARK_CAT_H')}`,
    'zoo/deep/dog.h': guarded('PARK_DEEP_DOG_H', uses('PARK_CAT_H')),
    'main.c': main('PARK_CAT_H'),
  });
  // The client may yet call the move off.
  await editor.type('zoo/cat.h', header('ZOO_CAT_H'));
  await editor.shows('zoo/cat.h');
});

test('once the move is made, the server and a run find nothing', async () => {
  const root = lay({ ...BY_PATH, 'zoo/cat.h': header('ZOO_CAT_H'), 'main.c': '#include "zoo/cat.h"\n' });
  const editor = await startEditor(root);
  await editor.open('zoo/cat.h');
  put(root, editor.preview(await editor.willRename(['zoo', 'park'])));
  fs.renameSync(path.join(root, 'zoo'), path.join(root, 'park'));
  put(root, { 'main.c': '#include "park/cat.h"\n' });
  await editor.announce('main.c');
  await editor.close('zoo/cat.h');
  await editor.notify('workspace/didRenameFiles', {
    files: [{ oldUri: editor.uri('zoo'), newUri: editor.uri('park') }],
  });
  await editor.open('park/cat.h');
  await editor.shows('park/cat.h');
  expect(cli(root, []).status).toBe(0);
  expect(editor.preview(await editor.willRename(['park', 'zoo']))).toEqual({
    'park/cat.h': header('ZOO_CAT_H'),
  });
});

test('a guard can take a name that another move frees', async () => {
  const editor = await startEditor(
    lay({ ...BY_PATH, 'a.h': header('A_H'), 'b.h': guarded('B_H', 'int b;') }),
  );
  expect(editor.preview(await editor.willRename(['b.h', 'c.h'], ['a.h', 'b.h']))).toEqual({
    'a.h': header('B_H'),
    'b.h': guarded('C_H', 'int b;'),
  });
});

test('the new name is that of the configuration at the new place', async () => {
  const editor = await startEditor(lay({ ...FILES, 'wild/.guardlintrc': 'policy: path\nprefix: FREE_\n' }));
  const edited = editor.preview(await editor.willRename(['zoo/cat.h', 'wild/cat.h']));
  expect(edited['zoo/cat.h']).toBe(header('FREE_CAT_H'));
});

test.each([
  ['a build file has the name', { Makefile: 'CFLAGS = -DZOO_CAT_H\n' }, 'Makefile'],
  ['a script reads the header', { 'cut.sh': 'sed 1,2d zoo/cat.h > out.h\n' }, 'cut.sh'],
  ['the new name is taken', { 'a.c': 'int ZOO_LION_H;\n' }, 'a.c'],
])('a rename is held when %s, and a message says why', async (_, files, cause) => {
  const editor = await startEditor(lay({ ...FILES, ...files }));
  expect(await editor.willRename(['zoo/cat.h', 'zoo/lion.h'])).toBeNull();
  expect(editor.messages).toEqual([expect.stringMatching(`zoo/cat.h keeps its guard: .*${cause}`)]);
});

test.each([
  ['no policy derives it', { '.guardlintrc': 'policy: any\n' }, 'park'],
  ['no policy derives it at the new place', { 'park/.guardlintrc': 'policy: any\n' }, 'park/zoo'],
  ['the rule is off', { '.guardlintrc': 'policy: path\nrules: { guard-name: off }\n' }, 'park'],
  ['its configuration moves along', { 'zoo/.guardlintrc': 'policy: path\nprefix: ZOO_\n' }, 'park'],
  ['it becomes vendored', {}, 'vendor/zoo'],
  ['it becomes bundled code', {}, 'deps/zoo'],
  ['it becomes ignored', { '.gitignore': 'attic\n' }, 'attic/zoo'],
  ['it leaves the project', {}, '../zoo'],
])('a guard stays when %s', async (_, files, target) => {
  const editor = await startEditor(lay({ ...FILES, ...files }));
  expect([await editor.willRename(['zoo', target]), editor.messages]).toEqual([null, []]);
});

test('a guard stays when a comment silences the rule', async () => {
  const text = `// guardlint-disable guard-name\n${header('CAT_H')}`;
  const editor = await startEditor(lay({ ...BY_PATH, 'cat.h': text }));
  expect([await editor.willRename(['cat.h', 'lion.h']), editor.messages]).toEqual([null, []]);
});
