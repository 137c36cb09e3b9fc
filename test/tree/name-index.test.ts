import { expect, test } from 'vitest';
import { includeKey } from '../../src/header/includes.js';
import { indexNames } from '../../src/tree/name-index.js';

test('finds the files that a search by their keys does', () => {
  const names = ['io.h', 'IO.H', 'io_.h', 'io\x7f.h', 'Äther.h', 'äther.h', '\u212Aey.h', 'key.h', '<io.h'];
  const paths = ['', 'a/', 'é/b/'].flatMap((folder) => names.map((name) => folder + name));
  const files = paths.map((path) => ({ path, kind: path.startsWith('a/') ? 'other' : 'header' }));
  const named = indexNames(files);
  for (const key of [...names.map(includeKey), 'absent.h'])
    expect(named(key)).toEqual(
      files.filter(({ path, kind }) => kind === 'header' && includeKey(path) === key),
    );
  expect(named('key.h')).toHaveLength(4);
});
