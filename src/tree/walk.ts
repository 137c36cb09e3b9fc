/** Lists the project's files. */
import { realpathSync, statSync } from 'node:fs';
import { append, memoize, memoizeRecent, once } from '../collections.js';
import { BASELINE_NAME } from '../config/baseline.js';
import { CONFIG_NAMES } from '../config/locate.js';
import type { Settings } from '../config/settings.js';
import { causeOf } from '../errors.js';
import { diskPath, nameFromBytes } from '../file-names.js';
import { fileName, folderOf, toProjectPath, within } from '../paths.js';
import { kindOf } from '../source/kinds.js';
import { submodulesOf, whyIncomplete } from './absence.js';
import { attributesOf, parseAttributes, type AttributeRule } from './attributes.js';
import type { CommitView } from './commit-view.js';
import { readIncludeFolders } from './include-folders.js';
import { entriesOf, standInEntry, type Entry } from './entries.js';
import type { ProjectFile } from './file.js';
import type { IgnoreRules } from './gitignore.js';
import { markOf, mayBeMark } from './folder-marks.js';
import { isLicenceFile, licencesByFolder } from './licence-files.js';
import { indexNames } from './name-index.js';
import { readNote } from './read.js';
import { isWorkTreeOf } from './root.js';
import type { Tree } from './tree.js';

export type SettingsOf = (path: string) => Settings;

export interface WalkOptions {
  settingsOf: SettingsOf;
  ignoreRules: IgnoreRules;
  /** Whether this is a repository, and git may be asked about it. */
  asksGit: boolean;
  /** Adds the files that only git's index has. */
  view?: CommitView;
  /** The settings below a folder that has a configuration of its own. */
  loadNested(folder: string): Promise<SettingsOf | undefined>;
  /** Awaited before each folder. It can end the walk by throwing. */
  giveWay?: () => Promise<void>;
}

interface Folder {
  path: string;
  rules: IgnoreRules;
  /** The governing configuration first, then those above it, which can still ignore and vendor. */
  scopes: [SettingsOf, ...SettingsOf[]];
  inOtherRepository: boolean;
  attributeRules: AttributeRule[];
}

const VERSION_CONTROL = new Set(['.git', '.hg', '.svn']);
const CONFIGS = new Set(CONFIG_NAMES);
const DATABASE = 'compile_commands.json';

/** A path's settings under each configuration. Overrides make that a matter of globs, so it is asked once per file. */
function layersOf({ scopes }: Folder, path: string): Settings[] {
  return scopes.map((settingsOf) => settingsOf(path));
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
  private readonly licenceFiles: string[] = [];
  /** Their names, by folder. */
  private readonly markFiles = new Map<string, string[]>();
  /** Files outside the root, by real path, and the link that stands for each. */
  private readonly outside = new Map<string, string>();

  constructor(
    private readonly root: string,
    private readonly options: WalkOptions,
  ) {
    const { refusal } = options.ignoreRules;
    const namesIn = memoizeRecent(1, indexNames);
    this.tree = {
      root,
      files: [],
      codeNamed: (key) => namesIn(this.tree.files)(key),
      links: new Map(),
      failures: [],
      skipped: {},
      leftOut: { files: [], folders: [] },
      notices: [],
      licences: new Map(),
      marksOf: memoize((folder: string) =>
        (this.markFiles.get(folder) ?? []).flatMap(
          (name) => markOf(name, () => readNote(root, within(folder, name))) ?? [],
        ),
      ),
      submodules: once(() => submodulesOf(root).map(({ folder }) => folder)),
      baselines: [],
      asked: [],
      databases: [],
      includeFolders: once(() => readIncludeFolders(root, this.tree.databases)),
      whyIncomplete: once(() => refusal ?? whyIncomplete(this.tree, options.asksGit)),
      describe: (path) => this.describeAnywhere(path),
    };
    this.pending = [
      {
        path: '',
        rules: options.ignoreRules,
        scopes: [options.settingsOf],
        inOtherRepository: false,
        attributeRules: [],
      },
    ];
  }

  async run(): Promise<void> {
    for (const folder of this.pending) {
      if (this.options.giveWay) await this.options.giveWay();
      let entries: Entry[];
      try {
        entries = this.entriesIn(folder.path);
        if (folder.path && entries.some(({ name }) => name === '.git')) {
          if (isWorkTreeOf(this.root, folder.path)) continue;
          folder.inOtherRepository = true;
          folder.rules = await folder.rules.withRepositoryIn(folder.path);
        }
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
    for (const [folder, file] of licencesByFolder(this.licenceFiles, this.entered.keys()))
      this.tree.licences.set(folder, () => readNote(this.root, file));
    this.noteRefusal();
  }

  private entriesIn(folder: string): Entry[] {
    const { view } = this.options;
    if (!view) return entriesOf(this.root, folder);
    return [
      ...(view.isAbsent(folder) ? [] : entriesOf(this.root, folder)),
      ...view.absentIn(folder).map(standInEntry),
    ];
  }

  /** Only git knows which of the files that `.gitignore` matches are tracked all the same. */
  private noteRefusal(): void {
    const { refusal } = this.options.ignoreRules;
    const { skipped, failures, notices } = this.tree;
    if (refusal && skipped.gitignore)
      failures.push({
        path: '.',
        message: `cannot tell whether ${skipped.gitignore} is tracked: ${refusal}`,
      });
    else if (refusal) notices.push(refusal);
  }

  private applyMarkers(folder: Folder, entries: Entry[]): void {
    const { path } = folder;
    for (const entry of entries) {
      const { name } = entry;
      if (!/^([.LlCMB]|copy)/.test(name)) continue;
      if (path && mayBeMark(name)) append(this.markFiles, path, name);
      if (!entry.isFile()) continue;
      if (name === '.gitignore') folder.rules = folder.rules.withFileIn(path);
      else if (name === '.gitattributes')
        folder.attributeRules = [
          ...folder.attributeRules,
          ...parseAttributes(readNote(this.root, within(path, name)), path),
        ];
      else if (name === BASELINE_NAME && !this.isVendored(folder, within(path, name)))
        this.tree.baselines.push(path);
      else if (isLicenceFile(name)) this.licenceFiles.push(within(path, name));
    }
  }

  /** The configuration of someone else's code is neither run nor allowed to fail our run. */
  private async applyConfig(folder: Folder): Promise<void> {
    if (this.isVendored(folder, within(folder.path, CONFIG_NAMES[0] ?? ''))) return;
    const nested = await this.options.loadNested(folder.path);
    if (nested) folder.scopes = [nested, ...folder.scopes];
  }

  private isVendored(folder: Folder, path: string, layers = layersOf(folder, path)): boolean {
    return folder.inOtherRepository || layers.some((each) => each.isVendored(path));
  }

  private visit(folder: Folder, entry: Entry): void {
    if (VERSION_CONTROL.has(entry.name)) return;
    const path = within(folder.path, entry.name);
    if (entry.name === DATABASE) this.tree.databases.push(path);
    if (entry.isDirectory()) this.visitFolder(folder, path);
    else if (entry.isSymbolicLink()) this.visitLink(folder, path);
    else if (entry.isFile()) this.visitFile(folder, path, entry.name);
  }

  private visitFile(folder: Folder, path: string, name: string): void {
    const file = this.describe(folder, path, name);
    if (file) this.tree.files.push(file);
    if (!file || file.kind === 'other') this.tree.leftOut.files.push(path);
  }

  private visitFolder(parent: Folder, path: string): void {
    if (parent.scopes.some((settingsOf) => settingsOf(path).skipsFolder(path)))
      this.tree.skipped.ignore ??= path;
    else if (!parent.rules.ignores(path, true)) return void this.pending.push({ ...parent, path });
    else this.tree.skipped.gitignore ??= path;
    this.tree.leftOut.folders.push(path);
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
    this.tree.files.push({ ...file, locked: 'is a link to a file outside the project root' });
  }

  private describe(folder: Folder, path: string, name = fileName(path)): ProjectFile | undefined {
    const { attributeRules, inOtherRepository } = folder;
    const layers = layersOf(folder, path);
    const settings = layers[0] as Settings;
    const kind = settings.isHeader(path) ? 'header' : kindOf(name);
    if (!kind) return undefined;
    const ignoredBy = layers.some((each) => each.isIgnored(path))
      ? 'ignore'
      : folder.rules.ignores(path, false, name) && 'gitignore';
    if (ignoredBy && kind === 'header') this.tree.skipped[ignoredBy] ??= path;
    if (ignoredBy) return undefined;

    const vendored = this.isVendored(folder, path, layers);
    const file: ProjectFile = { id: 0, path, folder: folder.path, kind, settings, vendored };
    if (vendored && !inOtherRepository) {
      const folders = layers.filter((each) => each.isVendored(path)).map((each) => each.vendorFolderOf(path));
      if (folders.every(Boolean)) file.vendorFolder = folders.at(-1);
    }
    if (attributeRules.length) file.attributes = once(() => attributesOf(attributeRules, path));
    if (layers.some((each) => each.isTakenBack(path))) file.takenBack = true;
    return file;
  }

  private describeAnywhere(path: string): ProjectFile | undefined {
    const parts = path.split('/');
    for (let depth = parts.length - 1; depth >= 0; depth--) {
      const folder = this.entered.get(parts.slice(0, depth).join('/'));
      if (!folder) continue;
      const isInIgnoredFolder =
        depth < parts.length - 1 && folder.rules.ignores(parts.slice(0, depth + 1).join('/'), true);
      return isInIgnoredFolder ? undefined : this.describe({ ...folder, path: folderOf(path) }, path);
    }
    return undefined;
  }
}
