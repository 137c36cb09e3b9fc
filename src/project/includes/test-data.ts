/** Headers that tests feed to a program, or compare its output with. */
import { memoize, once } from '../../collections.js';
import { fileName, folderOf, isWithin, splitName } from '../../paths.js';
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

/** What a test is compared with. `expected.h` is a library's class. */
const EXPECTATION = /(^|[._-])(expected|golden)([._-]|$)/i;

function reachesCompiler(
  index: ProjectIndex,
  file: ProjectFile,
  folder: string,
  isCompiled: ((source: ProjectFile) => boolean) | undefined,
): boolean {
  const reached = new Set([file]);
  let visited = 0;
  for (const each of reached) {
    if (++visited > MAX_USERS) break;
    if (!isWithin(folder, each.path)) return true;
    if (each.kind === 'source' && !mayLackPragma(each.path) && isCompiled?.(each)) return true;
    if (index.readersOf(each).some(({ handling }) => handling === 'forced' || handling === 'compiled'))
      return true;
    for (const { from, spelling, certain } of index.graph.inclusionsOf(each)) {
      if (isCompiled && from.kind === 'header' && spelling.startsWith('<')) return true;
      // Data often borrows the names of real headers.
      if (certain || isCompiled) reached.add(from);
    }
  }
  return false;
}

/** Whether a build file may take a source in a folder of tests. Without any build file, nothing speaks against it. */
function builtSourceTest(index: ProjectIndex, tests: string): (source: ProjectFile) => boolean {
  const { store } = index;
  const all = store.filesWith('isBuildFile');
  const inside = all.filter(({ path }) => isWithin(tests, path));
  const naming = once(() =>
    all.filter((file) => !inside.includes(file) && store.ask(file, 'hasWord', fileName(tests))),
  );
  return memoize((source) => {
    const takes = (file: ProjectFile): boolean =>
      store.ask(file, 'takesAnySource') || store.ask(file, 'hasWord', splitName(source.path).stem);
    return !all.length || inside.some(takes) || naming().some(takes);
  });
}

/** The folder of tests in which a header lies, if no compiler is seen to get it there. */
export function testDataFinder(index: ProjectIndex): (file: ProjectFile) => string | undefined {
  const isLibrary = memoize((folder: string) => isPartOfLibrary(index, folder));
  const isBuiltIn = memoize((tests: string) => builtSourceTest(index, tests));
  const holdsExpectation = memoize(
    (folder: string) =>
      folder !== '' &&
      index
        .filesIn(folder)
        .some(
          (file) => file.kind === 'other' && file.folder === folder && EXPECTATION.test(fileName(file.path)),
        ),
  );
  const dataFolderOf = (file: ProjectFile, tests: string | undefined): string | undefined => {
    const named = DATA.exec(file.path)?.[0];
    if (tests && named?.startsWith(tests)) return named;
    // Further down, `data` may mirror a folder of the sources.
    if (tests && isWithin(`${tests}/data`, file.path)) return `${tests}/data`;
    return [file.folder, folderOf(file.folder)].find((each) => each !== tests && holdsExpectation(each));
  };
  return memoize((file) => {
    const tests = testsFolderOf(file);
    if (tests && PUBLIC.test(tests)) return undefined;
    const data = dataFolderOf(file, tests);
    if (data) return reachesCompiler(index, file, data, undefined) ? undefined : data;
    if (!tests || isLibrary(tests)) return undefined;
    return reachesCompiler(index, file, tests, isBuiltIn(tests)) ? undefined : tests;
  });
}
