// The built library in a plain Node process, whose module cache is not vitest's.
import path from 'node:path';
import { expect, test } from 'vitest';
import { guarded, lay, REPOSITORY, spawn } from '../support/tree.js';

test.each([
  ['guardlint.config.mjs', 'export default'],
  ['guardlint.config.cjs', 'module.exports ='],
])('the library sees a change to %s', (name, start) => {
  const script = `
    import { writeFileSync } from 'node:fs';
    import { lint } from ${JSON.stringify(path.join(REPOSITORY, 'dist/index.js'))};
    for (const policy of ['any', 'path']) {
      writeFileSync('${name}', \`${start} { policy: '\${policy}' };\`);
      console.log((await lint()).findings.length);
    }`;
  const root = lay({ 'a.h': guarded('WRONG_H') });
  expect(spawn(root, process.execPath, ['--input-type=module', '-e', script]).stdout).toBe('0\n1\n');
});
