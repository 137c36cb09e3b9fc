/** Headers that tests feed to a program, or compare its output with. */
import { memoize } from '../../collections.js';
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

/** Such a part has no test, script or expected output of its own, and is built on the rest of the library. */
function isPartOfLibrary(index: ProjectIndex, folder: string): boolean {
  const files = index.filesIn(folder);
  const usesLibrary = (file: ProjectFile): boolean =>
    index
      .outline(file)
      .includes.some(
        (spelling) =>
          spelling.includes('/') &&
          index.targetsOf(file, spelling).some(({ path }) => !isWithin(folder, path)),
      );
  return files.every(({ kind }) => kind === 'header' || kind === 'fragment') && files.some(usesLibrary);
}

function reachesCompiler(index: ProjectIndex, file: ProjectFile, tests: string, data?: string): boolean {
  const reached = new Set([file]);
  let visited = 0;
  for (const each of reached) {
    if (++visited > MAX_USERS) break;
    if (!isWithin(data ?? tests, each.path)) return true;
    if (!data && each.kind === 'source' && !mayLackPragma(each.path)) return true;
    if (index.readersOf(each).some(({ handling }) => handling === 'forced' || handling === 'compiled'))
      return true;
    for (const { from, spelling, certain } of index.graph.inclusionsOf(each)) {
      if (!data && from.kind === 'header' && spelling.startsWith('<')) return true;
      // Data often borrows the names of real headers.
      if (certain || !data) reached.add(from);
    }
  }
  return false;
}

/** The folder of tests in which a header lies, if no compiler is seen to get it there. */
export function testDataFinder(index: ProjectIndex): (file: ProjectFile) => string | undefined {
  const isLibrary = memoize((folder: string) => isPartOfLibrary(index, folder));
  return (file) => {
    const tests = testsFolderOf(file);
    if (!tests || PUBLIC.test(tests)) return undefined;
    const named = DATA.exec(file.path)?.[0];
    const data = named?.startsWith(tests) ? named : undefined;
    if (!data && isLibrary(tests)) return undefined;
    return reachesCompiler(index, file, tests, data) ? undefined : (data ?? tests);
  };
}
