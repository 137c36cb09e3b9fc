// What a person reads: the order, the blocks, and the trace of what was left out.
import { describe, expect, test } from 'vitest';
import { BARE, copyright, including, many, named } from '../support/headers.js';
import { cli, guarded, lay, repository } from '../support/tree.js';

const screenOf = (files, ...args) => cli(lay(files), args).stdout;
const blocksIn = (screen) => screen.match(/^(error|warning)\[[\w-]+\]/gm) ?? [];
const TWICE = {
  'mid.h': guarded('MID_H', including('z.h')),
  'z.h': BARE,
  'main.c': including('z.h', 'mid.h'),
};

describe('the order', () => {
  test('is errors first, the most harmful at the top', () => {
    const screen = screenOf({
      'a.h': guarded('_A_H'),
      'b.h': BARE,
      'c.h': guarded('C_H', 'int c;'),
      'd.h': guarded('C_H', 'int d;'),
      'e.h': '#ifndef E_H\n#define EE_H\nint e;\n#endif\n',
    });
    expect(blocksIn(screen)).toEqual([
      'error[broken-guard]',
      'error[duplicate-guard]',
      'error[missing-guard]',
      'warning[reserved-guard]',
    ]);
  });
  test('puts a missing guard that bites first, and says where', () => {
    const [first, second] = screenOf({ ...TWICE, 'a.h': BARE }).split('\n\n');
    expect(first).toMatch(/--> z\.h[^]*main\.c reads it twice/);
    expect(first).toMatch(/mid\.h:3: .*here/);
    expect(second).toMatch(/--> a\.h/);
    expect(second).not.toMatch(/twice/);
  });
});

describe('one fault is one block', () => {
  const pasted = { 'oak.h': guarded('OAK_H', 'int oak;'), 'elm.h': guarded('OAK_H', 'int elm;') };

  test('a pasted guard, while JSON has a finding for each header', () => {
    const screen = screenOf(pasted, '--policy', 'path');
    expect(blocksIn(screen)).toHaveLength(1);
    expect(screen).toContain('rename to ELM_H');
    const { findings } = JSON.parse(screenOf(pasted, '--format', 'json'));
    expect(findings.map(({ path, group }) => `${path} ${group}`)).toEqual(['elm.h OAK_H', 'oak.h OAK_H']);
  });
  test('but two pasted guards are two', () => {
    const more = { 'ash.h': guarded('ASH_H', 'int ash;'), 'fir.h': guarded('ASH_H', 'int fir;') };
    expect(blocksIn(screenOf({ ...pasted, ...more }))).toHaveLength(2);
  });
  test.each([BARE, '#ifndef GUI_H\n#define GIU_H\nint gui;\n#endif\n'])('copies of %j', (text) => {
    expect(blocksIn(screenOf({ 'a/gui.h': text, 'b/gui.h': text }))).toHaveLength(1);
  });
  test('a pasted guard whose closing comment was put right', () => {
    const elm = guarded('OAK_H', 'int elm;').replace('#endif', '#endif // ELM_H');
    expect(blocksIn(screenOf({ ...pasted, 'elm.h': elm }))).toEqual(['error[duplicate-guard]']);
  });
  test('all the guards that the same folders share on purpose', () => {
    const game = (folder) => named(folder, 3, '*_H');
    expect(blocksIn(screenOf({ ...game('moon'), ...game('mars') }))).toEqual(['warning[shared-guard]']);
    const other = { 'sea/ship.h': guarded('SHIP_H'), 'sky/ship.h': guarded('SHIP_H') };
    expect(blocksIn(screenOf({ ...game('moon'), ...game('mars'), ...other }))).toHaveLength(2);
  });
  test('a large family, which names a few and with --all each once', () => {
    const boards = Object.fromEntries(
      Array.from({ length: 20 }, (_, n) => [`bsp/b${n}/pins.h`, guarded('PINS_H')]),
    );
    const listed = (screen) => screen.match(/^ +bsp\/.*/gm);
    expect(blocksIn(screenOf(boards))).toHaveLength(1);
    expect(listed(screenOf(boards))).toHaveLength(5);
    expect(screenOf(boards)).toContain('and 14 more');
    expect(listed(screenOf(boards, '--all'))).toHaveLength(19);
  });
});

test('a long report has counts by folder, and a short one has none', () => {
  const files = (count) => ({ ...many('gui', count, () => BARE), ...many('net', 21, () => BARE) });
  expect(screenOf(files(30))).toMatch(/By folder:\n +gui +30 errors +0 warnings\n +net +21 errors/);
  expect(screenOf(files(29))).not.toContain('By folder');
});

describe('the last line', () => {
  const files = { 'a.h': guarded('A_H') };
  test('points to init where there is no configuration', () => {
    expect(screenOf(files)).toMatch(/"guardlint init".*\n$/);
  });
  test('does not where there is one, a policy is given, or a hook runs', () => {
    expect(screenOf({ ...files, '.guardlintrc': 'policy: any' })).not.toContain('init');
    expect(screenOf(files, '--policy', 'path')).not.toContain('init');
    expect(cli(repository(files), ['--tracked']).stdout).not.toContain('init');
  });
});

describe('what was left out', () => {
  const files = {
    LICENSE: copyright('Harbour Works'),
    ...named('src', 6, '__DOCK_*_H'),
    'deps/kit.h': BARE,
    'src/zip/LICENSE': copyright('Ada Quill'),
    'src/zip/zip.h': BARE,
    'src/calls.gen.h': BARE,
    'src/options.h': '-DFAST\n',
  };

  test('is in the summary with the way to take it back, and in JSON', () => {
    const { leftOut } = JSON.parse(screenOf(files, '--format', 'json'));
    expect(leftOut).toEqual([
      expect.stringMatching(/bundled code: deps, src\/zip\..*vendored: \["!deps"\]/),
      expect.stringMatching(/generated or not C: 2 headers.*linguist-generated=false/),
      expect.stringMatching(/style: 6 reserved guard names.*--rule reserved-guard=warn/),
    ]);
    expect(screenOf(files)).toContain(
      `${leftOut.join('\n')}\nNo problems in 8 headers (2 vendored not checked).`,
    );
  });
  test('does not include what the user left out', () => {
    const config = 'vendored: [deps]\nrules: { reserved-guard: off }\n';
    const screen = screenOf({ ...named('src', 6, '__DOCK_*_H'), 'deps/kit.h': BARE, '.guardlintrc': config });
    expect(screen).toBe('No problems in 6 headers (1 vendored not checked).\n');
  });
  test('has its reason in list', () => {
    const { headers } = JSON.parse(screenOf(files, 'list', '--format', 'json'));
    expect(Object.fromEntries(headers.map(({ path, exempt }) => [path, exempt]))).toMatchObject({
      'deps/kit.h': expect.stringMatching(/customary for bundled code/),
      'src/zip/zip.h': expect.stringMatching(/licence has another holder/),
      'src/calls.gen.h': expect.stringMatching(/generated/),
      'src/options.h': expect.stringMatching(/options for a compiler/),
      'src/f0.h': null,
    });
  });
});

test('the way back works for a folder with brackets in its name', () => {
  const files = {
    ...named('src', 4, 'DOCK_*_H'),
    LICENSE: copyright('Harbour Works'),
    'zip [old]/LICENSE': copyright('Ada Quill'),
    'zip [old]/zip.h': BARE,
  };
  const [config] = /vendored: \[".*"\]/.exec(screenOf(files));
  expect(blocksIn(screenOf({ ...files, '.guardlintrc': config }))).toEqual(['error[missing-guard]']);
});
