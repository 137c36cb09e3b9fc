import type { Settings } from '../config/settings.js';
import type { FileKind } from '../source/kinds.js';

export interface ProjectFile {
  /** Its index in the project's list of files, which is sorted by path. */
  id: number;
  path: string;
  kind: FileKind;
  settings: Settings;
  vendored: boolean;
  /** Why the file must not be edited. Completes "the file ...". */
  locked?: string;
  /** What is judged instead of the bytes on disk. */
  content?: Buffer;
}
