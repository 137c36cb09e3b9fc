/** Finds and parses the compilation database. Nothing here runs a command. */
import { readFileSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { append, groupBy, memoize } from '../collections.js';
import { causeOf, codeOf } from '../errors.js';
import { includeKey } from '../header/includes.js';
import { fileName, toProjectPath } from '../paths.js';
import { escapeRegExp } from '../source/characters.js';
import type { Span } from '../source/text.js';
import { readNote } from './read.js';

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

/** The project's folders that one command searches, in the compiler's order. */
export interface SearchOrder {
  quoted: string[];
  angled: string[];
}

/** A file that a command line brings in, where no `#include` shows it. */
export interface NamedFile {
  /** `-include`, `-imacros`, `/FI`, or `-DNAME`. */
  flag: string;
  /** Its project path. Where no folder of the command has it, the name as it is written. */
  name: string;
}

export interface IncludeFolders {
  /** Per source file, one order for each distinct way in which it is built. */
  bySource: Map<string, SearchOrder[]>;
  all: string[];
  /** By `includeKey`. */
  named: Map<string, NamedFile[]>;
  /** The database's path, if there is one. */
  database?: string;
  /** Where the database first names a file. If only a response file does, its start. */
  placeOf: (name: string) => Span & { line: number };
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

const FLAG =
  /^(?:[-/](I|FI|D|imsvc|external:I)|--?(iquote|isystem(?!-)|idirafter|imacros|include-directory(?!-)|include(?!-))=?)(.*)$/s;
const SYNONYMS: Record<string, string> = {
  imsvc: 'isystem',
  'external:I': 'isystem',
  'include-directory': 'I',
};
const FORCING = { include: '-include', imacros: '-imacros', FI: '/FI' };
const FILE_VALUE = /^(\w+)=(?:"([^"]+\.[\w+]+)"|<([^>]+)>)$/;

/** The values of the flags that bear on includes, by the flag's name. */
function flagValues({ args }: CompileCommand): Map<string, string[]> {
  const words = args.flatMap((arg) => {
    if (arg === '-Xclang' || arg === '-Xpreprocessor') return [];
    return arg.startsWith('-Wp,') ? arg.split(',').slice(1) : arg;
  });
  const values = new Map<string, string[]>();
  for (let index = 0; index < words.length; index++) {
    const [, short, long, joined] = FLAG.exec(words[index] ?? '') ?? [];
    const name = short ?? long;
    if (name) append(values, SYNONYMS[name] ?? name, joined || (words[++index] ?? ''));
  }
  return values;
}

class FolderReader {
  readonly bySource = new Map<string, SearchOrder[]>();
  readonly named = new Map<string, NamedFile>();
  /** Most commands search alike, and share one object. */
  readonly orders = new Map<string, SearchOrder>();

  private readonly realPath = memoize((absolute: string) => {
    try {
      return realpathSync.native(absolute);
    } catch {
      return undefined;
    }
  });

  private readonly inProject = memoize((absolute: string) =>
    toProjectPath(this.root, this.realPath(absolute) ?? absolute),
  );

  constructor(private readonly root: string) {}

  add(command: CompileCommand): void {
    const values = flagValues(command);
    const folders = (flag: string): string[] =>
      (values.get(flag) ?? []).map((folder) => path.resolve(command.directory, folder));
    const system = [...folders('isystem'), ...folders('idirafter')];
    // A folder that is also named as a system folder is searched in that place only.
    const angled = [...folders('I').filter((folder) => !system.includes(folder)), ...system];
    const quoted = [...folders('iquote'), ...angled];
    this.addOrder(command.file, quoted, angled);

    for (const [key, flag] of Object.entries(FORCING))
      for (const name of values.get(key) ?? []) this.addNamed(flag, name, [command.directory, ...quoted]);
    for (const definition of values.get('D') ?? []) {
      const [, macro, inQuotes, inAngles] = FILE_VALUE.exec(definition) ?? [];
      if (inQuotes) this.addNamed(`-D${macro}`, inQuotes, quoted);
      if (inAngles) this.addNamed(`-D${macro}`, inAngles, angled);
    }
  }

  private addOrder(file: string, quoted: string[], angled: string[]): void {
    const own = (list: string[]): string[] => [
      ...new Set(list.flatMap((each) => this.inProject(each) ?? [])),
    ];
    const fresh = { quoted: own(quoted), angled: own(angled) };
    const key = JSON.stringify(fresh);
    const order = this.orders.get(key) ?? fresh;
    this.orders.set(key, order);
    const source = this.inProject(file);
    if (source !== undefined && !this.bySource.get(source)?.includes(order))
      append(this.bySource, source, order);
  }

  private addNamed(flag: string, written: string, folders: string[]): void {
    const found = path.isAbsolute(written)
      ? written
      : folders.map((folder) => path.resolve(folder, written)).find(this.realPath);
    const name = found === undefined ? written : this.inProject(found);
    if (name) this.named.set(`${flag} ${name}`, { flag, name });
  }
}

function placeInDatabase(root: string, database: string, name: string): Span & { line: number } {
  const text = readNote(root, database);
  const found = new RegExp(`(?<![\\w.-])${escapeRegExp(fileName(name))}(?![\\w.])`).exec(text);
  const start = found?.index ?? 0;
  return { start, end: start, line: text.slice(0, start).split('\n').length };
}

/** The database only sharpens guesses here, so a broken one is passed over. */
export function readIncludeFolders(root: string, databases: string[]): IncludeFolders {
  const reader = new FolderReader(root);
  const { database } = findDatabase(root, databases);
  for (const command of database?.commands ?? []) reader.add(command);
  return {
    bySource: reader.bySource,
    all: [...new Set([...reader.orders.values()].flatMap(({ quoted }) => quoted))],
    named: groupBy(reader.named.values(), ({ name }) => includeKey(name)),
    database: database?.path,
    placeOf: (name) => placeInDatabase(root, database?.path ?? '', name),
  };
}
