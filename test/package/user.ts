// A user's machine: pinned package managers, and guardlint's repository to install from.
// These tests need the npm registry and conda-forge, or a warm cache.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { fromCondaForge, TOOL_CACHE } from '../support/conda.js';
import { ENV, git, lay, read, REPOSITORY, repository, spawn } from '../support/tree.js';

export const SLOW = { timeout: 600_000 };

/** An install takes some 15 seconds, so only CI tries every npm. */
export const NPMS = process.env.CI ? [10, 11, 12] : [12];

// Not devDependencies, since every install from git would download them.
const TOOLS = {
  npm10: 'npm@10.9.11',
  npm11: 'npm@11.21.3',
  npm12: 'npm@12.2.3',
  pnpm: 'pnpm@10.34.10',
  prek: '@j178/prek@0.5.3',
};

// npm 12 does not run on Node 20.
const NODE_FOR_NPM12 = 'nodejs=24.16.0';

// `npm test` exports where it runs, which would mislead the npm under test.
const PLAIN_ENV = {
  ...Object.fromEntries(
    Object.entries(ENV).filter(
      ([name]) => !/^npm_(package|lifecycle|command|execpath|config_(\w+_)?prefix)/.test(name),
    ),
  ),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};

/** The folder of a tool's commands. It is kept for the next run. */
function commandsOf(tool) {
  const folder = path.join(TOOL_CACHE, TOOLS[tool].replace('/', '-'));
  if (!fs.existsSync(folder)) {
    const draft = `${folder}-${process.pid}`;
    const args = ['install', '--prefix', draft, '--ignore-scripts', TOOLS[tool]];
    const { status, stderr } = spawn(lay(), 'npm', args, { env: PLAIN_ENV });
    expect(status, stderr).toBe(0);
    // Another test file may have been quicker.
    if (fs.existsSync(folder)) fs.rmSync(draft, { recursive: true });
    else fs.renameSync(draft, folder);
  }
  return path.join(folder, 'node_modules/.bin');
}

/** An npm and a Node for it in one folder, since prek takes the npm that lies beside node. */
function nodeWith(version: number): string {
  const node = version < 12 ? process.execPath : path.join(fromCondaForge(NODE_FOR_NPM12), 'bin/node');
  const [npm, npx] = ['npm', 'npx'].map((name) => path.join(commandsOf(`npm${version}`), name));
  return lay({ node: { link: node }, npm: { link: npm }, npx: { link: npx } });
}

/** A shell with that npm, those other tools, and an empty folder for global installs. */
export function machine(npm, ...tools) {
  const home = lay();
  const commands = [path.join(home, 'bin'), nodeWith(npm), ...tools.map(commandsOf)];
  const env = {
    ...PLAIN_ENV,
    PATH: [...commands, ENV.PATH].join(path.delimiter),
    npm_config_prefix: home,
    npm_config_logs_dir: path.join(home, 'logs'),
    PRE_COMMIT_HOME: path.join(home, 'pre-commit'),
    PREK_HOME: path.join(home, 'prek'),
    XDG_CACHE_HOME: path.join(home, 'cache'),
    XDG_DATA_HOME: path.join(home, 'data'),
    XDG_STATE_HOME: path.join(home, 'state'),
  };
  const attempt = (cwd, script, variables = {}) =>
    spawn(cwd, 'bash', ['-ec', script], { env: { ...env, ...variables } });
  const run = (cwd, script, variables = {}) => {
    const { status, stdout, stderr } = attempt(cwd, script, variables);
    expect(status, stdout + stderr).toBe(0);
    return stdout;
  };
  expect(run(home, 'npm --version')).toMatch(new RegExp(`^${npm}\\.`));
  return { home, attempt, run };
}

/** The major versions of the npms that have installed something in that home, going by their logs. */
export function installersIn(home: string): number[] {
  const logs = fs.readdirSync(path.join(home, 'logs')).map((name) => read(home, `logs/${name}`));
  const installs = logs.filter((log) => /verbose title npm (install|pack)/.test(log));
  return [...new Set(installs.map((log) => Number(/using npm@(\d+)/.exec(log)?.[1])))];
}

let published;

/** A repository of what is in the work tree now, without dist or node_modules. */
export function origin() {
  if (published) return published;
  const names = git(REPOSITORY, 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  const present = names.filter((name) => name && fs.existsSync(path.join(REPOSITORY, name)));
  published = repository(
    Object.fromEntries(present.map((name) => [name, fs.readFileSync(path.join(REPOSITORY, name))])),
  );
  return published;
}

/** The code blocks between a page's heading and the next, with the placeholders filled in. */
export function documented(page, heading) {
  const section = read(REPOSITORY, page)
    .split(/^#+ /m)
    .find((text) => text.startsWith(`${heading}\n`));
  expect(section, `${page} has the heading "${heading}"`).toBeDefined();
  const commit = git(origin(), 'rev-parse', 'HEAD').trim();
  return [...section.matchAll(/^```\w+\n([^]*?)^```/gm)].map(([, code]) =>
    code.replaceAll('REPOSITORY_URL', `file://${origin()}`).replaceAll('COMMIT', commit),
  );
}
