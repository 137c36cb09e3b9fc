// Random small projects, preprocessed by GCC before and after a fix.
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { fix } from '../../src/index.js';
import { check } from '../support/fuzz.js';
import { lay, spawn, testWith } from '../support/tree.js';

const COUNT = 5;
const pathOf = (n) => `${['lib', 'app'][n % 2]}/h${n}.h`;
const include = (n) => `#include "${pathOf(n)}"\n`;

/** Each gives a header's text from its guard and its body. */
const FORMS = {
  guard: (guard, body) => `#ifndef ${guard}\n#define ${guard}\n${body}#endif\n`,
  pragma: (_, body) => `#pragma once\n${body}`,
  both: (guard, body) => `#pragma once\n${FORMS.guard(guard, body)}`,
  none: (_, body) => body,
  otherwise: (guard, body) => FORMS.guard(guard, `${body}#else\nint again_${guard.length};\n`),
  escape: (guard, body) => `#if !defined(${guard}) || defined(MODE)\n#define ${guard}\n${body}#endif\n`,
  tail: (guard, body) => `${FORMS.guard(guard, body)}#ifdef MODE\nint tail_${guard.length};\n#endif\n`,
  typo: (guard, body) => `#ifndef ${guard}\n#define ${guard}_\n${body}#endif\n`,
};

const index = fc.nat(COUNT - 1);
const guardOf = (n) => `OLD${'X'.repeat(n)}_H`;
const statement = fc.oneof(
  { arbitrary: index.map(include), weight: 4 },
  index.map((n) => `#ifdef ${guardOf(n)}\nint saw_${n};\n#endif\n`),
  index.map((n) => `#undef ${guardOf(n)}\n`),
  fc.tuple(index, fc.nat(2)).map(([n, value]) => `#define ITEM item_${value}\n${include(n)}#undef ITEM\n`),
  fc.tuple(index, fc.nat(2)).map(([n, name]) => `struct s${name} {\n${include(n)}};\n`),
  fc.constantFrom('#define MODE\n', '#ifdef MODE\nint mode;\n#endif\n', 'int ITEM;\n', 'int LIB_H0_H;\n'),
);
const header = fc.tuple(
  fc.constantFrom('guard', 'guard', ...Object.keys(FORMS)),
  fc.array(statement, { maxLength: 3 }),
);
const project = fc.tuple(
  fc.array(header, { minLength: COUNT, maxLength: COUNT }),
  fc.array(statement, { minLength: 3, maxLength: 10 }),
);

function filesOf([headers, main]) {
  // Including only later headers keeps the unguarded ones from recursing for ever.
  const leadsOn = (n) => (text) => Number(/h(\d)\.h/.exec(text)?.[1] ?? COUNT) > n;
  const texts = headers.map(([form, body], n) => [
    pathOf(n),
    FORMS[form](guardOf(n), `int own_${n};\n${body.filter(leadsOn(n)).join('')}`),
  ]);
  return { ...Object.fromEntries(texts), 'main.c': main.join('') };
}

/** Each declaration that GCC sees, with the structs around it. A new guard may drop only repeats. */
function declarationsIn(cwd) {
  for (let n = 0; n < COUNT; n++) fs.utimesSync(path.join(cwd, pathOf(n)), 1e9, 1e9);
  const { status, stdout, stderr } = spawn(cwd, 'gcc', ['-E', '-P', '-w', '-I.', 'main.c']);
  expect(status, stderr).toBe(0);
  const scopes = [];
  const seen = new Set();
  for (const line of stdout.split('\n').map((each) => each.trim())) {
    if (line.endsWith('{')) scopes.push(line);
    else if (line === '};') scopes.pop();
    else if (line) seen.add([...scopes, line].join(' '));
  }
  return [...seen];
}

testWith('gcc').each(['any', 'path', 'uuid', 'pragma-once'])(
  'under %s, GCC sees the same declarations after a fix',
  async (policy) => {
    let changes = 0;
    await check(60, project, async (drawn) => {
      const cwd = lay(filesOf(drawn));
      const before = declarationsIn(cwd);
      changes += (await fix({ cwd, settings: { policy } })).changes.length;
      expect(declarationsIn(cwd)).toEqual(before);
    });
    expect(changes).toBeGreaterThan(10);
  },
);
