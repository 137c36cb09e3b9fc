// The recipes of docs/editors.md, as they are printed.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import {
  CLI,
  cli,
  ENV,
  guarded,
  lay,
  repository,
  REPOSITORY,
  snapshot,
  spawn,
  testWith,
} from '../support/tree.js';

const PAGE = fs.readFileSync(path.join(REPOSITORY, 'docs/editors.md'), 'utf8');
const block = (language) => PAGE.split(`\`\`\`${language}\n`)[1].split('```')[0];

const HELPERS = `
local function await(what, condition)
  assert(vim.wait(60000, condition, 20), 'gave up waiting for ' .. what)
end
local function open(name)
  vim.cmd('edit ' .. name)
  await('the server', function() return next(vim.lsp.buf_get_clients()) and vim.lsp.buf.server_ready() end)
end
local function shows(count)
  await(count .. ' diagnostics', function() return #vim.diagnostic.get(0) == count end)
end
local function choose(title)
  local tick = vim.b.changedtick
  vim.ui.select = function(items, options, on_choice)
    for _, item in ipairs(items) do
      if options.format_item(item):find(title, 1, true) then return on_choice(item) end
    end
  end
  vim.lsp.buf.code_action()
  await(title, function() return vim.b.changedtick ~= tick end)
end`;

/** Runs some Lua in a Neovim that has the recipe as its `init.lua`, saves all buffers, and gives what it printed. */
function inNeovim(root, steps) {
  const driver = `${HELPERS}
    local passed, problem = pcall(function() ${steps} vim.cmd('wall') end)
    if not passed then io.stderr:write(problem) end
    vim.cmd(passed and 'qall!' or 'cquit')`;
  const home = lay({ 'init.lua': block('lua'), 'driver.lua': driver, 'bin/guardlint': { link: CLI } });
  const PATH = [path.join(home, 'bin'), path.dirname(process.execPath), process.env.PATH].join(
    path.delimiter,
  );
  const env = {
    ...ENV,
    PATH,
    XDG_CONFIG_HOME: home,
    XDG_DATA_HOME: home,
    XDG_STATE_HOME: home,
    XDG_CACHE_HOME: home,
  };
  const args = [
    '--headless',
    '-n',
    '-i',
    'NONE',
    '-u',
    `${home}/init.lua`,
    '-c',
    `luafile ${home}/driver.lua`,
  ];
  const { status, stdout, stderr } = spawn(root, 'nvim', args, { env, timeout: 110_000 });
  expect(status, stderr).toBe(0);
  return stdout;
}

const textOf = (root, name) => fs.readFileSync(path.join(root, name), 'utf8');

testWith('nvim')('Neovim shows a pasted guard, applies its quick fix, and guards a new header', () => {
  const root = repository({
    'include/cat.h': guarded('ZOO_CAT_H', 'int cat;'),
    'src/dog.h': guarded('ZOO_DOG_H', 'int dog;'),
  });
  const shown = inNeovim(
    root,
    `open('src/dog.h')
    vim.api.nvim_buf_set_lines(0, 0, 2, true, { '/* é😀 */ #ifndef ZOO_CAT_H', '#define ZOO_CAT_H' })
    shows(1)
    io.stdout:write(vim.fn.json_encode(vim.diagnostic.get(0)))
    choose('Rename to')
    shows(0)
    open('src/bird.h')
    choose('Add the guard')`,
  );
  // Neovim counts bytes.
  expect(JSON.parse(shown)).toMatchObject([{ code: 'duplicate-guard', lnum: 0, col: 21, end_col: 30 }]);
  expect(textOf(root, 'src/dog.h')).toBe(`/* é😀 */ ${guarded('ZOO_DOG_H', 'int dog;')}`);
  expect(textOf(root, 'src/bird.h')).toMatch(/^#ifndef ZOO_BIRD_H\n#define ZOO_BIRD_H\n+#endif.*\n$/);
});

testWith('nvim')('Neovim writes what --fix writes: across files, with CRLF and a byte order mark', () => {
  const dos = (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`;
  const files = {
    '.guardlintrc': 'policy: path\n',
    'cat.h': dos(guarded('OLD_H', 'int cat;')),
    'dog.h': dos('int dog;\n'),
    'main.c': dos('/* é😀 */ #ifdef OLD_H\nint has;\n#endif\n'),
  };
  const [edited, fixed] = [lay(files), lay(files)];
  inNeovim(edited, `open('cat.h') choose('Rename to') open('dog.h') choose('Apply all')`);
  cli(fixed, ['--fix']);
  expect(textOf(edited, 'main.c')).toContain('CAT_H');
  expect(snapshot(edited)).toEqual(snapshot(fixed));
});

test("the VS Code task's pattern reads every finding of its command", () => {
  const [{ command, problemMatcher }] = JSON.parse(block('json')).tasks;
  const { regexp, ...groups } = problemMatcher.pattern;
  const root = lay({
    'my src/[a] é.h': 'int a;\n',
    'b.h': `// guardlint-disable broken-guard\n${guarded('B_H')}`,
  });
  const lines = cli(root, command.split(' ').slice(1)).stdout.trim().split('\n');
  const problems = lines.map((line) => {
    const match = new RegExp(regexp).exec(line);
    return Object.fromEntries(Object.entries(groups).map(([field, group]) => [field, match[group]]));
  });
  const { findings } = JSON.parse(cli(root, ['--format', 'json']).stdout);
  expect(findings.map(({ severity }) => severity)).toEqual(['warning', 'error']);
  expect(problems).toEqual(
    findings.map(({ path: file, line, column, severity, message, rule: code }) => ({
      file,
      line: String(line),
      column: String(column),
      severity,
      message: expect.stringContaining(message),
      code,
    })),
  );
});
