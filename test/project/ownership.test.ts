// Whose code a header is: bundled, generated, or not C at all.
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { fix, lint } from '../../src/index.js';
import { BARE, copyright, including, many, named } from '../support/headers.js';
import { scenario } from '../support/scenario.js';
import { found, guarded, lay, pairs, repository, snapshot } from '../support/tree.js';

const OURS = {
  LICENSE: copyright('Harbour Works'),
  ...named('src', 6, 'DOCK_*_H', copyright('Harbour Works')),
};
const findingsIn = async (files, options = {}) => pairs(await lint({ cwd: lay(files), ...options }));

describe("the project's licence", () => {
  const withKit = (top) => ({
    ...top,
    ...named('src', 6, 'DOCK_*_H'),
    'kit/LICENSE': copyright('Rope Makers'),
    'kit/kit.h': BARE,
  });

  test.each(['copyright.txt', 'Copyright', 'Copying.md'])('may be called %s', async (name) => {
    expect(await findingsIn(withKit({ [name]: copyright('Harbour Works') }))).toEqual([]);
  });
  test('is no script of a like name', async () => {
    const script = { 'copyright_check.py': copyright('Harbour Works') };
    expect(await findingsIn(withKit(script))).toEqual(['missing-guard kit/kit.h']);
  });
  test('is the file of the usual name, where there are both', async () => {
    const top = { 'Copyright.txt': copyright('Harbour Works'), LICENSE: copyright('Rope Makers') };
    expect(await findingsIn(withKit(top))).toEqual(['missing-guard kit/kit.h']);
  });
});

describe('a customary folder', () => {
  test.each([
    'deps',
    'lib/External',
    'extern',
    '_deps',
    'subprojects',
    '3rd_party',
    'vendors',
    'dep',
    'lib/Third Party',
    'ext-libs',
    'tpls',
    'external_libraries',
    'ThirdPartyLibs',
    'mac/Gfx.framework',
  ])('%s is left out', async (folder) => {
    const { findings, summary } = await lint({ cwd: lay({ ...OURS, [`${folder}/kit/kit.h`]: BARE }) });
    expect([findings, summary.vendored]).toEqual([[], 1]);
  });
  test.each(['depth', 'framework', 'externalize', 'external_api', 'libraries', 'lib', 'ext', 'contrib'])(
    '%s is not one',
    async (folder) => {
      expect(await findingsIn({ ...OURS, [`${folder}/kit.h`]: BARE })).toEqual([
        `missing-guard ${folder}/kit.h`,
      ]);
    },
  );
  test("is left out as a framework, though its includes of itself fit the library's other copy", async () => {
    const files = {
      ...OURS,
      'win/Gfx/types.h': guarded('GFX_TYPES_H'),
      'mac/Gfx.framework/Headers/draw.h': `#include <Gfx/types.h>\n${BARE}`,
    };
    expect(await findingsIn(files)).toEqual([]);
  });
  test('is ours when its headers build on the project', async () => {
    const files = { ...OURS, 'external/bridge.h': including('src/f0.h') + BARE };
    expect(await findingsIn(files)).toEqual(['missing-guard external/bridge.h']);
  });

  const files = { ...OURS, 'deps/kit/kit.h': BARE, 'extern/box.h': BARE };
  test('is taken back by an exception, which leaves the others out', async () => {
    expect(await findingsIn({ ...files, '.guardlintrc': 'vendored: ["!deps"]' })).toEqual([
      'missing-guard deps/kit/kit.h',
    ]);
  });
  test('is taken back by an empty list', async () => {
    expect(await findingsIn({ ...files, '.guardlintrc': 'vendored: []' })).toHaveLength(2);
  });
  test('is checked when it is named, or the run starts inside it', () => {
    const root = repository(files);
    expect(found(root, 'deps')).toEqual(['missing-guard deps/kit/kit.h']);
    expect(found(path.join(root, 'deps/kit'))).toEqual(['missing-guard deps/kit/kit.h']);
  });
  test('stays out when a hook names one of its files', () => {
    expect(found(repository(files), 'deps/kit/kit.h')).toEqual([]);
  });
  test('is not edited, even by unsafe fixes under a policy', async () => {
    const cwd = lay({ ...files, 'deps/kit/old.h': guarded('_OLD_H') });
    const before = snapshot(path.join(cwd, 'deps'));
    expect((await fix({ cwd, unsafe: true, settings: { policy: 'path' } })).changes).toHaveLength(6);
    expect(snapshot(path.join(cwd, 'deps'))).toEqual(before);
  });
  scenario('still collides with ours, and ours is the one to rename', {
    files: { 'deps/ring.h': guarded('RING_H', 'int ring;'), 'bell.h': guarded('RING_H', 'int bell;') },
    finds: ['duplicate-guard bell.h'],
    after: { 'bell.h': /#ifndef BELL_H/ },
  });
});

const gnu = (version, kind = '') =>
  `   GNU ${kind}GENERAL PUBLIC LICENSE\n   Version ${version}\nunder any copyright treaty that applies\n`;

describe('a folder with a licence', () => {
  const under = (licence, banner = '') => ({
    ...OURS,
    'src/zip/COPYING': licence,
    'src/zip/zip.h': banner + BARE,
  });
  const REPORTED = ['missing-guard src/zip/zip.h'];

  test.each([
    ['of another holder', under(copyright('Ada Quill')), []],
    [
      'that names nobody, over headers of another holder',
      under('Apache License', copyright('Ada Quill')),
      [],
    ],
    ['whose holder comes first', under('Ada Quill (ada@example.org) Copyright 2010-2020\n'), []],
    ['whose holder comes first, and is ours', under('Harbour Works Copyright 2010\n'), REPORTED],
    ['from GNU, which the project does not use', under(gnu(3)), []],
    ['from GNU, in another version', { ...under(gnu(3)), LICENSE: gnu(2) }, []],
    [
      "from GNU, beside the project's lesser one",
      { ...under(gnu(2)), LICENSE: gnu('2.1', 'LESSER ') },
      REPORTED,
    ],
    [
      "from GNU as the project's is, over headers of another holder",
      { ...under(gnu(3), copyright('Ada Quill')), LICENSE: gnu(3) },
      [],
    ],
    ['of the same holder', under(copyright('Harbour Works Ltd')), REPORTED],
    ['that names nobody, as do its headers', under('Apache License'), REPORTED],
    ['that only speaks of copyright', under('is protected by copyright and neighbouring rights'), REPORTED],
  ])('%s', async (_, files, expected) => {
    expect(await findingsIn(files)).toEqual(expected);
  });
  test("is ours when it is named after the project's holder", async () => {
    const files = { ...OURS, 'HarbourKit/LICENSE': copyright('Ada Quill'), 'HarbourKit/kit.h': BARE };
    expect(await findingsIn(files)).toEqual(['missing-guard HarbourKit/kit.h']);
  });
  test('counts when the file is named after the library, but not at the top', async () => {
    const files = { ...OURS, 'src/zip/LICENSE.zipper': copyright('Ada Quill'), 'src/zip/zip.h': BARE };
    expect(await findingsIn(files)).toEqual([]);
    expect(await findingsIn({ ...files, 'COPYING.zipper': copyright('Ada Quill') })).toEqual([]);
  });
  test.each(['src/card/LICENSE.card-sdk', 'LICENSE.card-sdk'])(
    'is of the folders that %s is named after',
    async (name) => {
      const files = {
        ...OURS,
        [name]: copyright('Ada Quill'),
        'src/card/card.h': BARE,
        'src/card/mac/card-sdk/api.h': BARE,
      };
      expect(await findingsIn(files)).toEqual(['missing-guard src/card/card.h']);
    },
  );
  test('stays bundled when one include of the project was put into each of its many headers', async () => {
    const library = (count, textOf) => ({
      ...OURS,
      ...named('lib', 12, 'LIB_*_H'),
      ...many('src/zip', count, (stem) => guarded(`ZIP_${stem}_H`, textOf(stem))),
      'src/zip/LICENSE': copyright('Ada Quill'),
      'src/zip/zip.h': BARE,
      'src/main.c': including('zip/zip.h'),
    });
    const same = () => including('../f0.h');
    expect(await findingsIn(library(9, same))).toEqual([]);
    expect(await findingsIn(library(8, same))).toEqual(REPORTED);
    expect(await findingsIn(library(9, (stem) => including(`lib/${stem}.h`)))).toEqual(REPORTED);
  });
  test('that names nobody is ours when the authors of its headers sign other parts too', async () => {
    const files = {
      ...OURS,
      'src/zip/COPYING': 'See the licences above.\n',
      'src/zip/zip.h': copyright('Ada Quill') + BARE,
    };
    expect(await findingsIn(files)).toEqual([]);
    expect(await findingsIn({ ...files, 'src/main.c': copyright('Ada Quill') })).toEqual(REPORTED);
  });
  test('a copyright line alone is not enough', async () => {
    expect(await findingsIn({ ...OURS, 'src/zip/zip.h': copyright('Ada Quill') + BARE })).toEqual(REPORTED);
  });
  test('is the project when it holds most of the tree', async () => {
    const files = { ...under(copyright('Ada Quill')), ...named('src/zip', 8, 'ZIP_*_H') };
    expect(await findingsIn(files)).toEqual(REPORTED);
  });
});

describe('a package with a licence of its own', () => {
  const sources = (count) =>
    Object.fromEntries(Array.from({ length: count }, (_, at) => [`probe/p${at}.c`, including('src/f0.h')]));
  const files = { ...OURS, 'probe/LICENSE': copyright('Ada Quill'), 'probe/probe.h': BARE };

  test('is ours when its sources use the project, and the project does not use it', async () => {
    expect(await findingsIn({ ...files, ...sources(3) })).toEqual(['missing-guard probe/probe.h']);
  });
  test.each([
    ['the project includes it', { ...sources(3), 'src/main.c': including('probe/probe.h') }],
    ['only two files use the project', sources(2)],
    [
      'few of many files do',
      {
        ...sources(3),
        ...named('probe/parts', 4, 'PART_*_H'),
        ...Object.fromEntries([...'abcde'].map((name) => [`probe/${name}.c`, ''])),
      },
    ],
  ])('is bundled when %s', async (_, variant) => {
    expect(await findingsIn({ ...files, ...variant })).toEqual([]);
  });
});

describe('a library without its licence', () => {
  const theirs = copyright('Ada Quill');
  const around = {
    ...OURS,
    ...named('src/more', 6, 'MORE_*_H', copyright('Harbour Works')),
    'src/main.c': including('zip/zip.h'),
  };
  const files = { ...around, ...named('src/zip', 3, 'ZIP_*_H', theirs), 'src/zip/zip.h': theirs + BARE };

  test('is bundled when others sign it and it includes nothing of the project', async () => {
    const { findings, summary } = await lint({ cwd: lay(files) });
    expect([findings, summary.vendored]).toEqual([[], 4]);
  });
  test.each([
    ['src', ['missing-guard src/zip.h']],
    ['zip', []],
  ])("is the project's own only where it is the top src: %s", async (folder, wanted) => {
    const tree = {
      LICENSE: OURS.LICENSE,
      ...named('tools', 12, 'DOCK_*_H', copyright('Harbour Works')),
      'tools/main.c': including(`../${folder}/zip.h`),
      ...named(folder, 3, 'ZIP_*_H', theirs),
      [`${folder}/zip.h`]: theirs + BARE,
    };
    expect(await findingsIn(tree)).toEqual(wanted);
  });
  test.each([
    ['zip-1.5', []],
    ['zip', ['missing-guard src/zip/zip.h']],
  ])('may outnumber the project only as an unpacked release: %s', async (name, wanted) => {
    const library = { ...named(`src/${name}`, 40, 'ZIP_*_H', theirs), [`src/${name}/zip.h`]: theirs + BARE };
    expect(await findingsIn({ ...around, ...library, 'src/main.c': including(`${name}/zip.h`) })).toEqual(
      wanted,
    );
  });
  test("may be the Free Software Foundation's, whose name in a licence's text says nothing", async () => {
    const notice = copyright('Free Software Foundation, Inc.');
    const copied = { ...around, ...named('src/zip', 3, 'ZIP_*_H', notice), 'src/zip/zip.h': notice + BARE };
    expect(await findingsIn(copied)).toEqual([]);
    const ours = { ...around, 'src/zip/COPYING': notice, 'src/zip/zip.h': BARE };
    expect(await findingsIn(ours)).toEqual(['missing-guard src/zip/zip.h']);
  });
  test.each([
    ["includes the project's headers", { ...files, 'src/zip/zip.c': including('../more/f1.h') }],
    ['is included by nothing', { ...files, 'src/main.c': '' }],
    ["has the project's holder", { ...files, ...named('src/zip', 3, 'ZIP_*_H', copyright('Harbour Works')) }],
    ['has an author who signs other files too', { ...files, 'src/crew.h': theirs + guarded('CREW_H') }],
    ['has an author who signs a source too', { ...files, 'src/crew.c': theirs }],
    ["has guards with the project's prefix", { ...files, ...named('src/zip', 3, 'DOCK_ZIP_*_H', theirs) }],
    ['is a single header', { ...around, 'src/zip/zip.h': theirs + BARE }],
  ])('is ours when it %s', async (_, variant) => {
    expect(await findingsIn(variant)).toEqual(['missing-guard src/zip/zip.h']);
  });
  describe.each([
    ['', ''],
    [', whatever its licence', '// SPDX-License-Identifier: BSD-3-Clause\n'],
  ])('is signed by a team%s', (_, licence) => {
    const notice = `${copyright('Harbour Works')}// This file is part of Dockyard.\n// SPDX-License-Identifier: MIT\n`;
    const signedBy = (team) => ({
      ...named('src', 12, 'DOCK_*_H', notice),
      ...Object.fromEntries(
        [...'abcdefgh'].map((stem) => [`src/${stem}.c`, notice + including('zip/zip.h')]),
      ),
      ...named('src/zip', 3, 'ZIP_*_H', copyright(team) + licence),
      'src/zip/zip.h': copyright(team) + licence + BARE,
    });
    test("and is ours only if that has the project's name", async () => {
      expect(await findingsIn(signedBy('The Dockyard Team'))).toEqual(['missing-guard src/zip/zip.h']);
      expect(await findingsIn(signedBy('The Zipper Team'))).toEqual([]);
    });
  });
  test('is ours when its headers have various authors, who sign other files too', async () => {
    const authors = ['Ada Quill', 'Ben Marlin', 'Cleo Spar'];
    const signed = (folder) =>
      Object.fromEntries(
        authors.map((name, at) => [
          `${folder}/f${at}.h`,
          copyright(name) + guarded(`${folder.slice(4)}${at}_H`),
        ]),
      );
    const zip = { ...around, ...signed('src/zip'), 'src/zip/zip.h': copyright('Dov Keel') + BARE };
    expect(await findingsIn(zip)).toEqual([]);
    expect(await findingsIn({ ...zip, ...signed('src/crew') })).toEqual(['missing-guard src/zip/zip.h']);
  });
  test('is ours when only its headers, apart from their sources, include nothing of the project', async () => {
    const apart = {
      ...around,
      'src/main.c': '',
      ...named('zip/include', 3, 'ZIP_*_H', theirs),
      'zip/include/zip.h': theirs + BARE,
      'zip/zip.c': including('include/zip.h', 'more/f1.h'),
    };
    expect(await findingsIn(apart)).toEqual(['missing-guard zip/include/zip.h']);
  });
  test('is ours when it is all of the public interface, but not as one library among others there', async () => {
    const api = {
      ...around,
      ...named('include/zip', 3, 'ZIP_*_H', theirs),
      'include/zip/zip.h': theirs + BARE,
    };
    expect(await findingsIn(api)).toEqual(['missing-guard include/zip/zip.h']);
    expect(await findingsIn({ ...api, 'include/dock.h': guarded('DOCK_H') })).toEqual([]);
  });
});

describe('a folder that is kept as it came', () => {
  const around = { ...OURS, 'src/main.c': including('zip/zip.h'), 'src/zip/zip.h': BARE };
  const OFF = 'DisableFormat: true\n';
  const THEIRS = copyright('Ada Quill') + BARE;
  const checkout = { 'src/zip/.github/FUNDING.yml': '', 'src/zip/LICENSE': copyright('Harbour Works') };

  test.each([
    ['the formatter is turned off in it', { 'src/zip/.clang-format': OFF, 'src/zip/zip.h': THEIRS }],
    ['a tool wrote its Makefile.am', { 'src/zip/Makefile.am': '## DO NOT EDIT! GENERATED AUTOMATICALLY!\n' }],
    ["it has a licence, and what only a repository's top has", checkout],
  ])('is bundled when %s', async (_, marks) => {
    expect(await findingsIn({ ...around, ...marks })).toEqual([]);
  });
  test.each(['DockExternal', 'script-deps'])('is bundled as %s, if others sign it', async (name) => {
    const path = `src/${name}/zip.h`;
    const files = { ...OURS, 'src/main.c': including(`${name}/zip.h`) };
    expect(await findingsIn({ ...files, [path]: THEIRS })).toEqual([]);
    expect(await findingsIn({ ...files, [path]: BARE })).toEqual([`missing-guard ${path}`]);
    expect(await findingsIn({ ...files, [path]: copyright('Harbour Works') + BARE })).toEqual([
      `missing-guard ${path}`,
    ]);
  });
  test('is ours when only a version is in its name, whoever signs it', async () => {
    const files = { ...OURS, 'src/main.c': including('zip_1.0/zip.h'), 'src/zip_1.0/zip.h': THEIRS };
    expect(await findingsIn(files)).toEqual(['missing-guard src/zip_1.0/zip.h']);
  });
  test.each([
    ['the formatter is off for all', { '.clang-format': OFF, 'src/zip/zip.h': THEIRS }],
    [
      'it is off for another language',
      { 'src/zip/.clang-format': `---\nLanguage: Json\n${OFF}`, 'src/zip/zip.h': THEIRS },
    ],
    ['a person wrote its Makefile.am', { 'src/zip/Makefile.am': 'noinst_HEADERS = zip.h\n' }],
    ['it has no licence', { 'src/zip/.github/FUNDING.yml': '' }],
    ['nothing else includes it', { ...checkout, 'src/main.c': '' }],
    [
      'it builds on the project',
      { ...checkout, 'src/kit/a.h': guarded('A_H'), 'src/zip/zip.h': including('../kit/a.h') + BARE },
    ],
  ])('is ours when %s', async (_, marks) => {
    expect(await findingsIn({ ...around, ...marks })).toEqual(['missing-guard src/zip/zip.h']);
  });
});

describe('attributes', () => {
  test.each(['linguist-vendored', 'linguist-generated'])(
    '%s leaves out what it marks, and no more',
    (mark) => {
      const root = repository({
        'ui/.gitattributes': `kit/** ${mark}\n`,
        'ui/kit/a.h': BARE,
        'ui/b.h': BARE,
      });
      expect(found(root)).toEqual(['missing-guard ui/b.h']);
    },
  );
  test('a marked file is named by itself, and its folder only if all is marked', async () => {
    const files = { 'util/json.h': BARE, 'util/own.h': guarded('OWN_H'), 'kit/a.h': BARE };
    const cwd = lay({ ...files, '.gitattributes': 'json.h linguist-vendored\nkit/* linguist-vendored\n' });
    expect((await lint({ cwd })).leftOut[0]).toContain('as bundled code: kit, util/json.h.');
  });
  test.each([
    ['deps/** linguist-vendored=false', 'deps/a.h'],
    ['*.gen.h linguist-generated=false', 'a.gen.h'],
  ])('%s takes it back', (line, file) => {
    expect(found(repository({ ...OURS, '.gitattributes': `${line}\n`, [file]: BARE }))).toEqual([
      `missing-guard ${file}`,
    ]);
  });
});

describe('generated code', () => {
  const lines = (count) => '"a line\\n"\n'.repeat(count);
  const bytes = (count) => `{ ${'0x2a, '.repeat(count)}0 };\n`;
  test.each([
    ['a pointer to its source', 'a.h', `/* Edit mkcalls.c instead of this file. */\n${BARE}`],
    ['a notice', 'a.h', `/* Generated by mkcalls. Do not edit. */\n${BARE}`],
    ['a notice without a verb', 'a.h', `/* This file generated by the script "calls.py"! */\n${BARE}`],
    ['a dump of an image', 'a.h', `/* Paint RGBA C-Source image dump */\n${BARE}`],
    ['a tool that exported it', 'a.h', `// Exported using font2c\n${BARE}`],
    ['a tool with a version', 'a.h', `// A table parser, made by Table Maker 2.4.1.\n${BARE}`],
    ['a tool that it was generated with', 'a.h', `// Kernel generated with stencils v1.3.\n${BARE}`],
    ['its template', 'a.h', `/* a.h.  Generated from a.h.in by configure.  */\n${BARE}`],
    ['its name and its source', 'a.h', `// out/a.h generated from a.spec for the radio\n${BARE}`],
    ['a notice after its name', 'a.h', `/* a.h - generated by the makefile */\n${BARE}`],
    ['being an amalgamation', 'a.h', `/* This file is an amalgamation of the sources of Kit. */\n${BARE}`],
    [
      'a ticked notice below its first directive',
      'a.h',
      `#define A_H\n/* [X] THIS FILE IS MACHINE GENERATED. */\n${BARE}`,
    ],
    [
      'a notice below a reserved guard',
      'a.h',
      guarded('_A_H', '/* THIS IS AUTOMATICALLY GENERATED FILE */\nint a;'),
    ],
    [
      'a notice that a line break parts',
      'a.h',
      `// The tables of the radio. This file was\n// generated in the build.\n${BARE}`,
    ],
    ['a broken notice in capitals', 'a.h', `/* THE TABLES OF THE RADIO: DO NOT\n * EDIT. */\n${BARE}`],
    ['a title above its notice', 'a.h', `/* radio tables\n * generated by mktables */\n${BARE}`],
    ['the fate of changes', 'a.h', `// Any changes to this file will be overwritten.\n${BARE}`],
    [
      'a notice below its includes and its linkage block',
      'a.h',
      guarded(
        '_A_H',
        '#include <stddef.h>\n#ifdef __cplusplus\nextern "C" {\n#endif\n/* This header is generated. */\nint a;',
      ),
    ],
    [
      'its own name below its guard',
      'a.h',
      guarded('_A_H', '// /out/a.h automatically generated by release.py\nint a;'),
    ],
    ['line markers', 'a.h', `#line 4 "grammar.y"\n${BARE}`],
    ['its name', 'calls.gen.h', BARE],
    ['the name that yacc gives it', 'parse.tab.h', BARE],
    ['its folder', 'include/kit/Generated/names.h', BARE],
    ['its folder', 'auto-generated/names.h', BARE],
    ['sections for the user', 'a.h', `/* USER CODE BEGIN 0 */\n${BARE}/* USER CODE END 0 */\n`],
    ['sections for the user', 'a.h', `${BARE}/* Start user code for function. */\n`],
    ['a run of bytes', 'a.h', `#define PAGE_LEN 301\nconst char page[] PROGMEM = ${bytes(300)}`],
    [
      'bytes beside their text',
      'a.h',
      `static char code[16] = {\n${'0x2a, '.repeat(16)}// ${'*'.repeat(16)}\n};\n`,
    ],
    ['aligned bytes', 'a.h', `extern char code[];\nchar __aligned(4) code[] = ${bytes(300)}`],
    ['a notice of when', 'a.h', `/* This header was generated during each build. */\n${BARE}`],
    ['a warning', 'a.h', `/* Changes to the auto-generated code will be lost. */\n${BARE}`],
    ['a bitmap', 'a.h', `#define pen_width 8\n#define pen_height 8\nstatic char pen_bits[] = ${bytes(7)}`],
    ['bytes with their length', 'a.h', `unsigned char icon[] = ${bytes(12)}unsigned icon_len = 13;\n`],
    ["a resource editor's mark", 'a.h', '//{{NO_DEPENDENCIES}}\n// Erzeugte Datei\n#define ICON 101\n'],
    ["an image's mark", 'a.h', '/* XPM */\nstatic char *icon[] = { "1 1 1 1", "a c red", "a" };\n'],
    [
      'many numbers of any kind',
      'a.h',
      `const float taps[2][600] = { ${'{ -1.5e-3f, 2. },\n'.repeat(600)} };\n`,
    ],
    ['the lines of a text', 'a.h', `static const char *shader =\n${lines(8)};\n`],
    ['the lines of a text in a table', 'a.h', `struct file files[] = { { "cpu",\n${lines(8)}} };\n`],
    ['a megabyte without a comment', 'a.h', BARE.repeat(45_000)],
    ['many bytes with dimensions', 'a.h', `#define ICON_WIDE 40\nstatic char icon[1601] = ${bytes(1600)}`],
  ])('is known by %s', async (_, name, text) => {
    expect(await findingsIn({ [name]: text })).toEqual([]);
  });
  test.each([
    ['a person and a date', 'a.h', `// Made by Ada on 3.8.20.\n${BARE}`],
    ['a licence not to be edited', 'a.h', `/* Do not modify this notice. */\n${BARE}`],
    ['a remark further down', 'a.h', `${BARE}/* The id is generated by Table Maker 2.4. */\n`],
    [
      'a sentence that runs on',
      'a.h',
      `#ifndef NO_HUM\n// Removes the hum that is\n// generated from the mains.\n${BARE}#endif\n`,
    ],
    ['a banner that runs on', 'a.h', `// The pass must never slow down the\n// generated code.\n${BARE}`],
    [
      'a notice below a declaration',
      'a.h',
      `#include <stddef.h>\n${BARE}/* The rest of this file is generated. */\n`,
    ],
    [
      'a notice below a macro',
      'a.h',
      `#include <stddef.h>\n#define N 2\n/* The rest of this file is generated. */\n${BARE}`,
    ],
    ['a notice for one branch', 'a.h', `#if EXPANDS\n/* This file is generated. */\n#endif\n${BARE}`],
    [
      'a notice about another header',
      'a.h',
      `#include <stddef.h>\n/* data.h, generated by make */\n#include <data.h>\n${BARE}`,
    ],
    ['a name that merely ends so', 'oxygen.h', BARE],
    ['the folder of a generator', 'autogen/a.h', BARE],
    ['a folder that merely ends so', 'degenerated/a.h', BARE],
    ['the name of a generator', 'id_gen.h', BARE],
    ['a denial', 'a.h', `// This file is not generated; edit freely.\n${BARE}`],
    ['a word on its fields', 'a.h', `/* Do not edit the order of the fields. */\n${BARE}`],
    ['a word on its user', 'a.h', `/* Types that the auto-generated parser needs. */\n${BARE}`],
    ['a word on keys', 'a.h', `/* Keys are automatically generated at first boot. */\n${BARE}`],
    ['a word on modes', 'a.h', `/* Automatically generated modes are numbered last. */\n${BARE}`],
    ['a table for each value of a byte', 'a.h', `static char lower[] = ${bytes(255)}`],
    ['a word on its manual', 'a.h', `/** Welcome to the automatically generated documentation. */\n${BARE}`],
    ['a request to ask first', 'a.h', `/* Do not modify this file without asking Ada. */\n${BARE}`],
    ['a short text', 'a.h', `static const char *usage =\n${lines(7)};\n`],
    ['a table of lines', 'a.h', `const char *hints[] = {\n${'"a line\\n",\n'.repeat(8)}};\n`],
    ['a megabyte with a comment', 'a.h', `// Shapes.\n${BARE.repeat(45_000)}`],
    ['a text beside a function', 'a.h', `void help(void);\nstatic const char *usage =\n${lines(8)};\n`],
    ['a long table of names', 'a.h', `static op steps[] = { ${'op_1, '.repeat(1600)} };\n`],
    ['a few numbers and a size', 'a.h', 'const int pins[] = { 3, 5, 6, 9 };\nconst int bufferSize = 64;\n'],
    ['bytes beside a remark', 'a.h', `static char key[16] = {\n${'0x2a, '.repeat(16)}// the key\n};\n`],
    ['a short table', 'a.h', `static char steps[] = ${bytes(12)}`],
    ['a long table beside a type', 'a.h', `${BARE}static char steps[] = ${bytes(1600)}`],
  ])('is not shown by %s', async (_, name, text) => {
    expect(await findingsIn({ [name]: text })).toEqual([`missing-guard ${name}`]);
  });
  scenario('keeps its guard under a policy', {
    files: { 'scan.h': guarded('yyHEADER_H', '#line 6 "scan.l"\nint scan(void);') },
    settings: { policy: 'path' },
    finds: [],
  });
});

describe('what is not C', () => {
  for (const [kind, text] of [
    ['compiler options', '-DUSE_TIMER -O2\n'],
    ['Fortran', '      integer*4 nmax\n      parameter (nmax = 10)\n'],
    ['assembly', '.macro save reg\n  push \\reg\n.endm\n'],
    ['a pointer of Git LFS', 'version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12\n'],
    ['a patch', '--- old/a.h\n+++ a.h\n@@ -1,2 +1,2 @@\n-int a;\n+int b;\n #endif\n'],
    ['a link as text', '../common/real.h'],
  ]) {
    scenario(`${kind}: neither reported nor edited`, { files: { 'a.h': text }, unsafe: true, finds: [] });
  }
  test('C that looks a little like those is reported', async () => {
    const texts = [
      '/*\n.section data\n*/\nint a(void);\n',
      'struct p origin = {\n.text = 0\n};\n',
      'real *scale(int);\n',
    ];
    expect(await findingsIn(many('', 3, (stem) => texts[stem[1]]))).toHaveLength(3);
  });
});

describe('a folder that is vendored by default', () => {
  const files = { ...OURS, 'src/third_party/kit/kit.h': BARE, 'vendor/box.h': BARE };
  test('is named in the summary', async () => {
    const { findings, leftOut } = await lint({ cwd: lay(files) });
    expect([findings, leftOut.join()]).toEqual([[], expect.stringContaining('src/third_party, vendor')]);
  });
  test('is checked when it is named, or a folder in it', async () => {
    for (const folder of ['src/third_party', 'src/third_party/kit'])
      expect(await findingsIn(files, { root: '.', paths: [folder] })).toEqual([
        'missing-guard src/third_party/kit/kit.h',
      ]);
  });
  test('is not when other folders are named too, or when the configuration lists it', async () => {
    expect(await findingsIn(files, { paths: ['src', 'vendor'] })).toEqual([]);
    expect(
      await findingsIn({ ...files, '.guardlintrc': 'vendored: [vendor]' }, { paths: ['vendor'] }),
    ).toEqual([]);
  });
});

test('a banner that advises against edits marks a generated header', async () => {
  expect(
    await findingsIn({ ...OURS, 'all.h': `// You probably shouldn't edit it directly.\n${BARE}` }),
  ).toEqual([]);
});

describe('a folder beside bundled libraries', () => {
  const modules = (...folders) => ({
    '.gitmodules': folders.map((folder) => `[submodule "${folder}"]\n\tpath = ${folder}\n`).join(''),
  });
  const theirs = (folder) => ({ [`${folder}/sky/sky.h`]: copyright('Aurora Lab') + BARE });
  const licensed = { 'lib/zip/LICENSE': copyright('Zip Guild'), 'lib/tar/LICENSE': copyright('Tar Pit') };
  test.each([
    ['another holder, beside submodules', { ...modules('ext/zip', 'ext/tar'), ...theirs('ext') }],
    ["another holder, beside others' licences", { ...licensed, ...theirs('lib') }],
    [
      'a licence, however large it is',
      {
        ...licensed,
        'lib/sky/LICENSE': 'Apache License\n',
        ...many('lib/sky', 30, (stem) => `struct ${stem} {};\n`),
      },
    ],
  ])('is bundled with %s', async (_, files) => {
    expect(await findingsIn({ ...OURS, ...files })).toEqual([]);
  });
  test.each([
    ['there is only one', { ...modules('lib/zip'), ...theirs('lib') }],
    ['they lie in no folder for libraries', { ...modules('app/zip', 'app/tar'), ...theirs('app') }],
    ['it names no holder', { ...licensed, 'lib/sky/sky.h': BARE }],
    ['it names ours', { ...licensed, 'lib/sky/sky.h': copyright('Harbour Works') + BARE }],
    [
      'their licences are ours',
      { 'lib/zip/LICENSE': OURS.LICENSE, 'lib/tar/LICENSE': OURS.LICENSE, ...theirs('lib') },
    ],
  ])('is not when %s', async (_, files) => {
    expect(await findingsIn({ ...OURS, ...files })).toEqual([
      expect.stringMatching(/^missing-guard .*sky\.h$/),
    ]);
  });
});

test('a kit under a licence that names nobody is bundled if its headers name only others', async () => {
  const kit = (holders) => ({
    ...OURS,
    'board/kit/LICENSE': 'Apache License\n',
    ...many('board/kit', 3, (stem) => `${copyright(holders[stem[1]])}struct ${stem} {};\n`),
  });
  expect(await findingsIn(kit(['Aurora Lab', 'Zip Guild', 'Tar Pit']))).toEqual([]);
  expect(await findingsIn(kit(['Aurora Lab', 'Zip Guild', 'Harbour Works']))).toHaveLength(3);
});

describe('a folder that nobody signed, among bundled libraries', () => {
  const among = (top, text = BARE) => ({
    ...OURS,
    [`${top}/zip/LICENSE`]: copyright('Zip Guild'),
    [`${top}/zip/zip.h`]: guarded('ZIP_H'),
    [`${top}/tar/LICENSE`]: copyright('Tar Pit'),
    [`${top}/tar/tar.h`]: guarded('TAR_H'),
    [`${top}/sky/sky.h`]: text,
  });
  test('is bundled in contrib', async () => {
    expect(await findingsIn(among('contrib'))).toEqual([]);
  });
  test.each([
    ['in lib', among('lib')],
    ['when it includes the project', among('contrib', including('f0.h') + BARE)],
    ['when they are only half', { ...among('contrib'), 'contrib/sea/sea.h': guarded('SEA_H') }],
  ])('is checked %s', async (_, files) => {
    expect(await findingsIn(files)).toEqual([expect.stringMatching(/^missing-guard \w+\/sky\/sky\.h/)]);
  });
});

test('a folder one level below lib holds libraries when several have a licence somewhere inside', async () => {
  const kit = {
    ...OURS,
    ...named('lib/main/chip', 8, 'CHIP_*_H', copyright('Chip Makers')),
    'lib/main/chip/pins.h': copyright('Chip Makers') + BARE,
  };
  const one = { ...kit, 'lib/main/zip/LICENSE': copyright('Ada Quill') };
  expect(await findingsIn(one)).toEqual(['missing-guard lib/main/chip/pins.h']);
  expect(await findingsIn({ ...one, 'lib/main/maps/code/LICENSE': copyright('Ben Marlin') })).toEqual([]);
});

test.each([
  ['David Smith', 'David Jones', 'LICENSE'],
  ['Acme Systems', 'Zeta Systems', 'LICENSE'],
  ['Acme', 'Zeta', 'MIT-LICENSE.txt'],
])('%s is not %s, in %s', async (ours, theirs, name) => {
  const files = { ...named('src', 4, 'DOCK_*_H'), LICENSE: copyright(ours), 'zip/zip.h': BARE };
  expect(await findingsIn({ ...files, [`zip/${name}`]: copyright(theirs) })).toEqual([]);
  expect(await findingsIn({ ...files, [`zip/${name}`]: copyright(ours) })).toEqual([
    'missing-guard zip/zip.h',
  ]);
});

test.each([
  '; macros\n%define WIDE 1\n',
  '; ports\nPORTA EQU 0x05\n',
  '; registers\nCONTROL = $2000\n.define WIDE 1\n',
  '/DWIN32 /O2\n',
])('%j is not C', async (text) => {
  expect(await findingsIn({ 'a.h': text })).toEqual([]);
});

test("a module beside libraries is the project's, though it keeps one in a subfolder", async () => {
  const library = (name) => ({
    [`modules/${name}/LICENSE`]: copyright('Ada Quill'),
    [`modules/${name}/a.h`]: BARE,
  });
  const files = {
    ...OURS,
    ...library('zip'),
    ...library('tar'),
    ...named('modules/card/sdk', 4, 'SDK_*_H', copyright('Card Makers')),
    'modules/card/card.h': copyright('Harbour Works') + BARE,
  };
  expect(await findingsIn(files)).toEqual(['missing-guard modules/card/card.h']);
});

test("the guards of bundled code do not make a project's lack of them a habit", async () => {
  const files = { ...many('src', 5, (stem) => `int ${stem}(void);\n`), ...named('deps/kit', 8, 'KIT_*_H') };
  expect((await lint({ cwd: lay(files) })).summary).toMatchObject({ errors: 5, warnings: 0 });
});

describe("the words of a licence are no holder's name", () => {
  const GPL = 'GNU GENERAL PUBLIC LICENSE\nVersion 2, June 1991\n';
  const withLibrary = (licence, notice) => ({
    ...OURS,
    LICENSE: licence,
    'codec/COPYING': copyright('Ada Quill'),
    'codec/frame.h': `/* ${notice} */\n${BARE}`,
  });
  test("in the GPL's sample notice, once its lines are joined", async () => {
    const sample = `${GPL}Copyright (C) year name of author Gnomovision comes with no warranty; you are welcome to copy it.\n`;
    expect(await findingsIn(withLibrary(sample, 'Copyright 2012 Ada Quill and Welcome Audio'))).toEqual([]);
  });
  test('after the holder, on the same line', async () => {
    const ours = 'Copyright 2020 Harbour Works - free software\n';
    expect(await findingsIn(withLibrary(ours, 'Copyright 2012 Ada Quill - free software'))).toEqual([]);
  });
});

describe('a library with a licence file, and more headers than its host', () => {
  const files = {
    LICENSE: copyright('Harbour Works'),
    ...named('src', 10, 'DOCK_*_H', copyright('Harbour Works')),
    'src/save.c': including('pack/bare.h'),
    'pack/LICENSE': copyright('Ada Quill'),
    ...named('pack', 20, 'PACK_*_H'),
    'pack/bare.h': BARE,
  };
  test('is bundled', async () => {
    const { findings, summary } = await lint({ cwd: lay(files) });
    expect([findings, summary.vendored]).toEqual([[], 21]);
  });
  test.each([
    ['only tests include it', { 'src/save.c': '', 'tests/save.c': including('pack/bare.h') }],
    ['it has the holder of the rest', { 'pack/LICENSE': copyright('Harbour Works') }],
    ['nobody signs the rest', named('src', 10, 'DOCK_*_H')],
    ['the rest has too few headers', { 'src/f0.h': undefined }],
    ['it includes the rest', named('pack', 20, 'PACK_*_H', including('src/f0.h'))],
  ])('is the project when %s', async (_, changes) => {
    const tree = Object.fromEntries(
      Object.entries({ ...files, ...changes }).filter(([, text]) => text !== undefined),
    );
    expect((await lint({ cwd: lay(tree) })).summary.vendored).toBe(0);
  });
});
