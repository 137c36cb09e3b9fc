/** Project paths are relative to the root, with forward slashes on every system. The root is ''. */
import path from 'node:path';

const SLASH = 0x2f;

/** `lastIndexOf` leaves compiled code, which costs more than the search. This runs millions of times. */
function lastSlashIn(projectPath: string): number {
  let at = projectPath.length - 1;
  while (at >= 0 && projectPath.charCodeAt(at) !== SLASH) at--;
  return at;
}

export function fileName(projectPath: string): string {
  return projectPath.slice(lastSlashIn(projectPath) + 1);
}

export function folderOf(projectPath: string): string {
  return projectPath.slice(0, Math.max(lastSlashIn(projectPath), 0));
}

export function within(folder: string, name: string): string {
  return folder ? `${folder}/${name}` : name;
}

export function isWithin(folder: string, projectPath: string): boolean {
  return folder === '' || ((projectPath[folder.length] ?? '/') === '/' && projectPath.startsWith(folder));
}

/** The rest of a path that lies within a folder. */
export function below(folder: string, projectPath: string): string {
  return folder ? projectPath.slice(folder.length + 1) : projectPath;
}

/** A file's name and extension. The `.in` of a template belongs to neither: `a.h.in` becomes `a.h`. */
export function splitName(projectPath: string): { stem: string; extension: string } {
  const whole = fileName(projectPath);
  const mayBeTemplate = whole.endsWith('.in') || whole.endsWith('.cmake');
  const name = mayBeTemplate ? whole.replace(/(?<=.\.[\w+]+)(\.cmake\.in|\.in|\.cmake)$/, '') : whole;
  const dot = name.lastIndexOf('.');
  return dot > 0
    ? { stem: name.slice(0, dot), extension: name.slice(dot + 1) }
    : { stem: name, extension: '' };
}

/** The project path of an absolute one, or nothing when that lies outside the root. */
export function toProjectPath(root: string, absolute: string, system = path): string | undefined {
  const relative = system.relative(root, absolute);
  const parts = relative.split(system.sep);
  return parts[0] === '..' || system.isAbsolute(relative) ? undefined : parts.join('/');
}

/** The deepest folder that holds all the given absolute folders. */
export function commonFolder(folders: string[], system = path): string {
  return folders.reduce((common, folder) => {
    while (toProjectPath(common, folder, system) === undefined && system.dirname(common) !== common) {
      common = system.dirname(common);
    }
    return common;
  });
}

/** A project path as seen from a folder of the project; it may lead out of that folder. */
export function seenFrom(folder: string, projectPath: string): string {
  return isWithin(folder, projectPath)
    ? below(folder, projectPath)
    : path.posix.relative(`/${folder}`, `/${projectPath}`);
}
