/** Finds and parses the compilation database. Nothing here runs a command. */
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { memoize } from '../collections.js';
import { causeOf, codeOf } from '../errors.js';

export interface CompileCommand {
  /** Both are absolute. */
  directory: string;
  file: string;
  /** The compiler itself, without launchers such as ccache. */
  program: string;
  /** With the response files spelled out. */
  args: string[];
  /** What the command line sets for the compiler. */
  environment: Record<string, string>;
  style: 'gcc' | 'msvc';
}

export interface Database {
  path: string;
  commands: CompileCommand[];
}

type Quoting = 'shell' | 'windows' | 'response';

const WORD: Record<Quoting, RegExp> = {
  shell: /(?:[^\s"'\\]|"(?:\\.|[^"\\])*"|'[^']*'|\\.)+/gs,
  response: /(?:[^\s"'\\]|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\\.)+/gs,
  windows: /(?:[^\s"\\]|\\[\\"]?|"(?:\\.|[^"\\])*"?)+/gs,
};

const UNQUOTE: Record<Quoting, (word: string) => string> = {
  shell: (word) =>
    word.replace(/"(?:\\.|[^"\\])*"|'[^']*'|\\./gs, (part) => {
      if (part[0] === '\\') return part.slice(1);
      return part[0] === "'" ? part.slice(1, -1) : part.slice(1, -1).replace(/\\([$`"\\])/g, '$1');
    }),
  response: (word) =>
    word.replace(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\\./gs, (part) =>
      (part[0] === '\\' ? part : part.slice(1, -1)).replace(/\\(.)/gs, '$1'),
    ),
  // Backslashes are special only before a quote.
  windows: (word) =>
    word.replace(/(\\*)"/g, (_, { length }: string) => '\\'.repeat(length >> 1) + (length % 2 ? '"' : '')),
};

function split(text: string, quoting: Quoting): string[] {
  const words = (quoting === 'shell' ? text.replaceAll('\\\n', '') : text).match(WORD[quoting]) ?? [];
  return words.map((word) => (/["'\\]/.test(word) ? UNQUOTE[quoting](word) : word));
}

const LAUNCHER = /(^|[\\/])(s?ccache|distcc|icecc|buildcache|env)(\.exe)?$/i;
const MSVC = /(^|[\\/])(cl|icl|[\w-]+-cl(-[\d.]+)?)(\.exe)?$/i;
const ASSIGNMENT = /^(\w+)=(.*)$/s;
const SHELL_OPERATOR = /^(&&|\|\|?|;)$|^\d?>/;

function responseText(file: string): string | undefined {
  try {
    if (!statSync(file).isFile()) return undefined;
    const bytes = readFileSync(file);
    return bytes.toString(bytes[0] === 0xff ? 'utf16le' : 'utf8').replace(/^\ufeff/, '');
  } catch {
    return undefined;
  }
}

class EntryParser {
  /** Many entries share one response file. */
  private readonly responseText = memoize(responseText);

  constructor(private readonly folder: string) {}

  parse(entry: unknown): CompileCommand | undefined {
    const {
      directory: given = '',
      file,
      command,
      arguments: list,
    } = (entry ?? {}) as Record<string, unknown>;
    if (typeof given !== 'string' || typeof file !== 'string') return undefined;
    const directory = path.resolve(this.folder, given);
    const isWindows = process.platform === 'win32' || /^[a-z]:[\\/]/i.test(given);
    let words: string[] = [];
    if (Array.isArray(list)) words = list.map(String);
    else if (typeof command === 'string') words = split(command, isWindows ? 'windows' : 'shell');

    const end = words.findIndex((word) => SHELL_OPERATOR.test(word));
    const start = words.findIndex((word) => !LAUNCHER.test(word) && !ASSIGNMENT.test(word));
    if (start < 0) return undefined;
    const settings = words.slice(0, start).flatMap((word): [string, string][] => {
      const [, name, value = ''] = ASSIGNMENT.exec(word) ?? [];
      return name ? [[name, value]] : [];
    });
    const rest = words.slice(start, end < 0 ? undefined : end);
    // distcc lets the compiler's name be left out.
    const [program = '', ...args] = rest[0]?.startsWith('-') ? ['cc', ...rest] : rest;
    const style = MSVC.test(program) || args.includes('--driver-mode=cl') ? 'msvc' : 'gcc';
    return {
      directory,
      file: path.resolve(directory, file),
      program,
      args: this.expand(args, directory, style === 'msvc' ? 'windows' : 'response', []),
      environment: Object.fromEntries(settings),
      style,
    };
  }

  /** As with the compilers, a response file that cannot be read stays an argument. */
  private expand(args: string[], directory: string, quoting: Quoting, open: string[]): string[] {
    if (!args.some((arg) => arg[0] === '@')) return args;
    return args.flatMap((arg) => {
      if (arg[0] !== '@') return arg;
      const file = path.resolve(directory, arg.slice(1));
      const text = open.includes(file) ? undefined : this.responseText(file);
      return text === undefined
        ? arg
        : this.expand(split(text, quoting), directory, quoting, [...open, file]);
    });
  }
}

function readCommands(location: string): CompileCommand[] {
  if (!statSync(location).isFile()) throw new Error('it is not a file');
  const entries: unknown = JSON.parse(readFileSync(location, 'utf8').replace(/^\ufeff/, ''));
  if (!Array.isArray(entries)) throw new Error('it is not a list of commands');
  const parser = new EntryParser(path.dirname(location));
  const commands = entries.flatMap((entry) => parser.parse(entry) ?? []);
  if (!commands.length) throw new Error('it holds no command');
  return commands;
}

/** The usable database nearest to the root; failing that, what is wrong with the first one that is there. */
export function findDatabase(root: string, candidates: string[]): { database?: Database; problem?: string } {
  const depthOf = (candidate: string): number => candidate.split('/').length;
  let problem: string | undefined;
  for (const candidate of [...candidates].sort((a, b) => depthOf(a) - depthOf(b))) {
    try {
      return { database: { path: candidate, commands: readCommands(path.join(root, candidate)) } };
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') problem ??= `${candidate}: ${causeOf(error)}`;
    }
  }
  return { problem };
}
