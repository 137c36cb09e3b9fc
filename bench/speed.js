// Measures guardlint beside other tools. docs/measurements.md has the method and the figures.
import { appendFileSync, chmodSync, existsSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { GUARDLINT, isInstalled, run, withTree } from './harness.js';

const { values: options } = parseArgs({
  options: {
    linux: { type: 'string' },
    boost: { type: 'string', default: '/usr/include/boost' },
    headers: { type: 'string', default: '200000' },
    runs: { type: 'string', default: '3' },
    only: { type: 'string', default: 'small,boost,linux,scale' },
  },
});

const RG_INCLUDES = ['rg', '-c', '--no-ignore', '-g', '*.{h,hpp,c,cpp,S,ipp}', '#\\s*include', '.'];
const UNCACHED = [...GUARDLINT, '--no-cache'];
const WITH_MEMORY = existsSync('/usr/bin/time') ? ['/usr/bin/time', '-f', 'peak %M'] : [];

function once(cwd, command) {
  const start = process.hrtime.bigint();
  const { status, stderr } = run(cwd, [...WITH_MEMORY, ...command], { stdio: ['ignore', 'ignore', 'pipe'] });
  if (status !== 0 && status !== 1) throw new Error(`${command.join(' ')} failed: ${stderr}`);
  return {
    seconds: Number(process.hrtime.bigint() - start) / 1e9,
    megabytes: Math.round(/peak (\d+)\s*$/.exec(stderr)?.[1] / 1024),
  };
}

/** The median of some runs, after one that warms the page cache, and fills ours. */
function measure(cwd, command, runs = Number(options.runs), prepare = () => {}) {
  const samples = Array.from({ length: runs + 1 }, () => {
    prepare();
    return once(cwd, command);
  }).slice(1);
  return samples.sort((a, b) => a.seconds - b.seconds)[runs >> 1];
}

/** To the cache, a new change time is an edit. The file's bytes and modification time stay. */
function markChanged(file) {
  chmodSync(file, statSync(file).mode);
  run('.', ['sleep', '0.2']);
}

/** Makes the tree a repository in which a commit is about to change one file. */
function stageEdit(tree, file) {
  const git = (...args) => {
    const settings = [
      'user.name=bench',
      'user.email=bench@example.invalid',
      'gc.auto=0',
      'commit.gpgSign=false',
    ];
    const { status, stderr } = run(tree, ['git', ...settings.flatMap((each) => ['-c', each]), ...args]);
    if (status !== 0) throw new Error(`git ${args[0]} failed: ${stderr}`);
  };
  git('init', '-q');
  git('add', '-A');
  git('commit', '-q', '--allow-empty', '-m', 'Start');
  appendFileSync(path.join(tree, file), '\n');
  git('add', file);
}

const GLOBS = `
ignore: [Documentation, '*.gen.h', 'tools/testing/**/data', 'build*']
vendored: [lib/zstd, 'lib/zlib_*', drivers/acpi/acpica]
overrides:
  - { files: include/uapi, rules: { reserved-guard: 'off' } }
  - { files: ['tools/**', 'samples/**'], rules: { endif-comment: 'off' } }
  - { files: 'arch/*/include/**/*.h', rules: { shared-guard: 'off' } }
`;

/** For every second source, a command as long as the kernel's. It names its source in a macro, as for logging. */
function writeDatabase(tree) {
  const sources = run(tree, ['rg', '--files', '--sort=path', '-g', '*.c']).stdout.trim().split('\n');
  const warnings = Array.from({ length: 70 }, (_, n) => `-Wsome-warning-${n}`).join(' ');
  const flags = `-Iarch/x86/include -Iinclude -Iinclude/uapi -include include/linux/kconfig.h ${warnings}`;
  const entries = sources
    .filter((_, n) => n % 2 === 0)
    .map((file) => ({ directory: tree, file, command: `gcc ${flags} '-DFILE_NAME="${file}"' -c ${file}` }));
  writeFileSync(path.join(tree, 'compile_commands.json'), JSON.stringify(entries, null, 2));
}

function report(work, { seconds, megabytes }, floor, target) {
  const ratio = floor ? `${(seconds / floor.seconds).toFixed(1)} x ${floor.seconds.toFixed(2)} s` : '';
  console.log(
    `| ${work} | ${seconds.toFixed(2)} s | ${megabytes || '?'} MB | ${ratio} | ${target ? `${target} x` : ''} |`,
  );
}

const pathOf = (n) => `m${Math.floor(n / 100)}/h${n}.h`;
const guarded = (guard, n, includes) =>
  `#ifndef ${guard}\n#define ${guard}\n${includes.map((other) => `#include "${pathOf(other)}"\n`).join('')}int value_${n}(void);\n#endif\n`;
const guardOf = (n) => pathOf(n).toUpperCase().replace(/\W/g, '_');

const SHAPES = {
  'clean headers': (n) => guarded(guardOf(n), n, n ? [n >> 1] : []),
  'one collision group': (n) => guarded('SAME_H', n, n ? [n >> 1] : []),
  // Each tenth header has a fault that sends the analysis along the graph.
  'one cycle through all': (n, count) =>
    n % 10 === 5
      ? `#include "${pathOf((n + 1) % count)}"\nint value_${n}(void);\n`
      : guarded(guardOf(n % 10 === 1 ? n - 1 : n), n, [(n + 1) % count]),
};

function generated(count, shape) {
  return Array.from({ length: count }, (_, n) => [pathOf(n), shape(n, count)]);
}

const SECTIONS = {
  small: () =>
    withTree([...generated(300, SHAPES['clean headers']), ['.guardlintrc', 'policy: path\n']], (tree) => {
      run(tree, ['sh', '-c', 'git init -q && git add -A']);
      const all = Array.from({ length: 300 }, (_, n) => pathOf(n));
      report(
        'one header of 300, beside `node -e 0`',
        measure(tree, [...GUARDLINT, pathOf(7)], 15),
        measure(tree, [process.execPath, '-e', '0'], 15),
        3.5,
      );
      report('300 headers', measure(tree, GUARDLINT));
      const rivals = {
        cpplint: ['--filter=-,+build/header_guard', ...all],
        'clang-tidy': ['--checks=-*,llvm-header-guard', ...all, '--', '-xc++', '-I.'],
        checkguard: ['-r', '.'],
      };
      for (const [tool, args] of Object.entries(rivals)) {
        if (isInstalled(tool)) report(`300 headers, ${tool}`, measure(tree, [tool, ...args], 1));
        else console.error(`skipped: ${tool}${tool === 'checkguard' ? ' (guardonce)' : ''} is not installed`);
      }
    }),
  boost() {
    if (!existsSync(options.boost)) return console.error('skipped: no Boost; pass --boost DIR');
    report(
      'all of Boost, no cache, beside ripgrep',
      measure(options.boost, UNCACHED),
      measure(options.boost, RG_INCLUDES),
      12,
    );
  },
  linux() {
    if (!options.linux) return console.error('skipped: no Linux; pass --linux DIR');
    const tree = path.resolve(options.linux);
    const floor = measure(tree, RG_INCLUDES);
    const check = measure(tree, UNCACHED);
    report('all of Linux, no cache, beside ripgrep', check, floor, 8);
    report('all of Linux, again, beside ripgrep', measure(tree, GUARDLINT), floor, 4);
    const search = measure(tree, ['rg', '-lwF', '--no-ignore', '-g', '*.h', 'LINUX_BCM47XX_WDT_H_', '.']);
    const header = 'include/linux/bcm47xx_wdt.h';
    report('one header of Linux, again, beside ripgrep', measure(tree, [...GUARDLINT, header]), search, 4);
    report(
      'one header of Linux, after an edit, beside ripgrep',
      measure(tree, [...GUARDLINT, header], undefined, () => markChanged(path.join(tree, header))),
      search,
      4,
    );
    const headers = run(tree, ['rg', '--files', '--sort=path', '-g', '*.h']).stdout.trim().split('\n');
    const fifty = Array.from({ length: 50 }, (_, n) => headers[Math.floor((n * headers.length) / 50)]);
    report('50 headers of Linux, again, beside ripgrep', measure(tree, [...GUARDLINT, ...fifty]), search, 5);
    withTree([['globs.yaml', GLOBS]], (folder) => {
      const configured = [...GUARDLINT, '--config', path.join(folder, 'globs.yaml'), header];
      report('one header of Linux, with 11 globs, beside ripgrep', measure(tree, configured), search);
    });
    withTree(tree, (copy) => {
      stageEdit(copy, header);
      report(
        '`--staged` in Linux, one header, beside ripgrep',
        measure(copy, [...GUARDLINT, '--staged']),
        search,
      );
      writeDatabase(copy);
      report('all of Linux, again, with a database, beside ripgrep', measure(copy, GUARDLINT), floor);
    });
    report(
      '`--diff` of Linux, beside the check with no cache',
      once(tree, [...UNCACHED, '--policy', 'path', '--diff']),
      check,
      5,
    );
    withTree(tree, (copy) =>
      report(
        '`--fix` of Linux, beside the check with no cache',
        once(copy, [...UNCACHED, '--policy', 'path', '--fix']),
        check,
        5,
      ),
    );
  },
  scale() {
    const count = Number(options.headers);
    for (const [name, shape] of Object.entries(SHAPES)) {
      const [tenth, whole] = [count / 10, count].map((size) =>
        withTree(generated(size, shape), (tree) => measure(tree, UNCACHED, 1)),
      );
      report(`${count} headers, ${name}, beside a tenth`, whole, tenth, 11);
    }
  },
};

if (!isInstalled('rg')) {
  console.error('The benchmark needs ripgrep (rg).');
  process.exit(2);
}
console.log('| Work | Time | Peak memory | Ratio | Target |\n| --- | --- | --- | --- | --- |');
for (const section of options.only.split(',')) SECTIONS[section]();
