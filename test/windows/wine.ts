// Node for Windows, under Wine.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { fromCondaForge } from '../support/conda.js';
import { CLI, ENV, lay, pairs, spawn } from '../support/tree.js';

export const nodeExe = (): string => path.join(fromCondaForge('nodejs=20.20.0', 'win-64'), 'node.exe');

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

type Variables = Record<string, string>;

const home = lay();
/** Drive C: of a Windows that lasts as long as the test file. */
export const DRIVE_C = path.join(home, 'prefix/drive_c');

const WINE_ENV = {
  ...Object.fromEntries(
    Object.entries(ENV).filter(([name]) => !/^(XDG_CACHE_HOME|(WAYLAND_)?DISPLAY)$/.test(name)),
  ),
  HOME: home,
  LC_ALL: 'C.UTF-8',
  WINEPREFIX: path.dirname(DRIVE_C),
  WINEDEBUG: '-all',
  // Wine would offer to download .NET and a browser, and add to the desktop's menus.
  WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
};

/** Node cannot use a Unix pipe under Wine, so the streams are files. */
function run(cwd: string, command: string, args: string[], variables: Variables = {}, input = ''): Outcome {
  const folder = lay({ in: input, out: '', err: '' });
  const stdio = ['in', 'out', 'err'].map((name) => fs.openSync(path.join(folder, name), 'r+'));
  const { status } = spawn(cwd, command, args, {
    env: { ...WINE_ENV, ...variables },
    stdio,
    timeout: 200_000,
  });
  for (const descriptor of stdio) fs.closeSync(descriptor);
  const textOf = (name: string): string => fs.readFileSync(path.join(folder, name), 'utf8');
  return { status, stdout: textOf('out'), stderr: textOf('err') };
}

function succeed({ status, stderr }: Outcome): void {
  expect(status, stderr).toBe(0);
}

export function startWindows(): void {
  // Fetched first, so that a missing micromamba fails once, and not in each test.
  nodeExe();
  fs.mkdirSync(WINE_ENV.WINEPREFIX);
  // A server that stays spares each run Wine's start. It ends by itself if the tests are killed.
  succeed(run(home, 'wineserver', ['-p60']));
  succeed(run(home, 'wine', ['wineboot', '--init']));
  // Node refuses the Windows 7 that Wine claims to be.
  succeed(run(home, 'wine', ['reg', 'add', 'HKCU\\Software\\Wine', '/v', 'Version', '/d', 'win10', '/f']));
}

/** Ends the server of our own prefix, and no other. */
export function stopWindows(): void {
  run(home, 'wineserver', ['--kill']);
  run(home, 'wineserver', ['--wait']);
}

/** Wine shows the Unix root as drive Z:. */
export function windowsPath(file: string): string {
  return `Z:${file.replaceAll('/', '\\')}`;
}

export function node(cwd: string, args: string[], variables?: Variables, input?: string): Outcome {
  return run(cwd, 'wine', [nodeExe(), ...args], variables, input);
}

export function guardlint(cwd: string, args: string[] = [], variables?: Variables, input?: string): Outcome {
  return node(cwd, [windowsPath(CLI), ...args], variables, input);
}

/** The findings of a run, as "rule path". */
export function found(cwd: string, ...args: string[]): string[] {
  const { stdout, stderr } = guardlint(cwd, ['--format', 'json', ...args]);
  if (!stdout) throw new Error(stderr);
  return pairs(JSON.parse(stdout));
}
