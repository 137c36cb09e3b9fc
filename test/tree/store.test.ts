import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { withSession } from '../../src/run/session.js';
import { locate } from '../../src/run/workspace.js';
import { guarded, lay, put } from '../support/tree.js';

test('the index takes one changed file without reading the others', async () => {
  const cwd = lay({ 'a.h': guarded('A_H'), 'b.h': guarded('B_H') });
  await withSession(locate({ cwd }), { cwd }, [], ({ project: { store } }) => {
    const guardedByA = (each) => each.lookUp('guard', 'A_H').map(({ file }) => file.path);
    fs.rmSync(path.join(put(cwd, { 'b.h': guarded('A_H') }), 'a.h'));
    expect(guardedByA(store.changed([store.tree.files[1]]))).toEqual(['a.h', 'b.h']);
    expect(guardedByA(store)).toEqual(['a.h']);
  });
});
