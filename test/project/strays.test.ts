// A header that may be a copy is still checked, but gets no advice.
import { describe, expect, test } from 'vitest';
import { fix, lint } from '../../src/index.js';
import { BARE, copyright, including, many, named } from '../support/headers.js';
import { cli, guarded, lay, pairs } from '../support/tree.js';

const TERMS = '/* You may use and share this file on the terms of the harbour. */\n';
const OUR = copyright('Harbour Works') + TERMS;
const THEIR = copyright('Ada Quill') + TERMS;
const PROJECT = named('src', 20, 'DOCK_*_H', OUR);
const RESERVED = guarded('_ZIP_H');
const findingsIn = async (files, settings?) => pairs(await lint({ cwd: lay(files), settings }));
const withHeader = (text, more = {}) => ({ ...PROJECT, 'src/zip.h': text, ...more });

describe('a reserved name', () => {
  test.each([
    ['has a holder who signs little else', withHeader(THEIR + RESERVED)],
    ["lacks the project's banner", withHeader(RESERVED)],
    [
      'includes only settings, and headers like itself',
      withHeader(THEIR + guarded('_ZIP_H', including('config.h', 'bits.h')), {
        'src/config.h': OUR + guarded('CONFIG_H'),
        'src/bits.h': guarded('BITS_H'),
        'src/zip.c': THEIR + including('zip.h'),
      }),
    ],
  ])('is not reported in a header that %s', async (_, files) => {
    expect(await findingsIn(files)).toEqual([]);
  });

  test.each([
    ["is signed as the project's are", withHeader(OUR + RESERVED)],
    ['has the banner in other lines', withHeader(OUR.replace('share ', 'share\n * ') + RESERVED)],
    ['includes the project', withHeader(THEIR + guarded('_ZIP_H', including('f0.h')))],
    [
      'has a source that includes the project',
      withHeader(THEIR + RESERVED, { 'src/zip.c': THEIR + including('zip.h', 'f0.h') }),
    ],
    ['is by a regular author', withHeader(THEIR + RESERVED, named('lib', 3, 'LIB_*_H', THEIR))],
    ['is by the holder of the licence', withHeader(THEIR + RESERVED, { LICENSE: copyright('Ada Quill') })],
    [
      'is one of many by different authors',
      withHeader(
        THEIR + RESERVED,
        Object.fromEntries(
          [...'abcdefgh'].map((name) => [`${name}.c`, copyright(`Aaa${name} Bbb${name}`) + TERMS]),
        ),
      ),
    ],
    [
      'is one of many by different authors, in a library without sources',
      withHeader(
        THEIR + RESERVED,
        many(
          'kit',
          16,
          (stem) => copyright(`Aaa${'bcdefghijklmnopq'[stem.slice(1)]} Ltd`) + TERMS + guarded(`${stem}_H`),
        ),
      ),
    ],
    ['is as unsigned as the others', { ...named('src', 20, 'DOCK_*_H'), 'src/zip.h': RESERVED }],
    ['has only another guard', { ...named('src', 20, 'DOCK_YARD_GATE_*_H'), 'src/zip.h': RESERVED }],
    ['has too few to differ from', { ...named('src', 12, 'DOCK_*_H', OUR), 'src/zip.h': THEIR + RESERVED }],
  ])('is reported in a header that %s', async (_, files) => {
    expect(await findingsIn(files)).toEqual(['reserved-guard src/zip.h']);
  });

  test.each([[{ rules: { 'reserved-guard': 'warn' } }], [{ strict: true }]])(
    'is reported with %j',
    async (settings) => {
      expect(await findingsIn(withHeader(RESERVED), settings)).toEqual(['reserved-guard src/zip.h']);
    },
  );
});

test('a harmless lack of a guard is neither reported nor fixed, but a forgotten guard is', async () => {
  const cwd = lay(withHeader(`${THEIR}#define LEVEL 3\n`, { 'src/tar.h': THEIR + BARE }));
  expect(pairs(await lint({ cwd }))).toEqual(['missing-guard src/tar.h']);
  expect((await fix({ cwd })).changes.map(({ path }) => path)).toEqual(['src/tar.h']);
});

test('the summary names the header and the way back, and list says why', () => {
  const root = lay(withHeader(THEIR + RESERVED));
  expect(cli(root, []).stdout).toContain(
    'in what may be copies: 1 warning for src/zip.h. To see them, use --rule reserved-guard=warn.',
  );
  expect(cli(root, ['list']).stdout).toMatch(
    /zip\.h .* may be a copy: it has a holder who signs little else/,
  );
  const { headers } = JSON.parse(cli(root, ['list', '--format', 'json']).stdout);
  expect(headers.filter(({ spared }) => spared).map(({ path, exempt }) => [path, exempt])).toEqual([
    ['src/zip.h', null],
  ]);
});

test('a copy is not warned of for sharing its guard with another', async () => {
  const twins = (banner) => ({
    ...named('src', 30, 'DOCK_*_H', OUR),
    'arm/zip.h': banner + guarded('ZIP_H'),
    'avr/zip.h': banner + guarded('ZIP_H'),
  });
  expect(await findingsIn(twins(THEIR))).toEqual([]);
  expect(await findingsIn(twins(THEIR), { rules: { 'shared-guard': 'warn' } })).toHaveLength(2);
  expect(await findingsIn(twins(OUR))).toEqual(['shared-guard arm/zip.h', 'shared-guard avr/zip.h']);
});

describe('a folder of likely copies', () => {
  const kit = (credit, banner = '') => ({
    ...PROJECT,
    LICENSE: `${OUR}The code in ${credit} is on other terms.\n`,
    'src/stem/stem.h': banner + BARE,
  });
  test.each(['src/stem', 'src/stem/', 'src/stem/*', '"src/stem".'])(
    'is bundled when the licence file names %s',
    async (credit) => {
      const { findings, leftOut } = await lint({ cwd: lay(kit(credit)) });
      expect([findings, leftOut.join()]).toEqual([[], expect.stringContaining('bundled code: src/stem.')]);
    },
  );
  test.each([
    ['the licence file names another', kit('src/stems')],
    ['that is part of an address', kit('https://example.invalid/src/stem')],
    ['the project has taken it over', kit('src/stem', OUR)],
  ])('is checked when %s', async (_, files) => {
    expect(await findingsIn(files)).toEqual(['missing-guard src/stem/stem.h']);
  });
});
