// A new guard looks as if the project's maintainer had written it.
import { describe, expect, test } from 'vitest';
import { fix } from '../../src/index.js';
import { BARE, copyright, many, named } from '../support/headers.js';
import { scenario } from '../support/scenario.js';
import { guarded, lay, read } from '../support/tree.js';

async function fixed(files, text = BARE, path = 'src/oar.h') {
  const cwd = lay({ ...files, [path]: text });
  await fix({ cwd });
  return read(cwd, path);
}
const nameGiven = async (files, path?) => /#ifndef (\w+)/.exec(await fixed(files, BARE, path))?.[1];
const habit = (layOut) =>
  many('src', 4, (stem) => layOut(`DOCK_${stem.toUpperCase()}_H`, `int ${stem};\n`, stem));
const LICENCE = copyright('Harbour Works');

describe('the name', () => {
  scenario('of a copy differs from the original by more than an underscore', {
    files: {
      ...named('src', 6, '*_H'),
      'src/disk/version.h': guarded('VERSION_H_', 'int disk;'),
      'src/net/version.h': guarded('VERSION_H_', 'int net;'),
    },
    finds: ['duplicate-guard src/disk/version.h', 'duplicate-guard src/net/version.h'],
    after: {
      'src/net/version.h': /^#ifndef NET_VERSION_H\n/,
    },
  });
  test('follows the project, and not one odd neighbour', async () => {
    const files = { ...named('lib', 6, 'DOCK_*_H_'), 'src/odd.h': guarded('KIT_INCLUDE_ODD_H') };
    expect(await nameGiven(files)).toBe('DOCK_OAR_H_');
  });
  test.each([
    ['*_DOT_H', 'OAR_DOT_H'],
    ['*_HEADER_FILE', 'OAR_HEADER_FILE'],
  ])('ends as %s does', async (template, name) => {
    expect(await nameGiven(named('src', 4, template))).toBe(name);
  });
  test('has a joined ending where the others do', async () => {
    expect(await nameGiven(many('src', 4, (stem) => guarded(`${stem}H`)))).toBe('oarH');
  });
  test('has two underscores after each folder where the others do', async () => {
    const files = {
      ...named('include/dock', 4, 'DOCK__*_H_'),
      ...named('include/dock/boat/detail', 6, 'DOCK__BOAT__DETAIL__*_H_'),
    };
    expect(await nameGiven(files, 'include/dock/boat/oar.h')).toBe('DOCK__BOAT__OAR_H_');
    expect(await nameGiven(files, 'include/dock/yard/oar.h')).toBe('DOCK__YARD__OAR_H_');
  });
  test('has two underscores before the file alone where the others do', async () => {
    const files = {
      ...named('src/boat', 4, 'DOCK_BOAT__*_H'),
      ...named('src/boat/hull', 4, 'DOCK_BOAT_HULL__*_H'),
    };
    expect(await nameGiven(files, 'src/yard/shed/oar.h')).toBe('DOCK_YARD_SHED__OAR_H');
  });
  test("has a prefix with no underscore where a capital marks the file's name", async () => {
    const glued = (...stems) =>
      Object.fromEntries(stems.map((stem) => [`src/${stem}.h`, guarded(`Dock${stem}_h_`)]));
    expect(await nameGiven(glued('Hull', 'Keel', 'MainMast'), 'src/Oar.h')).toBe('DockOar_h_');
    expect(await nameGiven(glued('hull', 'keel', 'mast'))).toBe('SRC_OAR_H');
  });
  test('spells no folder in which its header does not lie', async () => {
    const files = {
      ...named('lib', 9, '*_H'),
      ...named('src/yard/shed', 4, 'KIT_YARD_SHED_*_H'),
      'src/yard/tools/moved.h': guarded('KIT_YARD_SHED_MOVED_H'),
    };
    expect(await nameGiven(files, 'src/yard/shed/oar.h')).toBe('KIT_YARD_SHED_OAR_H');
    expect(await nameGiven(files, 'src/yard/oar.h')).toBe('KIT_YARD_OAR_H');
  });
  test('follows a folder that has a habit of its own', async () => {
    expect(await nameGiven({ ...named('lib', 9, 'DOCK_*_H_'), ...named('src', 3, 'KIT_*_H') })).toBe(
      'KIT_OAR_H',
    );
  });
  test('goes without an ending only where the whole project does', async () => {
    expect(await nameGiven({ ...named('lib', 9, 'DOCK_*_H'), ...named('src', 3, 'KIT_*_') })).toBe(
      'KIT_OAR_H',
    );
    expect(await nameGiven({ ...named('lib', 9, 'DOCK_*_'), ...named('src', 3, 'KIT_*_') })).toBe('KIT_OAR_');
  });
  test('keeps an ending where the only other guard has none', async () => {
    expect(await nameGiven({ 'src/keel.h': guarded('KEEL') })).toMatch(/OAR_H$/);
  });
  test('doubles the prefix where its neighbours do', async () => {
    expect(await nameGiven(named('src', 4, 'SRC_SRC_*_H'))).toBe('SRC_SRC_OAR_H');
  });
  test('does not follow bundled code', async () => {
    expect(await nameGiven({ ...named('lib', 3, 'DOCK_*_H'), ...named('deps', 20, 'KIT_*_H') })).toBe(
      'DOCK_OAR_H',
    );
  });
  test('takes no prefix from a far corner of a project that has no habit', async () => {
    const odd = many('misc', 9, (stem) => guarded(`MISC${stem[1]}_SEEN_H`));
    expect(await nameGiven({ ...odd, ...named('client/sound', 3, 'CL_SOUND_*_H') })).toMatch(
      /^(SRC_)?OAR_H$/,
    );
  });
  test("takes no prefix that is another folder's name, though most headers lie there", async () => {
    const files = { ...named('src', 4, 'DOCK_*_H'), ...named('src/crane/parts', 30, 'CRANE_*_H') };
    expect(await nameGiven(files, 'tools/oar.h')).not.toMatch('CRANE');
    expect(await nameGiven(files, 'src/crane/arm/oar.h')).toMatch(/^CRANE_/);
    expect(await nameGiven({ ...files, ...named('src', 4, 'CRANE_*_TOP_H') }, 'tools/oar.h')).toMatch(
      /^CRANE_/,
    );
  });
  test.each(['include/dock', 'src/dock', 'dock'])("takes the project's name from %s", async (folder) => {
    const files = { ...named(`${folder}/parts`, 30, 'DOCK_*_H'), ...named('test', 4, 'CHECK_*_H') };
    expect(await nameGiven(files, 'tools/oar.h')).toMatch(/^DOCK_/);
  });
  test('takes the prefix of a project whose names are otherwise free', async () => {
    const free = many('src', 9, (stem) =>
      guarded(stem < 'f2' ? `DOCK_${stem.toUpperCase()}_H` : `DOCK_PART${stem[1]}_H`),
    );
    expect(await nameGiven(free)).toBe('DOCK_OAR_H');
  });
  test('starts as those beside it do, though no one form explains them', async () => {
    const around = (count) => ({
      ...named('lib', 9, '*_H'),
      ...many('src', 5, (stem) => guarded(`${stem < `f${count}` ? 'DOCK_YARD' : stem}_PART${stem[1]}X_H`)),
    });
    expect([await nameGiven(around(4)), await nameGiven(around(3))]).toEqual(['DOCK_YARD_OAR_H', 'OAR_H']);
  });
  test('takes all of a prefix from neighbours that have no ending', async () => {
    expect(await nameGiven({ ...named('lib', 9, 'DOCK_*_H'), ...named('src', 3, 'KIT_YARD_*') })).toBe(
      'KIT_YARD_OAR_H',
    );
  });
  test('is reserved only where that is the style', async () => {
    expect(await nameGiven(named('src', 4, '__*_H__'))).toBe('__OAR_H__');
    expect(await nameGiven(named('src', 2, '__*_H__'))).toBe('OAR_H');
  });
});

test("two neighbours confirm the project's pragma against a corner's guards", async () => {
  const pragmas = (folder, count) => many(folder, count, (stem) => `#pragma once\nint ${stem}_${count};\n`);
  const files = { ...pragmas('src', 12), ...named('tools/kit', 6, 'KIT_*_H') };
  expect(await fixed({ ...files, ...pragmas('tools/own', 2) }, BARE, 'tools/own/oar.h')).toMatch(
    /^#pragma once/,
  );
  expect(await fixed(files, BARE, 'tools/own/oar.h')).toMatch(/^#ifndef/);
});

scenario("a reserved name is replaced by one with the project's prefix", {
  files: { ...named('src', 6, 'DOCK_*_H'), 'src/oar.h': guarded('__OAR_H__') },
  unsafe: true,
  finds: ['reserved-guard src/oar.h'],
  after: { 'src/oar.h': /^#ifndef DOCK_OAR_H\n/ },
});

describe('a prefix', () => {
  const settings = { policy: 'path', prefix: 'HEADER_DOCK_' };
  scenario('does not stutter', {
    files: { 'dock_crane.h': BARE, 'docker.h': BARE },
    settings,
    finds: ['missing-guard dock_crane.h', 'missing-guard docker.h'],
    after: { 'dock_crane.h': /ifndef HEADER_DOCK_CRANE_H\n/, 'docker.h': /ifndef HEADER_DOCK_DOCKER_H\n/ },
  });
  scenario('passes when doubled', {
    files: { 'dock_crane.h': guarded('HEADER_DOCK_DOCK_CRANE_H') },
    settings,
    finds: [],
  });
  scenario("is doubled where the short name is another header's", {
    files: { 'dock_crane.h': BARE, 'crane.h': guarded('HEADER_DOCK_CRANE_H') },
    settings,
    finds: ['missing-guard dock_crane.h'],
    after: { 'dock_crane.h': /ifndef HEADER_DOCK_DOCK_CRANE_H\n/ },
  });
});

describe('the first lines', () => {
  const openedBy = (form) => habit((guard, body) => `${form.replaceAll('G', guard)}${body}#endif\n`);

  test.each([
    '#ifndef G\n#define G 1\n',
    '#ifndef G\n#define\tG\n',
    '#if !defined(G)\n# define G\n',
    '#pragma once\n#ifndef G\n#define G\n',
    '#ifndef G\n#define G\n#pragma once\n',
  ])('follow the habit %j', async (form) => {
    expect(await fixed(openedBy(form))).toBe(`${form.replaceAll('G', 'DOCK_OAR_H')}\n${BARE}\n#endif\n`);
  });
  test('go without the pragma where that could do harm', async () => {
    const files = {
      ...openedBy('#pragma once\n#ifndef G\n#define G\n'),
      'light.frag': '#include "src/oar.h"\n',
    };
    expect(await fixed(files)).toMatch(/^#ifndef DOCK_OAR_H\n#define DOCK_OAR_H\n\n/);
  });
});

describe('the closing comment', () => {
  test.each([
    ['  // G', '#endif  // DOCK_OAR_H'],
    [' /* !G */', '#endif /* !DOCK_OAR_H */'],
    [' /* F */', '#endif /* oar.h */'],
    ['  // guard', '#endif  // guard'],
    [' // !defined(G)', '#endif // !defined(DOCK_OAR_H)'],
    [' /* end of include guard: G */', '#endif /* end of include guard: DOCK_OAR_H */'],
    [' /* G included */', '#endif /* DOCK_OAR_H included */'],
    ['', '#endif'],
  ])('follows the habit "%s"', async (form, last) => {
    const files = habit((guard, body, stem) =>
      guarded(guard, body).replace(
        '#endif',
        `#endif${form.replace(/[GF]/, (field) => (field === 'G' ? guard : `${stem}.h`))}`,
      ),
    );
    expect((await fixed(files)).split('\n').at(-2)).toBe(last);
  });
  test('is the commonest one where leaving it out is only as common', async () => {
    const files = many('src', 6, (stem) =>
      guarded(`${stem}_H`).replace(
        '#endif',
        { f0: '#endif // f0_H', f1: '#endif // f1_H', f2: '#endif /* f2_H */' }[stem] ?? '#endif',
      ),
    );
    expect(await fixed(files)).toMatch(/#endif \/\/ \w+\n$/);
  });
  test('is no line comment in what may be C89 or assembly', async () => {
    const withLine = (folder) =>
      many(folder, 4, (stem) => guarded(`${stem}_H`).replace('#endif', `#endif // ${stem}_H`));
    const formWith = async (files) => /#endif (..)/.exec(await fixed(files))?.[1];
    const user = '#include "src/oar.h"\n';
    expect(await formWith({ ...withLine('cpp'), 'main.c': user })).toBe('/*');
    expect(await formWith({ ...withLine('src'), 'link.S': user })).toBe('/*');
    expect(await formWith({ ...withLine('src'), 'main.c': user })).toBe('//');
    expect(await formWith({ ...withLine('cpp'), 'main.c': `${user}// Rows.\n` })).toBe('//');
    expect(await formWith({ ...withLine('cpp'), 'main.cpp': user })).toBe('//');
  });
  test('is not dropped for one header that has none', async () => {
    expect(await fixed(named('src', 1, 'DOCK_*_H'))).toMatch(/#endif \/\* \w+ \*\/\n$/);
  });
});

describe('the place', () => {
  const OPENING = '#ifndef DOCK_OAR_H\n#define DOCK_OAR_H\n\n';
  const below = habit((guard, body) => `${LICENCE}\n${guarded(guard, body)}`);
  const above = habit((guard, body) => guarded(guard, `\n${LICENCE}${body}`));

  test('is below the licence, or above it where the project has it there', async () => {
    expect(await fixed(below, `${LICENCE}\n${BARE}`)).toBe(`${LICENCE}\n${OPENING}${BARE}\n#endif\n`);
    expect(await fixed(above, `${LICENCE}\n${BARE}`)).toBe(`${OPENING}${LICENCE}\n${BARE}\n#endif\n`);
  });
  test('touches the licence below it where the others do', async () => {
    const touching = habit((guard, body) => guarded(guard, LICENCE + body));
    expect(await fixed(touching, `${LICENCE}\n${BARE}`)).toContain(`#define DOCK_OAR_H\n${LICENCE}`);
  });
  test.each([
    ['a declaration', `/** One stroke. */\n${BARE}`],
    ['a function about files', '/** Parses one header file. */\nvoid parse(void);\n'],
    ['a function below a blank line', '/** @param n strokes */\n\nvoid row(int n);\n'],
    [
      'a declaration, where every comment is set off',
      `/* One stroke. */\n\n${BARE}\n/* Many. */\n\nvoid row(void);\n`,
    ],
    ['the includes that it heads', `/*****\n * INCLUDES\n *****/\n\n#include <stddef.h>\n${BARE}`],
    ['the group that it opens', `/** @{ */\n\n${BARE}\n/** @} */\n`],
    ['a directive', `// Older compilers\n// need this.\n#define OAR_INLINE static\n${BARE}`],
    [
      'the macros that it heads, where every heading is set off',
      '//=====\n// Stroke rates\n//=====\n\n#define SLOW 1\n\n// Lengths\n\n#define LONG 3\n',
    ],
  ])('parts no comment from %s', async (_, body) => {
    expect(await fixed(below, `${LICENCE}\n${body}`)).toContain(OPENING + body);
  });
  test('is below a title', async () => {
    expect(await fixed(below, `/* oar header file */\n${BARE}`)).toMatch(/^\/\* oar header file/);
  });
  test.each(['// NOLINTNEXTLINE(naming)', '/// One stroke.'])(
    'leaves %s at its line, though the licence touches it',
    async (comment) => {
      const body = `${comment}\n${BARE}`;
      expect(await fixed(below, `// Copyright 2021 Harbour Works\n${body}`)).toContain(OPENING + body);
    },
  );
  test.each([
    '// Qt includes\n#include <QTimer>\n',
    '// for size_t\n#include <stddef.h>\n',
    '/* rope */\n#include <rope/knot.h>\n',
  ])('is above the label in %j', async (top) => {
    expect(await fixed(below, top + BARE)).toContain(OPENING + top);
  });
  test.each(['// Oars and rowlocks\n', '/* oar.h */\n'])('is below the title %j', async (title) => {
    expect(await fixed(below, `${title}#include <oar/base.h>\n${BARE}`)).toContain(`${title}\n${OPENING}`);
  });
  test('is below a description of the file that is set off', async () => {
    const opening = `${LICENCE}\n/* All about oars. */\n\n`;
    expect(await fixed(below, opening + BARE)).toContain(opening + OPENING);
  });
  test('leaves a mode line first, whatever the habit', async () => {
    expect(await fixed(above, `/* -*- mode: c -*- */\n${BARE}`)).toMatch(
      /^\/\* -\*- mode: c -\*- \*\/\n+#ifndef/,
    );
  });
  test('leaves mode lines last, but no other comment', async () => {
    const modes = '/* Editor settings: */\n/* vim: set ts=4: */\n';
    expect(await fixed(below, `${BARE}\n${modes}`)).toBe(`${OPENING}${BARE}\n#endif\n\n${modes}`);
    expect(await fixed(below, `${BARE}\n/* More to come. */\n`)).toMatch(/come\. \*\/\n\n#endif\n$/);
  });
});

describe('a comment that other headers have too', () => {
  const guardAround = (above, below) =>
    habit((guard, body) => `${above}#ifndef ${guard}\n#define ${guard}\n\n${below}${body}\n#endif\n`);

  test('stays above the guard, though it touches the code', async () => {
    const banner = `${LICENCE}/* Ask the harbour for a copy. */\n`;
    expect(await fixed(guardAround(banner, ''), banner + BARE)).toMatch(`${banner}#ifndef DOCK_OAR_H\n`);
    expect(await fixed(guardAround(banner, ''), `${banner}/* An oar. */\n${BARE}`)).toMatch(
      `${banner}#ifndef DOCK_OAR_H\n#define DOCK_OAR_H\n\n/* An oar. */\n`,
    );
  });
  test.each([
    '/* What every part of the dock needs first. */\n\n',
    '////////\n// What every part of the dock needs first\n////////\n\n',
  ])('stays below the guard, though a blank line follows %j', async (heading) => {
    const text = `${LICENCE}\n${heading}#include <stddef.h>\n${BARE}`;
    expect(await fixed(guardAround(`${LICENCE}\n`, heading), text)).toMatch(
      `#define DOCK_OAR_H\n\n${heading}`,
    );
    expect(await fixed(guardAround(`${LICENCE}\n`, ''), text)).toMatch(`${heading}#ifndef DOCK_OAR_H`);
  });
});
