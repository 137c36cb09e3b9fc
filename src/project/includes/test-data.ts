/** Headers that tests feed to a program, or compare its output with. */
import { isWithin } from '../../paths.js';
import { mayLackPragma } from '../../source/kinds.js';
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';
import { folderNamed, testsFolderOf } from './confinement.js';

/** The sources in such a folder are data as well. */
const DATA = folderNamed('inputs?|expected\\w*|golden\\w*|test[_-]?(data|files)|snapshots?|baselines?');
/** A library may have a part that helps its users to test. */
const PUBLIC = /(^|\/)include\//;
const MAX_USERS = 500;

/** The folder of tests in which it lies, if no compiler is seen to get it there. */
export function testDataFolderOf(index: ProjectIndex, file: ProjectFile): string | undefined {
  const tests = testsFolderOf(file);
  if (!tests || PUBLIC.test(tests)) return undefined;
  const named = DATA.exec(file.path)?.[0];
  const data = named?.startsWith(tests) ? named : undefined;
  const reached = new Set([file]);
  let visited = 0;
  for (const each of reached) {
    if (++visited > MAX_USERS) break;
    if (!isWithin(data ?? tests, each.path)) return undefined;
    if (!data && each.kind === 'source' && !mayLackPragma(each.path)) return undefined;
    if (index.readersOf(each).some(({ handling }) => handling === 'forced' || handling === 'compiled'))
      return undefined;
    for (const { from, spelling, certain } of index.graph.inclusionsOf(each)) {
      if (!data && from.kind === 'header' && spelling.startsWith('<')) return undefined;
      // Data often borrows the names of real headers.
      if (certain || !data) reached.add(from);
    }
  }
  return data ?? tests;
}
