/** Finds programs by their full path, since Windows would look in the working folder first. */
import { accessSync, constants, statSync } from 'node:fs';
import path from 'node:path';

export const IS_WINDOWS = process.platform === 'win32';

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** Only a name with a folder in it can mean a program of the project. */
export function findProgram(name: string, directory: string, searchPath: string): string | undefined {
  const folders =
    path.basename(name) === name
      ? searchPath
          .split(path.delimiter)
          .map((folder) => folder.replaceAll('"', ''))
          .filter((folder) => path.isAbsolute(folder))
      : [directory];
  const file = IS_WINDOWS && !/\.(exe|com)$/i.test(name) ? `${name}.exe` : name;
  return folders.map((folder) => path.resolve(folder, file)).find(isProgram);
}

export function windowsProgram(name: string): string {
  return path.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', name);
}
