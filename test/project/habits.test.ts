// What is a project's habit, or harmless today, is not reported as a fault.
import { describe, expect, test } from 'vitest';
import { lint } from '../../src/index.js';
import { BARE, including, many, named } from '../support/headers.js';
import { scenario } from '../support/scenario.js';
import { guarded, lay } from '../support/tree.js';

/** How many findings there are of each "severity rule". */
async function tally(files, settings?) {
  const counts = {};
  for (const { severity, rule } of (await lint({ cwd: lay(files), settings })).findings)
    counts[`${severity} ${rule}`] = (counts[`${severity} ${rule}`] ?? 0) + 1;
  return counts;
}

describe('reserved names', () => {
  const mixed = (reserved, plain) => ({
    ...named('old', reserved, '__OLD_*_H'),
    ...named('new', plain, 'NEW_*_H'),
  });

  test.each([
    [3, 5],
    [10, 20],
    [50, 300],
  ])('%i beside %i others are a style', async (reserved, plain) => {
    expect(await tally(mixed(reserved, plain))).toEqual({});
  });
  test.each([
    [2, 0],
    [3, 6],
    [9, 40],
  ])('%i among %i others are slips', async (reserved, plain) => {
    const files = { ...named('src', reserved + plain, 'NEW_*_H'), ...named('src', reserved, '__OLD_*_H') };
    expect(await tally(files)).toEqual({ 'warning reserved-guard': reserved });
  });
  test('a folder may have a style of its own', async () => {
    const stray = { 'new/stray.h': guarded('__STRAY_H') };
    expect(await tally({ ...mixed(4, 40), ...stray })).toEqual({ 'warning reserved-guard': 1 });
    expect(await tally(mixed(3, 40))).toEqual({ 'warning reserved-guard': 3 });
  });
  test('where a third of its guards are such', async () => {
    const folder = (plain) => ({ ...named('old', 4 + plain, 'OLD_*_H'), ...mixed(4, 40) });
    expect(await tally(folder(7))).toEqual({});
    expect(await tally(folder(8))).toEqual({ 'warning reserved-guard': 4 });
  });
  test('so may a module whose folders are small', async () => {
    const module = {
      ...mixed(0, 40),
      ...named('old/disk', 2, 'OLD__DISK_*_H'),
      ...named('old/tape', 2, 'OLD__TAPE_*_H'),
    };
    expect(await tally(module)).toEqual({});
    expect(await tally({ ...module, ...named('old/rest', 8, 'OLD_*_H') })).toEqual({
      'warning reserved-guard': 4,
    });
  });
  test('bundled code sets no style', async () => {
    expect(await tally({ ...mixed(1, 2), ...named('deps', 12, '__KIT_*_H') })).toEqual({
      'warning reserved-guard': 1,
    });
  });
  test("the style does not excuse autoconf's names", async () => {
    expect(await tally({ ...mixed(4, 0), 'oar.h': guarded('HAVE_OAR_H') })).toEqual({
      'warning reserved-guard': 1,
    });
  });
  test('a severity that is given reports them all', async () => {
    expect(await tally(mixed(4, 0), { rules: { 'reserved-guard': 'error' } })).toEqual({
      'error reserved-guard': 4,
    });
  });
  scenario('a name that only underscores set apart gets an ending', {
    files: { 'hull.h': guarded('__HULL__', 'int hull;') },
    unsafe: true,
    finds: ['reserved-guard hull.h'],
    after: { 'hull.h': guarded('HULL_H', 'int hull;') },
  });
});

describe('an unguarded header', () => {
  const parts = {
    'port.h': guarded('PORT_H', including('port_time.h', 'port_lock.h')),
    'port_time.h': 'struct tick { int n; };\n',
    'port_lock.h': 'struct lock { int n; };\n',
  };
  const insisting = (test) => ({
    'port.h': guarded('PORT_H', including('port_time.h')),
    'port_time.h': `${test}\n#error Not by itself\n#endif\n${parts['port_time.h']}`,
  });
  const settings = {
    'setup.h': guarded('SETUP_H', '#include SETUP_FILE'),
    'profiles/tiny.h': '#define WITH_LOG 0\n',
  };
  const prototypes = (count) => many('ops', count, (stem) => `void ${stem}(void);\n`);
  const folder = { ...named('core', 6, 'CORE_*_H'), ...prototypes(4) };
  const structs = many('', 24, (stem) => `struct ${stem} { int n; };\n`);
  const project = { ...named('core', 10, 'CORE_*_H'), ...structs };

  describe.each([
    ['one of several private parts', parts, 2],
    ['a part that insists on its whole', insisting('#ifndef PORT_H'), 1],
    ['a part that insists with #if', insisting('#if !defined(PORT_H) && !defined(DOXYGEN)'), 1],
    ['settings for a computed include', settings, 1],
    ['prototypes, as is the habit of their folder', folder, 4],
    ['one of many, in a project that guards only some', project, 24],
  ])('that is %s', (_, files, count) => {
    test('is a warning, and one fault', async () => {
      const { findings } = await lint({ cwd: lay(files) });
      expect(findings.map(({ severity }) => severity)).toEqual(Array(count).fill('warning'));
      expect(findings[0].help).toMatch(/does no harm today/);
      expect(new Set(findings.map(({ group }) => group)).size).toBe(1);
    });
    test('is an error under a policy, or a severity that is given', async () => {
      for (const asked of [{ policy: 'path' }, { rules: { 'missing-guard': 'error' } }])
        expect(await tally(files, asked)).toMatchObject({ 'error missing-guard': count });
    });
  });

  test.each([
    ['the only private part', { ...parts, 'port_lock.h': guarded('PORT_LOCK_H') }, 1],
    ['a part that insists on something else', insisting('#ifndef STDIO_H'), 1],
    ['a part that refuses its whole', insisting('#if defined(PORT_H)'), 1],
    ['a part that others include too', { ...parts, 'main.c': including('port_time.h') }, 2],
    ['settings, with no computed include', { ...settings, 'setup.h': guarded('SETUP_H') }, 1],
    ['a type, beside a computed include', { ...settings, 'profiles/tiny.h': BARE }, 1],
    ['one of too few prototypes', { ...named('core', 6, 'CORE_*_H'), ...prototypes(3) }, 3],
    ['prototypes, in a tree with no guards', prototypes(12), 12],
    ['one of many, in a project with hardly a guard', { ...named('core', 3, 'CORE_*_H'), ...structs }, 24],
    ['one of many, in a project that guards most', { ...named('', 100, 'CORE_*_H'), ...structs }, 24],
  ])('that is %s is an error', async (_, files, count) => {
    expect(await tally(files)).toEqual({ 'error missing-guard': count });
  });
  test('is a warning where most have no guard and get along without, unless none has one', async () => {
    const module = (n) => [
      [`modules/m${n}/own${n}.h`, BARE],
      [`modules/m${n}/own${n}.c`, including(`own${n}.h`)],
    ];
    const modules = (count) => Object.fromEntries(Array.from({ length: count }, (_, n) => module(n)).flat());
    const guards = (count) => named('api', count, 'API_*_H');
    expect(await tally({ ...guards(1), ...modules(6) })).toEqual({ 'warning missing-guard': 6 });
    expect(await tally({ ...guards(1), ...modules(5) })).toEqual({ 'error missing-guard': 5 });
    expect(await tally({ ...guards(6), ...modules(6) })).toEqual({ 'error missing-guard': 6 });
    expect(await tally(modules(20))).toEqual({ 'error missing-guard': 20 });
    const twice = { 'main.c': including('modules/m0/own0.h', 'modules/m0/own0.h') };
    expect(await tally({ ...guards(1), ...modules(6), ...twice })).toEqual({
      'warning missing-guard': 5,
      'error missing-guard': 1,
    });
  });
  test("is not read twice by a source that also includes a library's header of that name", async () => {
    const files = {
      'sound/sound.h': BARE,
      'sound/play.c': `#include <sound/sound.h>\n${including('sound.h')}`,
    };
    expect((await lint({ cwd: lay(files) })).findings).toMatchObject([{ help: null }]);
  });
  test('that is read twice is an error, whatever the habit', async () => {
    const files = {
      ...project,
      'mid.h': guarded('MID_H', including('f0.h')),
      'main.c': including('f0.h', 'mid.h'),
    };
    expect(await tally(files)).toEqual({ 'error missing-guard': 1, 'warning missing-guard': 23 });
  });
  test('is not held by a header that includes only itself through a macro', async () => {
    const heldBy = async (macro) =>
      (await lint({ cwd: lay({ 'a.h': BARE, 'loop.c': `#include ${macro}\n` }) })).findings[0].fix;
    expect([await heldBy('__FILE__'), await heldBy('NEXT_FILE')]).toEqual(['safe', 'unsafe']);
  });
  test('is not hinted to be read many times for a computed include elsewhere', async () => {
    const { findings } = await lint({ cwd: lay({ 'a.h': BARE, 'loop.c': '#include NEXT_FILE\n' }) });
    expect(findings).toMatchObject([{ help: null, fix: 'unsafe' }]);
  });
});

describe('headers of two names with one guard', () => {
  const pair = {
    'fast.h': guarded('SUM_IMPL_H', 'int wide;'),
    'slow.h': guarded('SUM_IMPL_H', 'int narrow;'),
  };
  const choosing = (line) => `#ifdef FAST\n${line('fast.h')}\n#else\n${line('slow.h')}\n#endif\n`;

  test.each([
    ['branches of one conditional', choosing((name) => `#include "${name}"`)],
    ['one computed include', `${choosing((name) => `#define SUM "${name}"`)}#include SUM\n`],
  ])('are alternatives when chosen by %s', async (_, source) => {
    expect(await tally({ ...pair, 'sum.c': source })).toEqual({ 'warning shared-guard': 2 });
  });
  test.each([
    [
      'two conditionals include them',
      '#ifdef A\n#include "fast.h"\n#endif\n#ifdef B\n#include "slow.h"\n#endif\n',
    ],
    ['nothing chooses', including('fast.h')],
  ])('collide when %s', async (_, source) => {
    expect(await tally({ ...pair, 'sum.c': source })).toEqual({ 'error duplicate-guard': 2 });
  });
});

describe('namesakes with nothing in common', () => {
  const program = (folder, count) => ({
    ...named(folder, count, `${folder.toUpperCase().replace('/', '_')}_*_H`),
    [`${folder}/local.h`]: `#ifndef LOCAL_H\n#define LOCAL_H\nint in_${folder.replace('/', '_')};\n#endif\n`,
  });
  const rulesFor = async (files) => (await lint({ cwd: lay(files) })).findings.map(({ rule }) => rule);
  test('share a guard when they lie in sibling folders of one layout', async () => {
    expect(await rulesFor({ ...program('src/ice', 5), ...program('src/fire', 5) })).toEqual([
      'shared-guard',
      'shared-guard',
    ]);
  });
  test.each([
    ['the folders have few other namesakes', { ...program('src/ice', 2), ...program('src/fire', 2) }],
    ['the folders are no siblings', { ...program('src/ice', 5), ...program('lib/fire', 5) }],
    [
      'a source includes both',
      {
        ...program('src/ice', 5),
        ...program('src/fire', 5),
        'src/a.c': including('ice/local.h', 'fire/local.h'),
      },
    ],
  ])('are duplicates when %s', async (_, files) => {
    expect(await rulesFor(files)).toEqual(['duplicate-guard', 'duplicate-guard']);
  });
});

describe('namesakes that each serve one folder', () => {
  const program = (folder, guard = 'LOCAL_H') => ({
    [`${folder}/local.h`]: guarded(guard, `int in_${folder.replace(/\W/g, '_')};`),
    [`${folder}/main.c`]: including('local.h'),
  });
  const files = { ...named('lib', 10, 'LIB_*_H'), ...program('ice'), ...program('fire') };
  const reaching = (folder) => ({ [`lib/${folder}.c`]: including(`../${folder}/local.h`) });

  test('are warnings, even if one of them is used elsewhere', async () => {
    expect(await tally(files)).toEqual({ 'warning duplicate-guard': 2 });
    expect(await tally({ ...files, ...reaching('ice') })).toEqual({ 'warning duplicate-guard': 2 });
  });
  test.each([
    ['both are used elsewhere', { ...files, ...reaching('ice'), ...reaching('fire') }],
    ['neither is used', { ...files, 'ice/main.c': '', 'fire/main.c': '' }],
    ['one is used beside the other', { ...files, 'fire/more.c': including('../ice/local.h') }],
    ['one source reaches both', { ...files, 'ice/main.c': including('local.h', '../fire/local.h') }],
    [
      'both are public',
      { ...named('lib', 10, 'LIB_*_H'), ...program('include/ice'), ...program('include/fire') },
    ],
    ['the project has few headers', { ...program('ice'), ...program('fire') }],
  ])('are errors when %s', async (_, variant) => {
    expect(await tally(variant)).toEqual({ 'error duplicate-guard': 2 });
  });
  test('have a copy among them when the guard spells the folder of one', async () => {
    const pasted = {
      ...named('lib', 10, 'LIB_*_H'),
      ...program('dry_ice', 'DRYICE_LOCAL_H'),
      ...program('fire', 'DRYICE_LOCAL_H'),
    };
    expect(await tally(pasted)).toEqual({ 'error duplicate-guard': 1, 'warning duplicate-guard': 1 });
  });
  test('are errors under a policy', async () => {
    expect(await tally(files, { policy: 'pragma-once' })).toMatchObject({ 'error duplicate-guard': 2 });
  });
});

describe('unguarded headers of tests and examples', () => {
  const bare = (folder, count) => many(folder, count, (stem) => `struct ${stem} { int n; };\n`);
  const examples = { ...bare('examples/oar', 4), 'examples/oar/main.c': including('f0.h', 'f1.h') };
  test('are warnings where several serve only the programs beside them', async () => {
    expect(await tally(examples)).toEqual({ 'warning missing-guard': 4 });
  });
  test.each(['perf_test', 'test_regress', 'testdata', 'fuzz'])('may lie in %s', async (folder) => {
    expect(await tally(bare(folder, 4))).toEqual({ 'warning missing-guard': 4 });
  });
  test('are errors when they are few, or lie elsewhere', async () => {
    expect(await tally(bare('tests', 3))).toEqual({ 'error missing-guard': 3 });
    expect(await tally(bare('contests', 4))).toEqual({ 'error missing-guard': 4 });
  });
  test('a helper that programs of several folders share stays an error', async () => {
    const users = { 'examples/a/a.c': including('../kit.h'), 'examples/b/b.c': including('../kit.h') };
    expect(await tally({ ...examples, ...users, 'examples/kit.h': BARE })).toEqual({
      'warning missing-guard': 4,
      'error missing-guard': 1,
    });
  });
});

describe('an unguarded header with one user', () => {
  const withPart = (name) => ({ 'oar.h': guarded('OAR_H', including(name)), [name]: BARE });
  test('is a warning when it is named as the bodies of that header', async () => {
    expect(await tally(withPart('oar-inl.h'))).toEqual({ 'warning missing-guard': 1 });
    expect(await tally(withPart('oarImpl.h'))).toEqual({ 'warning missing-guard': 1 });
    expect(await tally(withPart('sail-inl.h'))).toEqual({ 'error missing-guard': 1 });
  });
  test('is a warning when a folder of such headers makes up an umbrella', async () => {
    const umbrella = (count, guards = 12) => {
      const parts = many('app', count, (stem) => `struct ${stem} { int n; };\n`);
      const all = `${including(...Object.keys(parts))}int start(void);\n`;
      return {
        ...named('lib', guards, 'LIB_*_H'),
        ...parts,
        'app/all.h': all,
        'app/a.c': including('all.h'),
      };
    };
    expect(await tally(umbrella(10))).toEqual({ 'warning missing-guard': 11 });
    expect(await tally(umbrella(3, 6))).toEqual({ 'error missing-guard': 4 });
  });
});

describe('in a project that knows guards, an unguarded header', () => {
  const GUARDED = named('lib', 12, 'LIB_*_H');
  const TABLE = 'static const int steps[] = { 1, 2 };\n';
  const usedBy = (user, header, text = BARE) => ({ [header]: text, [user]: including(`../${header}`) });
  const helpFor = async (files) => {
    const { findings } = await lint({ cwd: lay({ ...GUARDED, ...files }) });
    return [...new Set(findings.map(({ severity, help }) => (severity === 'error' ? severity : help)))];
  };
  const nested = (stem) =>
    `namespace a::b {\ntemplate <class T = int> T ${stem}(T n = 0);\nusing id = int;\n}\n`;
  const some = (count, textOf) => many('ops', count, textOf);
  const beside = (count) =>
    Object.fromEntries(Array.from({ length: count }, (_, n) => [`ops/g${n}.h`, guarded(`G${n}_H`)]));

  const ofKind = (count, textOf = (n) => `struct box${n} {};\n`, first = 0) =>
    Object.fromEntries(Array.from({ length: count }, (_, n) => [`lib/m${first + n}/box_impl.h`, textOf(n)]));
  const guardedOfKind = (count) => ofKind(count, (n) => guarded(`BOX${n}_H`), 10);
  const sharedBy = (header) => ({
    'app/a.c': including(`../${header}`),
    'app/b.c': including(`../${header}`),
  });
  const instances = (second) => ({
    'lib/tree.h': 'static char key[WIDTH];\nstruct node { int n; };\n',
    'lib/a.c': `#define WIDTH 4\n${including('tree.h')}`,
    'lib/b.c': second + including('tree.h'),
  });
  const script = (header) => ({ [header]: BARE, Makefile: `CFLAGS += -include ${header}\n` });

  test.each([
    ['end in "impl"', { ...ofKind(4), ...guardedOfKind(2) }],
    [
      'like many headers below ops',
      { ...some(11, (stem) => `struct ${stem} {};\n`), ...sharedBy('ops/f0.h') },
    ],
    ['is read by Makefile', script('lib/prefix.h')],
    [
      'stands in for a system header',
      { 'lib/strings.h': 'int ffs(int);\n', 'lib/a.c': '#include <strings.h>\n' },
    ],
    ['depends on a macro', instances('')],
    ['lies in obsolete', { 'obsolete/tape.h': BARE }],
    ['defines data', usedBy('lib/a.c', 'lib/steps.h', 'namespace a { const Map<int> steps{{1, 2}}; }\n')],
    ['is private to', usedBy('app/a.c', 'app/part.h')],
    ['defines data', usedBy('lib/a.c', 'lib/steps.h', TABLE)],
    ['lies among the documentation', { 'apidocs/c/hooks.h': BARE }],
    ['is named by a macro', { 'lib/plug.h': BARE, 'lib/a.c': '#define KIT_PLUGIN "plug.h"\n' }],
    ['holds nothing but settings', { 'lib/BoardConfig.h': '#define PINS 4\n' }],
    [
      'is private to',
      { 'app/dsp.h': guarded('DSP_H'), 'app/arm/dsp.h': BARE, 'app/dsp.c': including('dsp.h', 'arm/dsp.h') },
    ],
    ['continues the code', { 'lib/more.h': BARE, 'lib/a.c': TABLE + including('more.h') }],
    ['only declares', some(4, nested)],
    ['only declares', { ...some(20, nested), ...beside(50) }],
    ['is unguarded like many headers in include', many('include', 10, (stem) => `struct ${stem} {};\n`)],
  ])('is a warning when it %s', async (reason, files) => {
    expect(await helpFor(files)).toEqual([expect.stringContaining(reason)]);
  });
  test.each([
    [
      'is set up by a source, and included by a header too',
      { ...instances(''), 'lib/f0.h': guarded('LIB_F0_H', including('tree.h')) },
    ],
    ['is one of too few of its kind', ofKind(3)],
    ['is of a kind that is often guarded', { ...ofKind(4), ...guardedOfKind(3) }],
    ['is public, and read by a script', script('include/prefix.h')],
    [
      "only has a system header's name",
      { 'lib/strings.h': 'int ffs(int);\n', 'lib/strings.c': including('strings.h') },
    ],
    ['is still used in a retired folder', { 'obsolete/tape.h': BARE, ...sharedBy('obsolete/tape.h') }],
    [
      'has data only in a function',
      usedBy('lib/a.c', 'lib/steps.h', 'inline int f(int n = {}) { int a[] = { 1 }; }\n'),
    ],
    ['is the interface of its one user', usedBy('app/part.c', 'app/part.h')],
    ['has one user, and guarded neighbours', usedBy('lib/a.c', 'lib/part.h')],
    ['is used by a program among the documentation', usedBy('doc/part.c', 'doc/part.h')],
    ['has two users', { ...usedBy('app/a.c', 'app/part.h'), ...usedBy('app/b.c', 'app/part.h') }],
    ['has a type among its settings', { 'lib/BoardConfig.h': BARE }],
    ['defines a class in a namespace', some(4, (stem) => `namespace a { class ${stem} {}; }\n`)],
    ['defines a variable in a namespace', some(4, (stem) => `namespace a { int ${stem} = f(); }\n`)],
    ['declares, like a few of many neighbours', { ...some(12, nested), ...beside(50) }],
  ])('is an error when it %s', async (_, files) => {
    expect(await helpFor(files)).toEqual(['error']);
  });
  test('is one fault with the others that have one user each', async () => {
    const files = { ...GUARDED, ...usedBy('app/a.c', 'app/x.h'), ...usedBy('app/b.c', 'app/y.h') };
    const [one, other] = (await lint({ cwd: lay(files) })).findings;
    expect([one.related, other.related]).toMatchObject([[{ path: 'app/a.c' }], [{ path: 'app/b.c' }]]);
    expect([typeof one.group, one.group]).toEqual(['string', other.group]);
  });
  test('is not surely read twice by includes under two conditionals', async () => {
    const under = (macro) => `#ifdef ${macro}\n${including('part.h')}#endif\n`;
    const readBy = (text) => helpFor({ 'app/part.h': BARE, 'app/a.c': text });
    expect(await readBy(under('CLIENT') + under('SERVER'))).toEqual([expect.stringContaining('private')]);
    expect(await readBy(including('part.h') + under('SERVER'))).toEqual(['error']);
  });
  test('is not said to be read twice where each of two files includes it under a conditional', async () => {
    const under = (test) => `#if ${test}\n${including('part.h')}#endif\n`;
    const helpWith = async (own) => {
      const files = {
        'part.h': BARE,
        'list.h': guarded('LIST_H', under('INLINED')),
        'list.c': including('list.h') + own,
      };
      return (await lint({ cwd: lay(files) })).findings[0].help;
    };
    expect(await helpWith(under('!INLINED'))).toBeNull();
    expect(await helpWith(including('part.h'))).toBe('list.c reads it twice');
  });
});

describe('headers of two names that define the same things', () => {
  const api = (last) =>
    guarded('API_H', `struct a {}; struct b {}; struct c {}; struct d {};\nstruct e {}; ${last}`);
  const pair = { 'old.h': api('int old;'), 'new.h': api('int young;') };
  const users = { 'a.c': including('old.h'), 'b.c': including('new.h') };
  const under = (stem) => `#ifdef USE_${stem}\n${including(`${stem}.h`)}#endif\n`;

  test.each([
    ['each has its own users', { ...pair, ...users }],
    ['a source includes each under a condition of its own', { ...pair, 'c.c': under('old') + under('new') }],
    ['they are named as versions of one', { 'api.h': pair['old.h'], 'api.v2.h': pair['new.h'] }],
  ])('are variants when %s', async (_, files) => {
    expect(await tally(files)).toEqual({ 'warning shared-guard': 2 });
  });
  test.each([
    ['one is not in use yet', { ...pair, 'a.c': users['a.c'] }],
    ['a source includes both', { ...pair, ...users, 'c.c': including('old.h', 'new.h') }],
  ])('are duplicates when %s', async (_, files) => {
    expect(await tally(files)).toEqual({ 'error duplicate-guard': 2 });
  });
  test('may meet when one is bundled', async () => {
    const files = {
      'deps/old.h': pair['old.h'],
      'new.h': pair['new.h'],
      'c.c': including('deps/old.h', 'new.h'),
    };
    expect(await tally(files)).toEqual({ 'warning shared-guard': 1 });
  });
});
