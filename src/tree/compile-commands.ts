/** Include folders from a compilation database. */
import { readFileSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { memoize } from '../collections.js';
import { toProjectPath } from '../paths.js';

interface Command {
  directory?: string;
  file?: string;
  command?: string;
  arguments?: string[];
}

export interface IncludeFolders {
  /** Per source file, in the compiler's order. */
  bySource: Map<string, string[]>;
  all: string[];
}

const FLAG = /^(?:[-/]I|-isystem|-iquote|-idirafter)(.*)$/;

function splitCommand(command: string): string[] {
  const words = command.match(/(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^\s"'\\])+/g) ?? [];
  return words.map((word) => word.replace(/\\([ "'])|["']/g, '$1'));
}

function includeFlags({ arguments: given, command = '' }: Command): string[] {
  const words = given ?? splitCommand(command);
  return words.flatMap((word, index) => {
    const value = FLAG.exec(word)?.[1];
    return value === undefined ? [] : [value || (words[index + 1] ?? '')];
  });
}

/** The first database that can be read counts. It only sharpens guesses, so a broken one is passed over. */
export function readIncludeFolders(root: string, databases: string[]): IncludeFolders {
  const inProject = memoize((absolute: string) => {
    const exists = statSync(absolute, { throwIfNoEntry: false });
    return toProjectPath(root, exists ? realpathSync.native(absolute) : absolute);
  });
  for (const database of databases) {
    try {
      const location = path.join(root, database);
      if (!statSync(location).isFile()) continue;
      const bySource = new Map<string, string[]>();
      for (const command of JSON.parse(readFileSync(location, 'utf8')) as Command[]) {
        const resolve = (name: string): string | undefined =>
          inProject(path.resolve(path.dirname(location), command.directory ?? '', name));
        const folders = includeFlags(command).flatMap((flag) => resolve(flag) ?? []);
        bySource.set(resolve(command.file ?? '') ?? '', folders);
      }
      return { bySource, all: [...new Set([...bySource.values()].flat())] };
    } catch {
      continue;
    }
  }
  return { bySource: new Map(), all: [] };
}
