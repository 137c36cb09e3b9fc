/** The units of the compilation database, each with a compiler that is there. */
import path from 'node:path';
import { memoize } from '../../collections.js';
import { GuardlintError } from '../../errors.js';
import { toProjectPath } from '../../paths.js';
import { findDatabase, type CompileCommand } from '../../tree/compile-commands.js';
import { realPath } from '../../tree/root.js';
import type { Tree } from '../../tree/tree.js';
import { findProgram } from '../../tree/programs.js';

export interface Unit extends CompileCommand {
  /** The compiler's full path. */
  executable: string;
  /** What messages call it. */
  name: string;
}

/** A database also lists Fortran, resources and plain assembly, which read no C header this way. */
const OTHER_LANGUAGE = /\.(s|asm|nasm|[fF](or|pp|\d\d)?|rc|swift|rs|vala|d|ispc)$/;
const HOW_TO_GET_ONE =
  'Make one with "cmake -DCMAKE_EXPORT_COMPILE_COMMANDS=ON" or "bear -- make", and put it or a link to it in the root; or use --verify-command';

export function unitsOf({ root, databases }: Tree): Unit[] {
  const { database, problem } = findDatabase(root, databases);
  if (!database) {
    const what = problem
      ? `cannot use ${problem}`
      : `needs a compile_commands.json, and found none in ${root}`;
    throw new GuardlintError(`--verify ${what}. ${HOW_TO_GET_ONE}`);
  }
  const lookUp = memoize((key: string) => findProgram(...(JSON.parse(key) as [string, string, string])));
  return database.commands
    .filter(({ file }) => !OTHER_LANGUAGE.test(file))
    .map((command) => {
      const { program, directory, environment, file } = command;
      const name = toProjectPath(root, realPath(file)) ?? file;
      const executable = lookUp(
        JSON.stringify([program, directory, environment.PATH ?? process.env.PATH ?? '']),
      );
      if (executable) return { ...command, executable, name };
      throw new GuardlintError(
        `cannot find ${program}, with which ${database.path} compiles ${name}. Install it, or make the database again on this machine`,
      );
    });
}

/** The source of the unit that writes a file. */
export function sourceOf(units: Unit[], output: string): string | undefined {
  const writes = ({ args, directory }: Unit): boolean =>
    path.resolve(directory, args[args.indexOf('-o') + 1] ?? '') === output;
  return units.find(writes)?.file;
}
