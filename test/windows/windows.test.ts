// One file, since setting Wine up takes longer than the tests do.
import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect } from 'vitest';
import {
  cli,
  guarded,
  lay,
  pairs,
  put,
  read,
  repository,
  snapshot,
  spawn,
  testWith,
} from '../support/tree.js';
import { DRIVE_C, found, guardlint, node, nodeExe, startWindows, stopWindows, windowsPath } from './wine.js';

const test = testWith('wine', 'micromamba');

const crlf = (text: string): string => text.replaceAll('\n', '\r\n');
const UNGUARDED = 'struct thing { int n; };\n';
const PROJECT = {
  '.guardlintrc': crlf('policy: path\n'),
  'src/Net/Socket.h': crlf(guarded('WRONG_H')),
  'src/Net/café menu.h': crlf(UNGUARDED),
  'src/wide.h': Buffer.from(crlf(`\uFEFF${UNGUARDED}`), 'utf16le'),
  'src/main.c': crlf('#include "Net\\Socket.h"\n'),
};
const SOCKET = 'guard-name src/Net/Socket.h';

function fixedOnLinux(): Record<string, string> {
  const root = lay(PROJECT);
  expect(cli(root, ['--fix']).status).toBe(0);
  return snapshot(root);
}

/** Variables that make each Node process load the script first. */
function preloading(script: string): Record<string, string> {
  const file = path.join(lay({ 'first.cjs': script }), 'first.cjs');
  return { NODE_OPTIONS: `--require Z:${file}` };
}

describe('on Windows', () => {
  beforeAll(startWindows);
  afterAll(stopWindows);

  test('a check reports what it does on Linux', () => {
    const root = lay(PROJECT);
    const { stdout } = cli(root, ['--format', 'json']);
    expect(guardlint(root, ['--format', 'json'])).toEqual({ status: 1, stdout, stderr: '' });
  });

  test('--diff prints a patch that git applies', () => {
    const root = repository({ ...PROJECT, 'src/wide.h': UNGUARDED });
    const { status, stdout } = guardlint(root, ['--diff']);
    expect([status, stdout]).toEqual([1, cli(root, ['--diff']).stdout]);
    expect(spawn(root, 'git', ['apply'], { input: stdout }).status).toBe(0);
    expect(read(root, 'src/Net/Socket.h')).toMatch(/^#ifndef SRC_NET_SOCKET_H\r\n/);
  });

  test('--fix keeps CRLF and UTF-16, and leaves nothing behind', () => {
    const root = lay(PROJECT);
    expect(guardlint(root, ['--fix'])).toMatchObject({ status: 0, stderr: '' });
    expect(snapshot(root)).toEqual(fixedOnLinux());
  });

  test.each(['.\\src\\Net\\Socket.h', 'SRC\\net\\SOCKET.H', 'src/Net/socket.h'])(
    'the argument %s',
    (name) => {
      expect(found(lay(PROJECT), name)).toEqual([SOCKET]);
    },
  );

  test('a fix takes names from the disk, whatever the case of the drive and the folders', () => {
    const root = lay(PROJECT);
    const whole = windowsPath(root);
    const args = ['--fix', '--root', whole.toUpperCase(), `${whole.toLowerCase()}\\SRC\\`];
    expect(guardlint(lay(), args)).toMatchObject({ status: 0, stderr: '' });
    expect(snapshot(root)).toEqual(fixedOnLinux());
  });

  test('a working folder in the wrong case gives the same places', () => {
    const root = lay(PROJECT);
    const moved = preloading(`process.chdir(${JSON.stringify(windowsPath(root).toLowerCase())})`);
    const args = ['--format', 'gcc'];
    const { status, stdout, stderr } = guardlint(lay(), args, moved);
    expect(stdout.replaceAll('\\', '/'), `exit ${status}: ${stderr}`).toBe(cli(root, args).stdout);
  });

  test("an editor's text stands for its file, whatever the case", () => {
    const args = ['--format', 'json', '--stdin-filename', 'src\\net\\socket.h'];
    const { stdout } = guardlint(lay(PROJECT), args, {}, UNGUARDED);
    expect(pairs(JSON.parse(stdout))).toEqual(['missing-guard src/Net/Socket.h']);
  });

  test('a configuration may have backslashes, and be JavaScript', () => {
    const root = lay({
      'guardlint.config.mjs': String.raw`export default { policy: 'path', roots: ['lib\\inc'], ignore: ['lib\\third\\*.h'] };`,
      'lib/inc/a.h': guarded('A_H'),
      'lib/inc/b.h': guarded('WRONG_H'),
      'lib/third/c.h': UNGUARDED,
    });
    expect(found(root)).toEqual(['guard-name lib/inc/b.h']);
  });

  test('an #include may have backslashes, and the wrong case', () => {
    const root = lay({
      'app/inc/oak.h': guarded('TREE_H', 'int oak;'),
      'app/inc/elm.h': guarded('TREE_H', 'int elm;'),
      'app/src/main.c': '#include "..\\Inc\\OAK.H"\n#include <INC\\Elm.h>\n',
      'other/inc/oak.h': guarded('OTHER_OAK_H'),
    });
    expect(guardlint(root).stdout.replaceAll('\\', '/')).toContain('app/src/main.c');
  });

  test('a large project is read by threads, and cached under LOCALAPPDATA', () => {
    const headers = Array.from({ length: 1500 }, (_, n) => [`d${n % 30}/h${n}.h`, guarded(`H${n}_H`)]);
    const root = lay({ ...Object.fromEntries(headers), 'bad.h': UNGUARDED });
    // Counts the headers that the main thread opens, and has it wait until a worker has delivered.
    const spy = preloading(`
      const fs = require('fs'), threads = require('worker_threads');
      const { openSync } = fs, { receiveMessageOnPort } = threads;
      const seen = { opened: 0, delivered: false };
      const giveUp = Date.now() + 60000;
      require('os').availableParallelism = () => 2;
      fs.openSync = (file, ...rest) => ((seen.opened += /\\.h$/.test(file)), openSync(file, ...rest));
      threads.receiveMessageOnPort = (port) => {
        let mail;
        do mail = receiveMessageOnPort(port);
        while (!mail && !seen.delivered && Date.now() < giveUp);
        seen.delivered ||= Boolean(mail);
        return mail;
      };
      if (threads.isMainThread) process.on('exit', () => fs.writeSync(2, JSON.stringify(seen)));`);
    // A file that was written within a clock tick of being read is not kept.
    spawn(root, 'sleep', ['3']);
    const args = ['--format', 'json'];
    const first = guardlint(root, args, spy);
    expect([first.stdout, JSON.parse(first.stderr).delivered]).toEqual([cli(root, args).stdout, true]);

    const local = node(root, ['-p', 'process.env.LOCALAPPDATA']).stdout.trim();
    const folder = path.join(DRIVE_C, ...local.split('\\').slice(1), 'guardlint');
    expect(fs.readdirSync(folder)).toContainEqual(expect.stringMatching(/\.facts$/));

    put(root, { 'd7/h7.h': guarded('X7_H').replace('#define X7', '#define Y7') });
    const second = guardlint(root, args, spy);
    expect([second.stdout, second.stdout]).toEqual([
      cli(root, args).stdout,
      expect.stringContaining('d7/h7.h'),
    ]);
    expect(JSON.parse(second.stderr).opened).toBeLessThan(10);
  });

  test("the project's own git.exe is never run", () => {
    const [root, installed, log] = [repository(PROJECT), lay(), lay({ started: '' })];
    // Node stands in for both programs, and notes where it was started from.
    for (const folder of [root, installed]) fs.copyFileSync(nodeExe(), path.join(folder, 'git.exe'));
    const spy = preloading(`if (/git\\.exe$/i.test(process.execPath)) {
      require('fs').appendFileSync(${JSON.stringify(windowsPath(path.join(log, 'started')))}, process.execPath + '\\n');
      process.exit(0);
    }`);
    expect(guardlint(root, ['--staged'], { ...spy, WINEPATH: '.' }).stderr).toContain('git is not installed');
    expect(read(log, 'started')).toBe('');
    guardlint(root, [], { ...spy, WINEPATH: `.;${windowsPath(installed)}` });
    expect(new Set(read(log, 'started').trim().split('\n'))).toEqual(
      new Set([`${windowsPath(installed)}\\git.exe`]),
    );
  });
});
