// Code that was copied in, known by the licence and the holder in its own comments.
import { describe, expect, test } from 'vitest';
import { fix, lint } from '../../src/index.js';
import { BARE, including, named } from '../support/headers.js';
import { cli, guarded, lay, pairs, repository } from '../support/tree.js';

const notice = (holder, licence) => `/* Copyright (c) 2021 ${holder}\n * ${licence} */\n`;
const GPL = 'This is free software, under the GNU General\n * Public License.';
const MIT = 'SPDX-License-Identifier: MIT';
const OUR = notice('Harbour Works', GPL);
const THEIR = notice('Ada Quill', MIT);

const sources = (count, textOf) =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`src/s${at}.c`, textOf(at)]));
const PROJECT = { ...sources(8, () => OUR), ...named('src', 10, 'DOCK_*_H', OUR) };
const GIVEN = '/* This file is in the public domain. */\n';
const UNSIGNED = sources(8, () => `/* ${GPL} */\n`);
const findingsIn = async (files, options = {}) => pairs(await lint({ cwd: lay(files), ...options }));

describe('a header under another licence', () => {
  const withHeader = (text, more = {}) => ({ ...PROJECT, 'src/zip.h': text + BARE, ...more });

  test.each([
    ['an identifier', withHeader(THEIR)],
    ["the licence's wording", withHeader(notice('Ada Quill', 'Redistribution\n * and use in source form'))],
    ["the licence's name", withHeader(notice('Ada Quill', 'Under the Apache License, Version 2.0'))],
    ['a holder in SPDX form', withHeader(`// SPDX-FileCopyrightText: 2020 Ada Quill\n// ${MIT}\n`)],
    ['a holder below the years', withHeader(`/* Copyright (c) 1991, 1993\n *\tAda Quill\n * ${MIT} */\n`)],
    [
      'a holder below "by", in a box',
      withHeader(`/*  Copyright 1996-2018 by     */\n/*  Ada Quill.                 */\n// ${MIT}\n`),
    ],
    [
      'a holder below a sentence',
      withHeader(`/* THE Zip SOURCE CODE IS COPYRIGHT (C) 2002-2009  *\n * by Ada Quill\n * ${MIT} */\n`),
    ],
    [
      'the years and the holder below the sign',
      withHeader(`/* Copyright (C)\n *  2020 Ada Quill\n * ${MIT} */\n`),
    ],
    ['a holder of two letters', withHeader(notice('the Z9 project authors', MIT))],
    ['holders in a list', withHeader(`/* ${MIT}\n * Copyright:\n *   2020 Ada Quill */\n`)],
    ['a gift to the public', withHeader(GIVEN)],
    [
      'a release with a home, among unsigned sources',
      withHeader('/* zip - v2.1 - public domain - https://example.org */\n', UNSIGNED),
    ],
    [
      "a patch for the project's settings",
      withHeader(THEIR + including('config.h'), { 'src/config.h': OUR + guarded('CONFIG_H') }),
    ],
    ['only a licence file for the project', { ...withHeader(THEIR), ...sources(8, () => ''), COPYING: GPL }],
  ])('is bundled, with %s', async (_, files) => {
    const { findings, summary } = await lint({ cwd: lay(files) });
    expect([findings, summary.vendored]).toEqual([[], 1]);
  });

  test.each([
    ["has the project's holder", withHeader(notice('Harbour Works', MIT))],
    ["has the project's licence", withHeader(notice('Ada Quill', GPL))],
    ["has the project's licence too", withHeader(notice('Ada Quill', `${MIT} OR GPL-2.0`))],
    ['only speaks of a system', withHeader(notice('Ada Quill', 'Ported to BSD at MIT.'))],
    ['names no holder', withHeader(`// ${MIT}\n`)],
    ['is given away, where no source names a holder', withHeader(GIVEN, UNSIGNED)],
    [
      'is given away, like one that builds on the project',
      withHeader(GIVEN, { 'src/glue.h': GIVEN + guarded('GLUE_H', including('f0.h')) }),
    ],
    ['includes the project', withHeader(THEIR + including('f0.h'))],
    [
      "is by one who writes under the project's licence",
      withHeader(THEIR, { 'src/s0.c': notice('Ada Quill', GPL) }),
    ],
    [
      'is by one who builds on the project',
      withHeader(THEIR, { 'src/glue.h': THEIR + guarded('GLUE_H', including('f0.h')) }),
    ],
    [
      'has a licence that many sources have',
      withHeader(
        THEIR,
        sources(2, () => notice('Ben Marlin', MIT)),
      ),
    ],
    ['has a licence that the licence file grants', withHeader(THEIR, { LICENSE: 'MIT License' })],
    [
      'lies where every source has another author',
      withHeader(
        THEIR,
        sources(8, (at) => notice(`Author${'abcdefgh'[at]}`, GPL)),
      ),
    ],
    [
      'lies in a project that names no licence',
      withHeader(
        THEIR,
        sources(8, () => ''),
      ),
    ],
    [
      'lies in a project of a few sources',
      { ...named('src', 10, 'DOCK_*_H', OUR), 'src/a.c': OUR, 'src/zip.h': THEIR + BARE },
    ],
    [
      'is of a library whose tests alone have another',
      { ...sources(8, () => OUR), ...named('src', 4, 'ZIP_*_H', THEIR), 'src/zip.h': THEIR + BARE },
    ],
  ])('is checked when it %s', async (_, files) => {
    expect(await findingsIn(files)).toEqual(['missing-guard src/zip.h']);
  });

  test('keeps its guard under a policy, also with its notice below it', async () => {
    const cwd = lay({ ...PROJECT, 'src/zip.h': guarded('ZIP_H', `${THEIR}int zip;`) });
    const { changes } = await fix({ cwd, settings: { policy: 'pragma-once' } });
    expect(changes.map(({ path }) => path)).toEqual(Object.keys(named('src', 10, '')));
  });
  test('is named in the summary, with advice that works', async () => {
    const { leftOut } = await lint({ cwd: lay(withHeader(THEIR)) });
    expect(leftOut).toEqual([
      'Not checked, as bundled code: src/zip.h. To check it, set vendored: ["!src/zip.h"].',
    ]);
    const takenBack = withHeader(THEIR, { '.guardlintrc': 'vendored: ["!src/zip.h"]' });
    expect(await findingsIn(takenBack)).toEqual(['missing-guard src/zip.h']);
  });
  test("is named by itself when it is the one header beside the project's sources", async () => {
    const { leftOut } = await lint({
      cwd: lay({ ...PROJECT, 'tool/zip.h': THEIR + BARE, 'tool/main.c': OUR }),
    });
    expect(leftOut[0]).toContain('as bundled code: tool/zip.h.');
  });
  test('has its reason in the list', () => {
    expect(cli(repository(withHeader(THEIR)), ['list']).stdout).toMatch(
      /src\/zip\.h.*another licence and holder/,
    );
  });
  test('stays out when the folder that it shares with the project is named', async () => {
    expect(await findingsIn(withHeader(THEIR), { root: '.', paths: ['src'] })).toEqual([]);
  });
});

describe('a folder of such headers', () => {
  const files = { ...PROJECT, ...named('kit/zip', 30, 'ZIP_*_H', THEIR), 'kit/zip/bits.h': BARE };

  test('is bundled with its unsigned files, though it is most of the tree', async () => {
    const { findings, leftOut } = await lint({ cwd: lay(files) });
    expect([findings, leftOut[0]]).toEqual([[], expect.stringContaining('as bundled code: kit/zip.')]);
  });
  test.each(['kit/zip', 'deps/zip'])('is checked whole when it is named, as %s', async (folder) => {
    const library = {
      ...named(folder, 4, 'ZIP_*_H', THEIR),
      ...named(`${folder}/parts`, 4, 'PART_*_H', THEIR),
      [`${folder}/bits.h`]: BARE,
    };
    const { summary } = await lint({ cwd: lay({ ...PROJECT, ...library }), root: '.', paths: [folder] });
    expect(summary).toMatchObject({ headers: 9, vendored: 0 });
  });
  test('keeps its unsigned files checked when one of them builds on the project', async () => {
    expect(await findingsIn({ ...files, 'kit/zip/check.c': including('src/f0.h') })).toEqual([
      'missing-guard kit/zip/bits.h',
    ]);
  });
  test("keeps its unsigned files checked when one of the project's lies there", async () => {
    expect(await findingsIn({ ...files, 'kit/zip/port.c': OUR })).toEqual(['missing-guard kit/zip/bits.h']);
  });
});

test("a header whose guard has the project's prefix is its own, under any licence", async () => {
  const vendoredWith = async (guard) =>
    (await lint({ cwd: lay({ ...PROJECT, 'src/zip.h': THEIR + guarded(guard) }) })).summary.vendored;
  expect([await vendoredWith('DOCK_ZIP_H'), await vendoredWith('QUILL_ZIP_H')]).toEqual([0, 1]);
});
