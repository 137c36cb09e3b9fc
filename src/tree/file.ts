import type { Settings } from '../config/settings.js';
import type { FileKind } from '../source/kinds.js';
import type { Attributes } from './attributes.js';

export interface ProjectFile {
  /** Its index in the project's list of files, which is sorted by path. */
  id: number;
  path: string;
  /** The files of a folder share this string, which makes it a cheap key. */
  folder: string;
  kind: FileKind;
  settings: Settings;
  /** By the configuration, or as part of another repository. `Ownership` knows of more. */
  vendored: boolean;
  /** The folder whose name is the only reason for `vendored`. */
  vendorFolder?: string;
  /** A configuration says that it is not vendored, whatever it looks like. */
  takenBack?: true;
  attributes?: () => Attributes;
  /** Why the file must not be edited. Completes "the file ...". */
  locked?: string;
  /** What is judged instead of the bytes on disk. */
  content?: Buffer;
}
