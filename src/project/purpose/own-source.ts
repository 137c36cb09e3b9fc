/** The source that implements a header. */
import { splitName } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';

export function stemOf({ path }: ProjectFile): string {
  return splitName(path).stem;
}

/** As `list.c` is for `list.h`. The header is then its interface, which a second file may want any day. */
export function isOwnSource(user: ProjectFile, header: ProjectFile): boolean {
  return user.kind === 'source' && stemOf(user) === stemOf(header);
}
