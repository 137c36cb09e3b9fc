/** Lists the project's files. */
import { readdirSync, realpathSync, statSync, type Dirent } from 'node:fs';
import { once } from '../collections.js';
import { CONFIG_NAMES } from '../config/locate.js';
import type { Settings } from '../config/settings.js';
import { causeOf } from '../errors.js';
import { diskPath, nameFromBytes } from '../file-names.js';
import { toProjectPath, within } from '../paths.js';
import { kindOf } from '../source/kinds.js';
import { readIncludeFolders, type IncludeFolders } from './compile-commands.js';
import type { ProjectFile } from './file.js';
import type { IgnoreRules } from './gitignore.js';

export type SettingsOf = (path: string) => Settings;

/** A file or folder that could not be checked. */
export interface Failure {
  path: string;
  message: string;
}

export interface Tree {
  root: string;
  /** Sorted by path. */
  files: ProjectFile[];
  /** Symbolic links, to files or folders, and the project paths that they lead to. */
  links: Map<string, string>;
  failures: Failure[];
  /** The first path that each means of ignoring left out, to explain an empty run. */
  skipped: { gitignore?: string; ignore?: string };
  /** The folders that hold a licence file. */
  licensed: Set<string>;
  /** Where a compilation database may be; it is often in an ignored build folder. */
  databases: string[];
  includeFolders: () => IncludeFolders;
  /** Describes a file that is not on disk, or nothing if it would be left out. */
  describe(path: string): ProjectFile | undefined;
}

export interface WalkOptions {
  settingsOf: SettingsOf;
  ignoreRules: IgnoreRules;
  /** The settings below a folder that has a configuration of its own. */
  loadNested(folder: string): Promise<SettingsOf | undefined>;
}

interface Folder {
  path: string;
  rules: IgnoreRules;
  /** The governing configuration first, then those above it, which can still ignore and vendor. */
  scopes: [SettingsOf, ...SettingsOf[]];
  inOtherRepository: boolean;
}

type Entry = Pick<Dirent, 'name' | 'isFile' | 'isDirectory' | 'isSymbolicLink'>;

const VERSION_CONTROL = new Set(['.git', '.hg', '.svn']);
const CONFIGS = new Set(CONFIG_NAMES);
const LICENCES = new Set(['LICENSE', 'LICENSE.txt', 'LICENSE.md', 'COPYING']);
const DATABASE = 'compile_commands.json';

export function entriesOf(root: string, folder: string): Entry[] {
  const where = diskPath(root, folder);
  const entries = typeof where === 'string' ? readdirSync(where, { withFileTypes: true }) : undefined;
  if (entries && !entries.some(({ name }) => name.includes('\uFFFD'))) return entries;
  return readdirSync(where, { withFileTypes: true, encoding: 'buffer' }).map((entry) => ({
    name: nameFromBytes(Buffer.from(entry.name)),
    isFile: () => entry.isFile(),
    isDirectory: () => entry.isDirectory(),
    isSymbolicLink: () => entry.isSymbolicLink(),
  }));
}

export async function walk(root: string, options: WalkOptions): Promise<Tree> {
  const walker = new Walker(root, options);
  await walker.run();
  return walker.tree;
}

class Walker {
  readonly tree: Tree;
  private readonly pending: Folder[];
  private readonly entered = new Map<string, Folder>();
  /** Files outside the root, by real path, and the link that stands for each. */
  private readonly outside = new Map<string, string>();

  constructor(
    private readonly root: string,
    private readonly options: WalkOptions,
  ) {
    const describe = (path: string): ProjectFile | undefined => this.describeAnywhere(path);
    this.tree = {
      root,
      files: [],
      links: new Map(),
      failures: [],
      skipped: {},
      licensed: new Set(),
      databases: [],
      includeFolders: once(() => readIncludeFolders(root, this.tree.databases)),
      describe,
    };
    this.pending = [
      { path: '', rules: options.ignoreRules, scopes: [options.settingsOf], inOtherRepository: false },
    ];
  }

  async run(): Promise<void> {
    for (const folder of this.pending) {
      let entries: Entry[];
      try {
        entries = entriesOf(this.root, folder.path);
        this.applyMarkers(folder, entries);
      } catch (error) {
        this.tree.failures.push({ path: folder.path || '.', message: `cannot read it: ${causeOf(error)}` });
        continue;
      }
      if (folder.path && entries.some(({ name }) => CONFIGS.has(name))) await this.applyConfig(folder);
      this.entered.set(folder.path, folder);
      for (const entry of entries) this.visit(folder, entry);
    }
    this.tree.files.sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  private applyMarkers(folder: Folder, entries: Entry[]): void {
    for (const entry of entries) {
      if (entry.name === '.git' && folder.path) folder.inOtherRepository = true;
      if (LICENCES.has(entry.name)) this.tree.licensed.add(folder.path);
      if (entry.name === '.gitignore' && entry.isFile()) folder.rules = folder.rules.withFileIn(folder.path);
    }
  }

  /** The configuration of someone else's code is neither run nor allowed to fail our run. */
  private async applyConfig(folder: Folder): Promise<void> {
    if (this.isVendored(folder, within(folder.path, CONFIG_NAMES[0] ?? ''))) return;
    const nested = await this.options.loadNested(folder.path);
    if (nested) folder.scopes = [nested, ...folder.scopes];
  }

  private isVendored({ inOtherRepository, scopes }: Folder, path: string): boolean {
    return inOtherRepository || scopes.some((settingsOf) => settingsOf(path).isVendored(path));
  }

  private visit(folder: Folder, entry: Entry): void {
    if (VERSION_CONTROL.has(entry.name)) return;
    const path = within(folder.path, entry.name);
    if (entry.name === DATABASE) this.tree.databases.push(path);
    if (entry.isDirectory()) this.visitFolder(folder, path);
    else if (entry.isSymbolicLink()) this.visitLink(folder, path);
    else if (entry.isFile()) this.add(this.describe(folder, path));
  }

  private visitFolder(parent: Folder, path: string): void {
    if (parent.scopes.some((settingsOf) => settingsOf(path).skipsFolder(path)))
      this.tree.skipped.ignore ??= path;
    else if (!parent.rules.ignores(path, true)) return void this.pending.push({ ...parent, path });
    else this.tree.skipped.gitignore ??= path;
    if (!parent.path) this.tree.databases.push(within(path, DATABASE));
  }

  /** Links to folders are never followed: their files are listed where they really are, or are not ours. */
  private visitLink(folder: Folder, path: string): void {
    let real: string;
    let isFile: boolean;
    try {
      real = nameFromBytes(realpathSync.native(diskPath(this.root, path), 'buffer'));
      isFile = statSync(diskPath(this.root, path)).isFile();
    } catch {
      return; // It dangles or loops, so it is no file.
    }
    const target = toProjectPath(this.root, real) ?? this.outside.get(real);
    if (target !== undefined) return void this.tree.links.set(path, target);
    const file = isFile ? this.describe(folder, path) : undefined;
    if (!file) return;
    this.outside.set(real, path);
    this.add({ ...file, locked: 'is a link to a file outside the project root' });
  }

  private add(file: ProjectFile | undefined): void {
    if (file) this.tree.files.push(file);
  }

  private describe(folder: Folder, path: string): ProjectFile | undefined {
    const settings = folder.scopes[0](path);
    const kind = settings.isHeader(path) ? 'header' : kindOf(path);
    if (!kind) return undefined;
    const ignoredBy = folder.scopes.some((settingsOf) => settingsOf(path).isIgnored(path))
      ? 'ignore'
      : folder.rules.ignores(path, false) && 'gitignore';
    if (!ignoredBy) return { id: 0, path, kind, settings, vendored: this.isVendored(folder, path) };
    if (kind === 'header') this.tree.skipped[ignoredBy] ??= path;
    return undefined;
  }

  private describeAnywhere(path: string): ProjectFile | undefined {
    const parts = path.split('/');
    for (let depth = parts.length - 1; depth >= 0; depth--) {
      const folder = this.entered.get(parts.slice(0, depth).join('/'));
      if (!folder) continue;
      const isInIgnoredFolder =
        depth < parts.length - 1 && folder.rules.ignores(parts.slice(0, depth + 1).join('/'), true);
      return isInIgnoredFolder ? undefined : this.describe(folder, path);
    }
    return undefined;
  }
}
