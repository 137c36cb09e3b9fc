/** Who reads the header, and how? */
import { formsOf } from '../../policy/forms.js';
import type { Hold } from './proposal.js';

/** Whatever cuts, renders, patches or embeds the text may depend on any of its lines. */
export const isReadAsText: Hold = ({ project, file }) => {
  const reader = project.readersOf(file).find(({ handling }) => handling === 'read');
  return (
    reader && {
      reason: `${reader.from.path} names this header other than in a list of sources, and may depend on its text`,
      places: [{ file: reader.from, at: reader.at, message: 'named here' }],
    }
  );
};

/** A test finds its files by listing a folder, and its expected output may have every line of them. */
export const mayBeTestData: Hold = ({ project, file }) => {
  const folder = project.testDataFolderOf(file);
  if (folder === undefined) return undefined;
  return {
    reason: `it lies in ${folder} and is not seen to be compiled, so it may be a test's data`,
    places: [],
  };
};

/** Its copy may be read many times, and the copies that users have made keep the guard that it has now. */
export const isModel: Hold = ({ project, file }) => {
  const name = project.copyNameOf(file);
  return name === undefined
    ? undefined
    : { reason: `it is the model for ${name}, which the code includes in its place`, places: [] };
};

export const needsGuard: Hold = ({ project, file }) => project.pragmaObstacleOf(file);

export const isMatchedByPattern: Hold = ({ project }) => {
  const script = project.amalgamators().find(({ matchesGuards }) => matchesGuards);
  return (
    script && {
      reason: `${script.file.path} pastes headers into one file, and finds their guards by a pattern`,
      places: [{ file: script.file, at: script.at, message: 'this script' }],
    }
  );
};

/** A new guard takes the pragma's place only where the policy forbids the two together. */
export const needsPragma: Hold = ({ project, file, outline }) => {
  if (!outline.pragmas || formsOf(file.settings).pragma !== 'forbidden') return undefined;
  const script = project.amalgamators().find(({ matchesPragma }) => matchesPragma);
  return (
    script && {
      reason: `${script.file.path} pastes headers into one file, and looks for their pragma`,
      places: [{ file: script.file, at: script.at, message: 'this script' }],
    }
  );
};

/** For a fix that moves lines. Whoever reads the variable may expect its value. */
export const storesLineNumber: Hold = ({ project, file }) => {
  const start = project.store.ask(file, 'storedLineNumber');
  if (start < 0) return undefined;
  return {
    reason: 'the header keeps __LINE__ in a variable, and the fix may move its lines',
    places: [{ file, at: { start, end: start }, message: 'kept here' }],
  };
};
