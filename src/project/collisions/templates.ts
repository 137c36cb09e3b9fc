/** A template has the guard of what it becomes. */
import { splitName } from '../../paths.js';
import { isTemplate, outputNameOf } from '../../source/kinds.js';
import type { ProjectFile } from '../../tree/file.js';

function stemOf({ path }: ProjectFile): string {
  return splitName(outputNameOf(path)).stem.toLowerCase();
}

/** Also its output under a longer name, as `config-win32.h` or `config_cmake.h.in` beside `config.h`. */
function isSameHeader(one: ProjectFile, other: ProjectFile): boolean {
  return stemOf(one).includes(stemOf(other)) || stemOf(other).includes(stemOf(one));
}

/** Of files with one guard, drops each template whose output, or an earlier template for that, is among them. */
export function withoutOwnTemplates(files: ProjectFile[]): ProjectFile[] {
  if (files.length < 2) return files;
  return files.filter(
    (file, at) =>
      !isTemplate(file.path) ||
      !files.some((other, place) => (place < at || !isTemplate(other.path)) && isSameHeader(file, other)),
  );
}
