/** Finds the header whose guard a stale test once named. */
import { protectionOf } from '../../header/outline.js';
import { fileName } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import { imitatesSystemGuard } from '../includes/system-headers.js';
import type { ProjectIndex } from '../project-index.js';

function bare(name: string): string {
  return name
    .replace(/\W/g, '_')
    .replace(/^_+|_+$/g, '')
    .toUpperCase();
}

/** One that the file includes, and whose guard or file name is the macro but for underscores and case. */
export function findFormerOwner(
  index: ProjectIndex,
  file: ProjectFile,
  macro: string,
): ProjectFile | undefined {
  if (index.store.lookUp('guard', macro).length) return undefined;
  const wanted = bare(macro);
  for (const spelling of index.outline(file).includes) {
    const { files, certain } = index.resolver.resolve(file, spelling);
    const [header] = files;
    if (!header || !certain || header === file || protectionOf(index.outline(header)) === 'none') continue;
    const names = [index.outline(header).guard?.name ?? '', fileName(header.path)];
    if (names.some((name) => bare(name) === wanted) && !imitatesSystemGuard(macro, header.path))
      return header;
  }
  return undefined;
}
