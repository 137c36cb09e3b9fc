// Small projects whose fixes look safe, and the build that knows better.
import { fix } from '../../../src/index.js';
import { guarded, lay } from '../../support/tree.js';

export const lines = (...all) => `${all.join('\n')}\n`;

/** A database from commands whose last word is the source. */
export const database = (...commands) => ({
  'compile_commands.json': JSON.stringify(
    commands.map((command) => ({ directory: '.', file: command.split(' ').at(-1), command })),
  ),
});

/** No search for the guard of net.h finds that main.c tests it. The one of disk.h is free. */
export const PASTED = {
  'disk.h': guarded('OLD_DISK', 'int disk(void);'),
  'net.h': guarded('MOD_NET_SEEN', 'int net(void);'),
  'main.c': lines(
    '#include "net.h"',
    '#include "disk.h"',
    '#define HAVE(m) MOD_##m##_SEEN',
    '#define TEXT(x) #x',
    '#define EXPANDED(x) TEXT(x)',
    'const char *seen = EXPANDED(HAVE(NET));',
  ),
};

export const changed = ({ changes }) => [...new Set(changes.map(({ path }) => path))].sort();
export const heldOf = ({ findings }, path) => findings.find((each) => each.path === path)?.held;

export async function verified(files, options = {}) {
  const cwd = lay(files);
  const verify = options.verifyCommand === undefined;
  return { cwd, ...(await fix({ cwd, verify, unsafe: true, settings: { policy: 'path' }, ...options })) };
}
