// `init` writes a file that a maintainer would commit as it is.
import { describe, expect, test } from 'vitest';
import { BARE, copyright, including, many, named } from '../support/headers.js';
import { cli, found, guarded, lay, put, read } from '../support/tree.js';

function init(files) {
  const root = lay(files);
  const { stdout } = cli(root, ['init']);
  const text = read(root, '.guardlintrc');
  return { root, stdout, text, keys: text.replace(/^#.*\n/gm, '') };
}

const MAIN = named('src', 30, 'DOCK_*_H');

describe('names', () => {
  test("keep the file name's case", () => {
    const stems = ['KIT_audio', 'KIT_video', 'KIT_timer', 'KIT_mouse'];
    const folders = ['include/KIT', 'src/video', 'src/time', 'src'];
    const { root, keys } = init(
      Object.fromEntries(stems.map((stem, n) => [`${folders[n]}/${stem}.h`, guarded(`${stem}_h_`)])),
    );
    expect(keys).toMatch(/pattern: "\{Name\}_(h|\{Ext\})_"/);
    expect(found(root)).toEqual([]);
  });
  test('may have a prefix and no ending', () => {
    const { root, keys } = init(many('src', 6, (stem) => guarded(`HEADER_${stem}`)));
    expect(keys).toMatch(/\{Name\}"\nprefix: "HEADER_"/);
    expect(found(root)).toEqual([]);
  });
  test('may have a prefix with no underscore', () => {
    const stems = ['Hull', 'Keel', 'MainMast', 'Oar'];
    const { root, keys } = init(
      Object.fromEntries(stems.map((stem) => [`src/${stem}.h`, guarded(`Dock${stem}_h`)])),
    );
    expect(keys).toContain('prefix: "Dock"');
    expect(found(root)).toEqual([]);
  });
  test('may have two underscores before the file alone', () => {
    const { root, keys } = init({
      ...named('boat', 4, 'BOAT__*_H'),
      ...named('boat/hull', 4, 'BOAT_HULL__*_H'),
    });
    expect(keys).toContain('pattern: "{DIR}__{NAME}_{EXT}"');
    expect(found(root)).toEqual([]);
  });
  test('have a prefix that some file names start with', () => {
    const { root, keys } = init({ ...MAIN, 'include/dock_keys.h': guarded('DOCK_KEYS_H') });
    expect(keys).toContain('prefix: "DOCK_"');
    expect(found(root)).toEqual([]);
  });
  test('have it as literal text where the project doubles it, but not for one slip', () => {
    const core = named('core', 20, 'DOCK_CORE_*_H');
    const { root, keys } = init({ ...core, ...named('dock_io', 6, 'DOCK_DOCK_IO_*_H') });
    expect(keys).toBe('policy: path\npattern: "DOCK_{PATH}"\n');
    expect(found(root)).toEqual([]);
    expect(init({ ...core, ...named('dock_io', 1, 'DOCK_DOCK_IO_*_H') }).keys).toContain('prefix: "DOCK_"');
  });
  test('get no preset that would only excuse slips', () => {
    const { keys } = init({
      ...named('include/dock', 8, 'DOCK_*_H'),
      'include/dock/odd.h': guarded('DOCK_ODD_H_'),
    });
    expect(keys).toMatch(/^policy: path/);
  });
  test('get no preset whose closing comment the project does not use', () => {
    const closing = (comment) =>
      many('src', 6, (stem) => {
        const guard = `SRC_${stem.toUpperCase()}_H_`;
        return guarded(guard).replace('#endif', `#endif${comment.replace('G', guard)}`);
      });
    expect(init(closing('  // G')).keys).toBe('preset: google\n');
    expect(init(closing(' /* G */')).keys).toMatch(/^policy: path/);
  });
});

describe('roots', () => {
  const spelled = { ...named('src', 12, 'DOCK_*_H'), ...named('src/net', 12, 'DOCK_NET_*_H') };
  const flat = (folder, count) =>
    Object.fromEntries(
      Array.from({ length: count }, (_, n) => [`${folder}/g${n}.h`, guarded(`DOCK_G${n}_H`)]),
    );

  test('are not listed where no guard spells a folder', () => {
    expect(init({ ...named('', 8, 'DOCK_*_H'), ...flat('test/unit', 2) }).keys).toBe(
      'policy: path\npattern: "{NAME}_{EXT}"\nprefix: "DOCK_"\n',
    );
  });
  test('excuse no few guards that leave out their folder', () => {
    const { root, keys } = init({ ...spelled, ...flat('src/disk', 2) });
    expect(keys).toContain('roots: ["src"]\n');
    expect(found(root)).toEqual(['guard-name src/disk/g0.h', 'guard-name src/disk/g1.h']);
  });
  test.each([
    ['a folder of many such guards', 'src/disk', 8],
    ['a folder that is an include root by its name', 'src/include', 2],
    ['a folder beside the others', 'test', 2],
  ])('take in %s', (_, folder, count) => {
    const { root, keys } = init({ ...spelled, ...flat(folder, count) });
    expect(keys).toContain(`roots: ["src", "${folder}"]`);
    expect(found(root)).toEqual([]);
  });
});

describe('overrides', () => {
  const app = { ...named('src/net', 12, 'DOCK_NET_*_H'), ...named('src/disk', 12, 'DOCK_DISK_*_H') };
  const pragmas = (folder, count) => many(folder, count, (stem) => `#pragma once\nint ${folder}_${stem};\n`);

  test("keep no small folder's former name, but another library's prefix", () => {
    expect(init({ ...app, ...named('src/parts', 5, 'DOCK_PIECES_*_H') }).keys).not.toContain('overrides');
    expect(init({ ...app, ...named('src/parts', 5, 'KIT_*_H') }).keys).toContain('"src/parts/**"');
  });
  test('leave the rest free where it is only a header or two', () => {
    const { keys } = init({
      ...named('api', 8, 'API_*_H'),
      ...named('test', 8, 'T_*_INCLUDED'),
      ...pragmas('box', 2),
      ...named('tool', 8, 'X_*_H_'),
    });
    expect(keys).toMatch(/^policy: any\n/);
  });
  test('leave no convention that would bind only half of the headers', () => {
    const wild = (count) => many('wild', count, (stem) => guarded(`SEEN${stem.slice(1)}_H`));
    expect(init({ ...named('src', 12, 'DOCK_*_H'), ...wild(12) }).keys).toBe('policy: any\n');
    expect(init({ ...named('src', 12, 'DOCK_*_H'), ...wild(11) }).keys).toMatch(
      /^policy: path\n[^]*"wild\/\*\*"/,
    );
  });
  test('do not repeat the main convention', () => {
    const { keys } = init({
      ...pragmas('demo', 11),
      'x.h': guarded('ODD_H'),
      'y.h': guarded('EVEN_H'),
      ...named('one/include', 5, '*_H'),
      ...Object.fromEntries(
        [...'abcdef'].map((stem) => [`${stem}/include/${stem}.h`, guarded(`${stem.toUpperCase()}_H`)]),
      ),
    });
    expect(keys.match(/files: .*/g)).toEqual(['files: ["demo/**"]']);
  });
});

describe('what has no say is not held to the convention', () => {
  test('bundled and generated code', () => {
    const { root, stdout, keys } = init({
      ...MAIN,
      ...named('external', 40, '_KIT_*'),
      'src/a.gen.h': guarded('YY_H'),
    });
    expect(stdout).toContain('30 of 30 protected headers conform');
    expect(keys).not.toContain('overrides');
    expect(cli(root, ['--diff'])).toMatchObject({ status: 0, stdout: '' });
  });

  const ours = named('src', 30, 'DOCK_*_H', copyright('Harbour Works'));
  test('a folder that it only proposes as vendored', () => {
    const { root, text } = init({
      ...ours,
      ...named('libs/zip', 3, 'ZIP_*_INCLUDED', copyright('Ada Quill')),
    });
    expect(text).toContain('# vendored: ["libs/zip"]');
    expect(found(root)).toEqual([]);
  });
  test('a header borrowed from elsewhere, unlike a slip of ours or a guest who conforms', () => {
    const { root, keys } = init({
      ...ours,
      'poll.h': copyright('Ada Quill') + guarded('QUILL_POLL'),
      'src/poll.h': copyright('Harbour Works') + guarded('POLL_H'),
      'src/guest.h': copyright('Bo Reed') + guarded('DOCK_GUEST_H'),
    });
    expect(keys).toContain('files: ["./poll.h"]\n    policy: any');
    expect(found(root)).toEqual(['guard-name src/poll.h']);
  });
  test('a header with another opening comment, unlike one with none', () => {
    const banner = `${copyright('Harbour Works')}/* You may use and share this file. */\n`;
    const { root, keys } = init({
      ...named('src', 30, 'DOCK_*_H', banner),
      'src/hash.h': `/* Taken from a book on hashing. */\n${guarded('BOOK_HASH')}`,
      'src/stats.h': guarded('SONG_STATS_H'),
    });
    expect(keys).toContain('files: ["src/hash.h"]\n    policy: any');
    expect(found(root)).toEqual(['guard-name src/stats.h']);
  });
  test('a large folder of few guards, unlike a small one', () => {
    const odd = Object.fromEntries(
      ['ONE', 'TWO', 'SIX', 'TEN'].map((name, n) => [`tests/t${n}.h`, guarded(`${name}_H`)]),
    );
    expect(init({ ...MAIN, ...odd, ...many('tests', 8, () => BARE) }).keys).toContain(
      '["tests/**"]\n    policy: any',
    );
    expect(init({ ...MAIN, ...odd }).keys).not.toContain('overrides');
  });
});

test('a slip in a small folder gets no override, and a convention does', () => {
  const slipped = init({ ...named('src', 30, 'SRC_*_H'), ...named('tools', 4, 'TOOLS_*_H_') });
  expect(slipped.keys).not.toContain('overrides');
  expect(found(slipped.root)).toHaveLength(4);
  expect(init({ ...named('src', 30, 'SRC_*_H'), ...named('tools', 4, 'KIT_*_INCLUDED') }).keys).toContain(
    'tools/**',
  );
});

test('working guards that become errors are counted, and the baseline lets them stay', () => {
  const { root, stdout } = init({ ...MAIN, 'src/a.h': guarded('ONE_H'), 'src/b.h': guarded('TWO_H') });
  expect(stdout).toMatch(/2 errors are for guards that work[^]*--update-baseline/);
  cli(root, ['--update-baseline']);
  expect(cli(root).status).toBe(0);
  expect(init({ ...MAIN, 'src/a.h': BARE }).stdout).not.toMatch(/guards? that works?/);
});

describe('unguarded headers that do no harm', () => {
  const parts = (count) => ({
    ...many('parts', count, () => BARE),
    'all.h': guarded('DOCK_ALL_H', including(...Object.keys(many('parts', count, () => '')))),
  });
  test('are counted when the policy makes errors of them', () => {
    expect(init({ ...MAIN, ...parts(5) }).stdout).toContain('5 errors are for unguarded headers');
    expect(init({ ...MAIN, 'src/a.h': BARE }).stdout).not.toContain('unguarded');
  });
  test('leave no convention when they outnumber the guards', () => {
    const { root, keys, stdout } = init({ ...named('src', 4, 'DOCK_*_H'), ...parts(12) });
    expect(stdout).toContain('Beside 5 protected headers, 12 go unguarded');
    expect(keys).toBe('policy: any\n');
    expect(cli(root).status).toBe(0);
  });
});

test('a folder that lags in a change of convention gets no override', () => {
  const withStrays = (count) => ({
    ...many('src', 120, (stem) =>
      Number(stem.slice(1)) < count ? guarded(`SRC_${stem}_H`) : `#pragma once\nint ${stem};\n`,
    ),
    ...named('tools', 6, 'TOOLS_*_H'),
  });
  expect(init(withStrays(25)).keys).toBe('policy: pragma-once\n');
  expect(init(withStrays(3)).keys).toContain('tools/**');
});

test('a convention for each of many folders is none', () => {
  const folders = (count) =>
    Object.assign(
      {},
      ...['AX', 'BY', 'CZ', 'DW', 'EV'].slice(0, count).map((word, n) => named(`p${n}`, 6, `${word}_*_H`)),
    );
  expect(init(folders(5)).keys).toBe('policy: any\n');
  expect(init(folders(3)).keys).toContain('overrides');
});

describe('hints', () => {
  const ours = named('src', 12, 'DOCK_*_H', copyright('Harbour Works'));
  const theirs = (folder, more = '') => named(folder, 4, 'ZIP_*_H', copyright('Ada Quill') + more);

  test.each([
    [
      "a contributor's folder with the project's prefix",
      { ...ours, ...named('src/bus', 4, 'DOCK_BUS_*_H', copyright('Ada Quill')) },
    ],
    [
      'a folder whose author signs other files too',
      { ...ours, ...theirs('libs/zip'), 'src/crew.h': copyright('Ada Quill') + guarded('DOCK_CREW_H') },
    ],
    ['a folder at the top', { ...ours, ...theirs('Firmware') }],
    ['most of the tree', { ...ours, ...named('core/src', 20, 'ZIP_*_H', copyright('Ada Quill')) }],
    ['a folder that includes the project', { ...ours, ...theirs('libs/zip', including('src/f0.h')) }],
    [
      'a folder whose sources do',
      { ...ours, ...theirs('libs/zip'), 'libs/zip/zip.c': including('src/f0.h') },
    ],
    ['headers that are kept apart from their sources', { ...ours, ...theirs('app/include') }],
    [
      'copies in two unlike places',
      { ...ours, 'include/io.h': guarded('IO_H'), 'tools/x/io.h': guarded('IO_H') },
    ],
  ])('are not given for %s', (_, files) => {
    expect(init(files).text).not.toMatch(/vendored|alternatives/);
  });
  test('are not given for a folder that is named after the project', () => {
    const hintsFor = (folder) => {
      const files = Object.entries({ ...ours, ...theirs(folder) });
      const root = lay(Object.fromEntries(files.map(([path, text]) => [`dock/${path}`, text])));
      return cli(`${root}/dock`, ['init']).stdout;
    };
    expect(hintsFor('libs/libdockclient')).not.toContain('vendored');
    expect(hintsFor('libs/libzipclient')).toContain('vendored');
  });
  test('need no override for a folder that conforms', () => {
    const paths = (folder, count, holder) =>
      many(
        folder,
        count,
        (stem) => copyright(holder) + guarded(`${folder}/${stem}_H`.toUpperCase().replaceAll('/', '_')),
      );
    const { text } = init({ ...paths('src', 12, 'Harbour Works'), ...paths('libs/zip', 4, 'Ada Quill') });
    expect(text).toContain('# vendored: ["libs/zip"]');
    expect(text).not.toContain('overrides');
  });
  test('make alternatives of no folders of which most share nothing', () => {
    const copies = { 'mods/a/io.h': guarded('IO_H'), 'mods/b/io.h': guarded('IO_H') };
    const others = Object.fromEntries([...'cde'].map((mod) => [`mods/${mod}/m.h`, guarded(`${mod}_m_h`)]));
    expect(init(copies).text).toContain('# alternatives: ["mods/*"]');
    expect(init({ ...copies, ...others }).text).not.toContain('alternatives');
  });
  test('name the level at which stand-ins part, and end their warnings', () => {
    const boards = ['a/boards/one', 'a/boards/two', 'b/boards/one', 'b/boards/six'];
    const { root, text } = init(
      Object.fromEntries(boards.map((board) => [`bsp/${board}/pins.h`, guarded('PINS_H')])),
    );
    expect(text).toContain('# alternatives: ["bsp/*/boards/*"]');
    expect(found(put(root, { '.guardlintrc': text.replace('# alternatives', 'alternatives') }))).toEqual([]);
  });
});

test("a header is left free whose name under the convention is another header's", () => {
  const { root, keys } = init({
    ...MAIN,
    'src/old/f0.h': guarded('DOCK_OLD_F0_H', 'int old;'),
    'src/new/g.h': guarded('DOCK_G_H'),
    'src/more/h.h': guarded('DOCK_H_H'),
  });
  expect(keys).toContain('files: ["src/old/f0.h"]');
  expect(found(root)).toEqual([]);
});

test('a small folder at the top is a root where no guard spells such a folder', () => {
  const parts = Object.assign(
    {},
    ...[...'abcdefghij'].map((part) => named(`src/${part}`, 25, `${part.toUpperCase()}_*_H`)),
  );
  const { root, keys } = init({ ...parts, 'perf/clock.h': guarded('CLOCK_H') });
  expect(keys).toContain('roots: ["perf", "src"]');
  expect(found(root)).toEqual([]);
});
