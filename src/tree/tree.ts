/** A project's files, as the walk found them. */
import type { IncludeFolders } from './include-folders.js';
import type { ProjectFile } from './file.js';
import type { FolderMark } from './folder-marks.js';

/** A file or folder that could not be checked. */
export interface Failure {
  path: string;
  message: string;
}

export interface Tree {
  root: string;
  /** Sorted by path. */
  files: ProjectFile[];
  /** The C-family files with an `includeKey`. */
  codeNamed: (key: string) => readonly ProjectFile[];
  /** Symbolic links, to files or folders, and the project paths that they lead to. */
  links: Map<string, string>;
  failures: Failure[];
  /** The first path that each means of ignoring left out, to explain an empty run. */
  skipped: { gitignore?: string; ignore?: string };
  /** What is ignored, and the files that do not count as code unless an include reaches them. */
  leftOut: { files: string[]; folders: string[] };
  /** What the user should know about how the files were found. */
  notices: string[];
  /** The folders that hold a licence file, each with a way to read it. */
  licences: Map<string, () => string>;
  /** The signs that a folder below the top was copied in. */
  marksOf: (folder: string) => FolderMark[];
  /** The folders that `.gitmodules` lists, whether checked out or not. */
  submodules: () => string[];
  /** The folders that hold a baseline. */
  baselines: string[];
  /** The folders that the user named, or works in. Bundled code there is meant to be checked. */
  asked: string[];
  /** Why some of the project's files are not here. */
  whyIncomplete: () => string | undefined;
  /** Where a compilation database may be; it is often in an ignored build folder. */
  databases: string[];
  includeFolders: () => IncludeFolders;
  /** Describes a file that is not on disk, or nothing if it would be left out. */
  describe(path: string): ProjectFile | undefined;
}
