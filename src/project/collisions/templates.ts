/** A template has the guard of what it becomes. */
import { includeKey } from '../../header/includes.js';
import { splitName } from '../../paths.js';
import { isTemplate, outputNameOf } from '../../source/kinds.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Tree } from '../../tree/tree.js';

/** The words of the name, each between two slashes. */
function stemOf({ path }: ProjectFile): string {
  const { stem } = splitName(outputNameOf(path));
  return `/${stem.replace(/(?<=[a-z])(?=[A-Z])|[\W_]+/g, '/').toLowerCase()}/`;
}

/** Also its output under a longer name, as `config-win32.h` or `config_cmake.h.in` beside `config.h`. */
function isSameHeader(one: ProjectFile, other: ProjectFile): boolean {
  // Words may run together, as in `winconfig.h`, but a very short name lies in many others by chance.
  const holds = (long: string, short: string): boolean => {
    const letters = short.replaceAll('/', '');
    return long.includes(short) || (letters.length > 3 && long.replaceAll('/', '').includes(letters));
  };
  return holds(stemOf(one), stemOf(other)) || holds(stemOf(other), stemOf(one));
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

/** The template from which the build makes an included header, such as `lib/api.h`. */
export function templateFor(tree: Tree, header: string): ProjectFile | undefined {
  return ['.in', '.cmake', '.cmake.in'].flatMap((ending) =>
    tree
      .codeNamed(includeKey(header + ending))
      .filter(({ path }) => `/${path}`.endsWith(`/${header}${ending}`)),
  )[0];
}
