// Fixes copies of real trees, and asks GCC whether anything broke. docs/measurements.md has the figures.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, statSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { GUARDLINT, run, withTree } from './harness.js';

const INSTALLED = ['boost', 'eigen3', 'llvm-19', 'absl', 'stb'].map((name) => `/usr/include/${name}`);
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    units: { type: 'string', default: '30' },
    seed: { type: 'string', default: '1' },
    policies: { type: 'string', default: 'path,uuid,pragma-once' },
    'kernel-config': { type: 'string', default: 'tinyconfig' },
  },
});

function guardlint(tree, policy, ...args) {
  const { status, stdout, stderr } = run(tree, [
    ...GUARDLINT,
    '--policy',
    policy,
    '--format',
    'json',
    ...args,
  ]);
  if (status > 1) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** The statements that GCC sees through a header, or nothing if that does not compile. */
function statementsVia(tree, header) {
  const gcc = (...args) =>
    run(tree, ['g++', '-xc++', '-std=c++17', '-w', '-I.', '-I..', ...args, '-'], {
      input: `#include "${header}"\n`,
    });
  if (gcc('-fsyntax-only').status !== 0) return undefined;
  // A fix moves lines, the copy has another path, and time passes.
  return new Set(
    gcc('-E', '-P', '-D__LINE__=0', '-D__FILE__=""', '-D__TIME__=""', '-D__DATE__=""')
      .stdout.replace(/\s/g, '')
      .split(/[;{}]/),
  );
}

/** Headers near the top, in an order that the seed decides. They are what users include. */
function drawUnits(tree) {
  const rank = (name) =>
    Math.max(name.split('/').length, 2) +
    createHash('sha1')
      .update(options.seed + name)
      .digest('hex');
  const names = readdirSync(tree, { recursive: true }).filter(
    (name) => /(\.h|\.hpp|\/\w+)$/.test(name) && statSync(path.join(tree, name)).isFile(),
  );
  const units = new Map();
  for (const [, name] of names.map((each) => [rank(each), each]).sort()) {
    if (units.size === Number(options.units)) break;
    const statements = statementsVia(tree, name);
    if (statements) units.set(name, statements);
  }
  return units;
}

/** Gives a check of a fixed copy: a tree's own build where it has one, else a sample of its headers. */
function checkerFor(tree) {
  const jobs = `-j${os.availableParallelism()}`;
  const build = (script) => (copy) => {
    const { status, stderr } = run(copy, ['sh', '-c', script]);
    return { isSound: status === 0, text: status === 0 ? 'builds' : `FAILS: ${stderr.slice(-2000)}` };
  };
  if (existsSync(path.join(tree, 'Kbuild'))) return build(`make ${options['kernel-config']} && make ${jobs}`);
  if (existsSync(path.join(tree, 'CMakeLists.txt')))
    return build(`cmake -B ../build . && cmake --build ../build ${jobs}`);
  const units = drawUnits(tree);
  return (copy) => {
    const broken = [...units].filter(([name, before]) => {
      const after = statementsVia(copy, name);
      return !after || [...before].some((statement) => !after.has(statement));
    });
    return {
      isSound: units.size > 0 && !broken.length,
      text: `${broken.length} of ${units.size} units broken ${broken.map(([name]) => name).join(' ')}`,
    };
  };
}

const countOf = ({ findings }) =>
  findings.filter(({ rule }) => rule === 'guard-name' || rule === 'guard-style').length;

console.log(
  '| Tree | Policy | Name and style findings | Resolved | Afterwards |\n| --- | --- | --- | --- | --- |',
);
for (const tree of positionals.length
  ? positionals.map((given) => path.resolve(given))
  : INSTALLED.filter(existsSync)) {
  const check = checkerFor(tree);
  for (const policy of options.policies.split(',')) {
    withTree(tree, (copy) => {
      const before = countOf(guardlint(copy, policy));
      const left = countOf(guardlint(copy, policy, '--fix'));
      const isSettled = !guardlint(copy, policy, '--fix').changes.length;
      const { isSound, text } = check(copy);
      const resolved = before ? `${(100 * (1 - left / before)).toFixed(1)}%` : '';
      console.log(
        `| ${path.basename(tree)} | ${policy} | ${before} | ${resolved} | ${text.trim()}${isSettled ? '' : '; A SECOND FIX CHANGES MORE'} |`,
      );
      if (!isSound || !isSettled) process.exitCode = 1;
    });
  }
}
