/** Where the commands of the compilation database search for headers, and which files they bring in by a flag. */
import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';
import { append, firstWhere, groupBy, memoize, once } from '../collections.js';
import { includeKey } from '../header/includes.js';
import { fileName, toProjectPath } from '../paths.js';
import type { Span } from '../source/text.js';
import { findDatabase, type CompileCommand } from './compile-commands.js';
import { readNote } from './read.js';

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
  /** A macro's value is the very source that the command compiles. */
  isOwnName?: true;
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
  const words: string[] = [];
  for (const arg of args) {
    if (arg.startsWith('-Wp,')) words.push(...arg.split(',').slice(1));
    else if (arg !== '-Xclang' && arg !== '-Xpreprocessor') words.push(arg);
  }
  const values = new Map<string, string[]>();
  for (let index = 0; index < words.length; index++) {
    const flag = FLAG.exec(words[index] ?? '');
    const name = flag?.[1] ?? flag?.[2];
    if (name) append(values, SYNONYMS[name] ?? name, flag?.[3] || (words[++index] ?? ''));
  }
  return values;
}

function namesSource(written: string, source: string): boolean {
  const tail = path.normalize(written);
  return source === tail || source.endsWith(path.sep + tail);
}

/** Of one command. The folders are absolute, and the order has those of them that lie in the project. */
interface Search {
  quoted: string[];
  angled: string[];
  order: SearchOrder;
}

class FolderReader {
  readonly bySource = new Map<string, SearchOrder[]>();
  readonly named = new Map<string, NamedFile>();
  /** Most commands search alike, and share one object. */
  readonly orders = new Map<string, SearchOrder>();
  /** By a command's folder and flags, without its definitions. Thousands of commands differ in nothing else. */
  private readonly searches = new Map<string, Search>();

  private readonly realPath = memoize((absolute: string) => {
    try {
      // Most names are tried in folders that lack them, and an exception is slow.
      return existsSync(absolute) ? realpathSync.native(absolute) : undefined;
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
    const key = JSON.stringify([command.directory, ...[...values].filter(([flag]) => flag !== 'D')]);
    const search = this.searches.get(key) ?? this.addSearch(command.directory, values);
    this.searches.set(key, search);
    const { quoted, angled, order } = search;
    const source = this.inProject(command.file);
    if (source !== undefined && !this.bySource.get(source)?.includes(order))
      append(this.bySource, source, order);
    for (const definition of values.get('D') ?? []) {
      const [, macro, inQuotes, inAngles] = FILE_VALUE.exec(definition) ?? [];
      const flag = `-D${macro}`;
      if (inQuotes && source && namesSource(inQuotes, command.file))
        this.named.set(`${flag} in ${source}`, { flag, name: source, isOwnName: true });
      else if (inQuotes) this.addNamed(flag, inQuotes, quoted);
      if (inAngles) this.addNamed(flag, inAngles, angled);
    }
  }

  private addSearch(directory: string, values: Map<string, string[]>): Search {
    const folders = (flag: string): string[] =>
      (values.get(flag) ?? []).map((folder) => path.resolve(directory, folder));
    const system = [...folders('isystem'), ...folders('idirafter')];
    // A folder that is also named as a system folder is searched in that place only.
    const angled = [...folders('I').filter((folder) => !system.includes(folder)), ...system];
    const quoted = [...folders('iquote'), ...angled];
    for (const [key, flag] of Object.entries(FORCING))
      for (const name of values.get(key) ?? []) this.addNamed(flag, name, [directory, ...quoted]);
    return { quoted, angled, order: this.addOrder(quoted, angled) };
  }

  private addOrder(quoted: string[], angled: string[]): SearchOrder {
    const own = (list: string[]): string[] => [
      ...new Set(list.flatMap((each) => this.inProject(each) ?? [])),
    ];
    const fresh = { quoted: own(quoted), angled: own(angled) };
    const key = JSON.stringify(fresh);
    const order = this.orders.get(key) ?? fresh;
    this.orders.set(key, order);
    return order;
  }

  private addNamed(flag: string, written: string, folders: string[]): void {
    const found = path.isAbsolute(written)
      ? written
      : folders.map((folder) => path.resolve(folder, written)).find(this.realPath);
    const name = found === undefined ? written : this.inProject(found);
    if (name) this.named.set(`${flag} ${name}`, { flag, name });
  }
}

/** Where a text first has a file name that is no part of a longer one, or else 0. */
function offsetOfName(text: string, name: string): number {
  const isWhole = (at: number): boolean =>
    !/[\w.-]/.test(text.charAt(at - 1)) && !/[\w.]/.test(text.charAt(at + name.length));
  let at = name ? text.indexOf(name) : -1;
  while (at >= 0 && !isWhole(at)) at = text.indexOf(name, at + 1);
  return Math.max(at, 0);
}

/** A database may have tens of megabytes, and name a file in each command. */
function placeFinder(root: string, database: string): IncludeFolders['placeOf'] {
  const text = once(() => readNote(root, database));
  const lineEnds = once(() => Array.from(text().matchAll(/\n/g), ({ index }) => index));
  return memoize((name) => {
    const start = offsetOfName(text(), fileName(name));
    return { start, end: start, line: firstWhere(lineEnds(), (end) => end >= start) + 1 };
  });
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
    placeOf: placeFinder(root, database?.path ?? ''),
  };
}
