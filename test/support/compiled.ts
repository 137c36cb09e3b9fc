// Claims about compiling, judged by GCC.
import { expect } from 'vitest';
import { fix, lint } from '../../src/index.js';
import { lay, pairs, spawn, testWith } from './tree.js';

const testWithGcc = testWith('gcc', 'g++');

/** GCC's errors for the project's `main.c` or `main.cpp`. */
function errorsIn(cwd, files) {
  const [compiler, main] = 'main.c' in files ? ['gcc', 'main.c'] : ['g++', 'main.cpp'];
  const flags = ['-fsyntax-only', '-Werror=implicit-function-declaration', '-iquote', '.'];
  const { status, stderr } = spawn(cwd, compiler, [...flags, main]);
  return status === 0 ? '' : stderr;
}

/** The project does not compile, has just these findings, and compiles after the safe fixes. */
export function mends(name, files, ...finds) {
  testWithGcc(`${name}, and compiles once fixed`, async () => {
    const cwd = lay(files);
    expect(errorsIn(cwd, files)).toMatch(/error/);
    expect(pairs(await lint({ cwd })).sort()).toEqual(finds.sort());
    expect(pairs(await fix({ cwd }))).toEqual([]);
    expect(errorsIn(cwd, files)).toBe('');
  });
}

/** A near miss: the project compiles, and has no finding. */
export function isSound(name, files) {
  testWithGcc(`${name}, which compiles`, async () => {
    const cwd = lay(files);
    expect(errorsIn(cwd, files)).toBe('');
    expect(pairs(await lint({ cwd }))).toEqual([]);
  });
}

export function includes(...names) {
  return names.map((name) => `#include ${name.startsWith('<') ? name : `"${name}"`}\n`).join('');
}

export function crlf(text) {
  return text.replaceAll('\n', '\r\n');
}
