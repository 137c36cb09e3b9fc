// Other people's code that outnumbers the project's own, as a chip maker's kit does in firmware.
import { describe, expect, test } from 'vitest';
import { fix, lint } from '../../src/index.js';
import { BARE, including, named } from '../support/headers.js';
import { cli, guarded, lay, repository } from '../support/tree.js';

const notice = (holder, terms) => `/* Copyright (c) 2021 ${holder}\n * ${terms} */\n`;
const MIT = 'Permission is hereby granted, free of charge';
const GPL = 'GNU GENERAL PUBLIC LICENSE\nVersion 3, 29 June 2007\n';
const SUPPLIED = notice('Quill Semiconductor', 'SPDX-License-Identifier: BSD-3-Clause');
const OWN_TERMS = notice('Quill Semiconductor', 'This software is provided AS-IS.');

const sources = (folder, count, text = '') =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [`${folder}/s${at}.c`, text]));
const kit = (folder, text) => ({
  ...sources(`${folder}/src`, 20, text),
  ...named(`${folder}/api`, 20, 'HAL_*_H', text),
  [`${folder}/api/bare.h`]: text + BARE,
});
const PROGRAM = {
  LICENSE: `Copyright (c) 2020 Harbour Works\n\n${MIT}\n`,
  ...sources('app', 8),
  ...named('app', 5, '*_H'),
  'app/own.h': BARE,
};
const reported = async (files, options = {}) =>
  (await lint({ cwd: lay(files), ...options })).findings.map(({ path }) => path);
const BOTH = ['app/own.h', 'chip/api/bare.h'];

describe("a supplier's kit", () => {
  test.each([
    ['a standard licence', SUPPLIED],
    ["its maker's own terms", OWN_TERMS],
    ["an include of the project's settings", SUPPLIED + including('hal_conf.h')],
  ])('is bundled, with %s', async (_, text) => {
    const settings = { 'app/hal_conf.h': guarded('HAL_CONF_H') };
    expect(await reported({ ...PROGRAM, ...settings, ...kit('chip', text) })).toEqual(['app/own.h']);
  });

  test.each([
    ["has the project's licence", kit('chip', notice('Quill Semiconductor', MIT))],
    ["has the project's holder", kit('chip', notice('Harbour Works', 'Provided AS IS.'))],
    ['states no terms', kit('chip', notice('Quill Semiconductor', 'All rights reserved.'))],
    ['names no holder', kit('chip', '// SPDX-License-Identifier: BSD-3-Clause\n')],
    ['includes the program', kit('chip', SUPPLIED + including('../../app/f0.h'))],
    [
      "is by those who write the program under the project's licence",
      { ...kit('chip', SUPPLIED), ...sources('app', 8, notice('Quill Semiconductor', MIT)) },
    ],
    ['lies in a project with terms of its own', { ...kit('chip', SUPPLIED), LICENSE: 'Provided AS IS.' }],
  ])('is checked when it %s', async (_, files) => {
    expect(await reported({ ...PROGRAM, ...files })).toEqual(BOTH);
  });

  test('is the project itself when the rest is only its tests', async () => {
    const tests = { LICENSE: PROGRAM.LICENSE, ...sources('tests', 8), ...named('tests', 5, '*_H') };
    expect(await reported({ ...tests, ...kit('chip', SUPPLIED) })).toEqual(['chip/api/bare.h']);
  });

  test("is not a folder of the project's headers that an IDE signed", async () => {
    const files = { ...PROGRAM, ...kit('chip', SUPPLIED), ...named('Inc', 3, 'BOARD_*_H', SUPPLIED) };
    expect(await reported({ ...files, 'Inc/pins.h': SUPPLIED + BARE })).toEqual(['Inc/pins.h', 'app/own.h']);
  });

  test('does not take along a program in the same folder', async () => {
    const files = { ...PROGRAM, ...kit('board/chip', SUPPLIED), 'board/main/loop.h': BARE };
    expect(await reported(files)).toEqual(['app/own.h', 'board/main/loop.h']);
  });

  test('is not edited, is named with the reason, and is checked when asked for', async () => {
    const files = { ...PROGRAM, ...kit('chip', SUPPLIED) };
    const cwd = lay(files);
    expect((await cli(cwd, ['list'])).stdout).toMatch(/bare\.h.*supplier's kit/);
    expect((await fix({ cwd })).changes.map(({ path }) => path)).toEqual(['app/own.h']);
    expect(await reported(files, { cwd: repository(files), paths: ['chip'] })).toEqual(['chip/api/bare.h']);
  });

  test('is bundled in a project that lives in one folder, with a copy of its licence', async () => {
    const program = { ...sources('app', 8), ...named('app', 5, '*_H'), 'app/own.h': BARE };
    const inner = Object.entries({ ...program, ...kit('chip', SUPPLIED), 'licence.txt': GPL });
    const files = Object.fromEntries(inner.map(([path, text]) => [`radio/${path}`, text]));
    expect(await reported({ ...files, LICENSE: GPL })).toEqual(['radio/app/own.h']);
  });

  test("with a licence file that names nobody is bundled, though its maker signs a file of the project's", async () => {
    const files = {
      ...PROGRAM,
      ...named('app', 30, '*_H'),
      'app/s0.c': notice('Quill Semiconductor', MIT),
      'chip/LICENSE.txt': 'The terms of the BSD-3-Clause license apply.\n',
      'chip/api/bare.h': OWN_TERMS + BARE,
    };
    expect(await reported(files)).toEqual(['app/own.h']);
    expect(await reported({ ...files, LICENSE: GPL })).toEqual(BOTH);
  });
});

test('a program that nobody signed is checked beside a library that outnumbers it', async () => {
  const files = {
    LICENSE: GPL,
    ...sources('firmware/app', 8),
    ...named('firmware/app', 10, '*_H'),
    'firmware/app/own.h': BARE,
    ...named('firmware/chip', 30, 'HAL_*_H', SUPPLIED),
    'firmware/chip/bare.h': SUPPLIED + BARE,
  };
  expect(await reported(files)).toEqual(['firmware/app/own.h']);
});

describe('the largest folder, with the only licence file', () => {
  const OURS = notice('Harbour Works', 'SPDX-License-Identifier: GPL-3.0');
  const FILES = {
    ...kit('firmware', OURS),
    'firmware/COPYING': GPL,
    ...sources('loader', 8, SUPPLIED),
    ...named('loader', 3, 'BOOT_*_H', SUPPLIED),
  };
  const USER = including('../firmware/api/f0.h');

  test('is the project, whatever licence a small program beside it has', async () => {
    expect(await reported(FILES)).toEqual(['firmware/api/bare.h']);
    expect(await reported({ ...FILES, 'tests/a.c': USER })).toEqual(['firmware/api/bare.h']);
  });
  test('is a library when that program includes it, unless it is a program too', async () => {
    const used = { ...FILES, 'loader/s0.c': SUPPLIED + USER };
    expect(await reported(used)).toEqual([]);
    expect(await reported({ ...used, 'firmware/main.c': OURS })).toEqual(['firmware/api/bare.h']);
  });
});
