// Presets, the conventions of well-known projects, and `init` finding them.
import { describe, expect, test } from 'vitest';
import { fix, lint } from '../../src/index.js';
import { cli, found, guarded, lay, put, read, repository, spawn, testWith } from '../support/tree.js';

const STEMS = ['alpha', 'beta', 'GammaRay'];
const bare = (...templates) =>
  Object.fromEntries(
    templates.flatMap((template, at) =>
      STEMS.map((stem) => [template.replace('*', stem + (at || '')), `int ${stem}${at};\n`]),
    ),
  );

const CONVENTIONS = [
  [
    'google',
    { preset: 'google' },
    ['src/a-b/*.h', 'lib/*.h'],
    'SRC_A_B_ALPHA_H_\n[^]*#endif  // SRC',
    /preset: google/,
  ],
  ['chromium', { preset: 'chromium' }, ['base/*.h', 'c++/*.h'], 'BASE_ALPHA_H_\n'],
  [
    'llvm',
    { preset: 'llvm' },
    ['clang/include/clang/AST/*.h', 'llvm/include/llvm/ADT/*.h'],
    'LLVM_CLANG_AST_ALPHA_H\n',
    /preset: llvm/,
  ],
  [
    'boost',
    { preset: 'boost' },
    ['include/boost/beast/*.hpp', 'include/boost/asio/*.hpp'],
    'BOOST_BEAST_ALPHA_HPP\n',
    /preset: boost/,
  ],
  ['ros2', { preset: 'ros2' }, ['include/pkg/*.hpp', 'src/node/*.hpp'], 'PKG__ALPHA_HPP_\n', /preset: ros2/],
  [
    'mozilla',
    { preset: 'mozilla' },
    ['mozilla/dom/*.h', 'mozilla/*.h'],
    'mozilla_dom_alpha_h\n',
    /preset: mozilla/,
  ],
  [
    'Bitcoin Core',
    { policy: 'path', prefix: 'BITCOIN_', roots: ['src'] },
    ['src/wallet/*.h', 'src/*.h'],
    'BITCOIN_WALLET_ALPHA_H\n',
  ],
  [
    'V8',
    { preset: 'google', prefix: 'V8_', roots: ['src'] },
    ['src/heap/*.h', 'src/base/*.h'],
    'V8_HEAP_ALPHA_H_\n',
  ],
  [
    'gRPC, sources',
    { policy: 'path', prefix: 'GRPC_', roots: ['include'] },
    ['src/core/*.h', 'include/grpc/*.h'],
    'GRPC_SRC_CORE_ALPHA_H\n',
  ],
  [
    'gRPC, includes',
    { policy: 'path', prefix: 'GRPC_', roots: ['include'] },
    ['include/grpc/*.h', 'src/core/*.h'],
    ' GRPC_ALPHA_H\n',
  ],
  [
    'Zephyr',
    { policy: 'path', pattern: '{PATH}_', prefix: 'ZEPHYR_INCLUDE_', roots: ['include/zephyr'] },
    ['include/zephyr/drivers/*.h', 'include/zephyr/net/*.h'],
    'ZEPHYR_INCLUDE_DRIVERS_ALPHA_H_\n',
  ],
  [
    'RIOT',
    { policy: 'path', roots: ['**/include'] },
    ['sys/include/net/*.h', 'core/include/*.h', 'cpu/x/include/arch/*.h'],
    ' NET_ALPHA_H\n',
  ],
  [
    'Mbed TLS',
    { policy: 'path', pattern: '{NAME}_{EXT}', prefix: 'MBEDTLS_', endifComment: ' /* {file} */' },
    ['include/mbedtls/*.h', 'library/*.h'],
    'MBEDTLS_ALPHA_H\n[^]*#endif /\\* alpha.h \\*/',
    /\{file\}/,
  ],
  [
    'Eigen',
    { policy: 'path', pattern: '{NAME}_H', prefix: 'EIGEN_' },
    ['Core/*.h', 'LU/*.h'],
    'EIGEN_ALPHA_H\n',
  ],
  [
    'Eigen, word breaks',
    { policy: 'path', pattern: '{NAME:snake}_H', prefix: 'EIGEN_' },
    ['Core/*.h', 'LU/*.h'],
    'EIGEN_ALPHA_H\n',
    /snake/,
  ],
  ['the pragma', { policy: 'pragma-once' }, ['a/*.h'], '#pragma once', /policy: pragma-once/],
  ['UUIDs', { policy: 'uuid' }, ['a/*.h'], 'ALPHA_H_[0-9A-F]{8}', /policy: uuid/],
  [
    'both forms',
    { policy: 'path', pragmaOnce: 'require' },
    ['a/*.h'],
    'A_ALPHA_H\n#pragma once',
    /pragmaOnce: require/,
  ],
];

test.each(CONVENTIONS)(
  '%s can be configured, and init finds it',
  async (_, config, templates, first, written = /policy: path|preset/) => {
    const cwd = lay({ ...bare(...templates), '.guardlintrc': JSON.stringify(config) });
    expect((await fix({ cwd })).findings).toEqual([]);
    expect(read(cwd, templates[0].replace('*', 'alpha'))).toMatch(new RegExp(first));

    const count = templates.length * STEMS.length;
    expect(cli(cwd, ['init', '--force']).stdout).toContain(
      `${count} of ${count} protected headers conform.\nWith it there are no findings.`,
    );
    expect(read(cwd, '.guardlintrc')).toMatch(written);
  },
);

test('a pragma above each guard is allowed, since requiring it would move it', () => {
  const root = lay(
    Object.fromEntries(
      STEMS.map((stem) => [`${stem}.h`, `#pragma once\n${guarded(`KIT_${stem.toUpperCase()}_H`)}`]),
    ),
  );
  expect(cli(root, ['init']).stdout).toContain('pragmaOnce: allow');
  expect(found(root)).toEqual([]);
});

describe('init', () => {
  const named = (folder, prefix, count) =>
    Object.fromEntries(
      Array.from({ length: count }, (_, n) => [`${folder}/f${n}.h`, guarded(`${prefix}F${n}_H`)]),
    );

  test('writes an override for a folder with its own convention', async () => {
    const pragmas = Object.fromEntries(
      [0, 1, 2, 3].map((n) => [`gui/w${n}.h`, `#pragma once\nint w${n};\n`]),
    );
    const cwd = lay({
      ...named('src/a', 'APP_A_', 6),
      ...named('src/b', 'APP_B_', 6),
      ...pragmas,
      ...named('tools', 'TOOLS_', 4),
    });
    cli(cwd, ['init']);
    expect(read(cwd, '.guardlintrc')).toMatch(/files: \["gui\/\*\*"\]\n +policy: pragma-once/);
    expect((await lint({ cwd })).findings).toEqual([]);
    expect(found(put(cwd, { 'gui/x.h': guarded('X_H'), 'tools/y.h': guarded('Y_H') }))).toEqual([
      'guard-style gui/x.h',
      'guard-name tools/y.h',
    ]);
  });
  test('says so when there is no convention, and offers a baseline', () => {
    const root = lay({
      'a.h': guarded('ONE_H'),
      'b.h': guarded('TWO_INCLUDED'),
      'c.h': '#pragma once\nint c;\n',
      'd.h': 'int d;\n',
    });
    expect(cli(root, ['init'])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/no clear convention[^]*--update-baseline/),
    });
    expect(read(root, '.guardlintrc')).toMatch(/^policy: any$/m);
  });
  test('proposes vendored folders and alternatives', () => {
    const root = lay({
      ...named('src', 'SRC_', 8),
      'libs/z/LICENSE': '',
      'libs/z/z.h': guarded('Z_H'),
      'os/a/io.h': guarded('IO_H'),
      'os/b/io.h': guarded('IO_H'),
    });
    cli(root, ['init']);
    expect(read(root, '.guardlintrc')).toMatch(/# vendored: \["libs\/z"\][^]*# alternatives: \["os\/\*"\]/);
  });
  test.each(['.guardlintrc', '.guardlintrc.yml'])('leaves %s alone', (name) => {
    const root = lay({ [name]: 'strict: true' });
    expect(cli(root, ['init'])).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
    expect(read(root, name)).toBe('strict: true');
  });
});

describe('a tree that we fixed passes', () => {
  const untidy = (...paths) => {
    const texts = [
      'int a;\n',
      '#ifndef OLD_H\n#define OLD_H\nint b;\n#endif /* x */\n',
      '#ifndef _C_H\n#define _D_H\nint c;\n#endif\n',
    ];
    return Object.fromEntries(paths.map((path, at) => [path, texts[at] ?? `int v${at};\n`]));
  };
  const complaintsAround = async (files, preset, complaints) => {
    const cwd = repository(files);
    expect(complaints(cwd).length).toBeGreaterThanOrEqual(Object.keys(files).length);
    await fix({ cwd, settings: { preset } });
    expect(complaints(cwd)).toEqual([]);
  };

  testWith('cpplint')('cpplint, under google', async () => {
    const files = untidy('src/a-b/c.h', 'src/a+b.hpp', 'top.h', 'src/odd--name.x.h', 'src/_private/Mixed.hh');
    await complaintsAround(files, 'google', (cwd) => {
      return (
        spawn(cwd, 'cpplint', ['--filter=-,+build/header_guard', ...Object.keys(files)]).stderr.match(
          /.*header_guard.*/g,
        ) ?? []
      );
    });
  });
  testWith('clang-tidy')('clang-tidy, under llvm', async () => {
    const files = untidy(
      'llvm/include/llvm/ADT/X.h',
      'clang/include/clang/AST/Y.h',
      'flang/include/flang/Z.h',
      'llvm/lib/Target/A-B.h',
      'llvm/include/llvm-c/Core.h',
    );
    await complaintsAround(files, 'llvm', (cwd) => {
      return (
        spawn(cwd, 'clang-tidy', [
          '--checks=-*,llvm-header-guard',
          ...Object.keys(files),
          '--',
          '-xc++',
        ]).stdout.match(/.*llvm-header-guard.*/g) ?? []
      );
    });
  });
});
