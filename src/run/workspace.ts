/** From options to the project's files, and those of them to report on. */
import path from 'node:path';
import { configFileIn, type StandIn } from '../config/locate.js';
import type { Config, Keys } from '../config/schema.js';
import { settingsResolver } from '../config/settings.js';
import { GuardlintError } from '../errors.js';
import { isWithin, toProjectPath } from '../paths.js';
import { isCode } from '../source/kinds.js';
import type { ProjectFile } from '../tree/file.js';
import { gitStateOf, type GitState } from '../tree/git-state.js';
import { asGitName } from '../tree/git.js';
import { overlayBuffer, overlayIndex, setAsideUntracked } from '../tree/overlays.js';
import { enclosingProject, findRoot, resolveNamed, type NamedPath } from '../tree/root.js';
import type { Tree } from '../tree/tree.js';
import { walk, type SettingsOf } from '../tree/walk.js';
import type { LintOptions } from '../types.js';

export interface Workspace {
  tree: Tree;
  /** The root, as a path in the tree. It is '' unless a project around the root is read too. */
  base: string;
  /** Whether a project path is one to report on. */
  isInScope(path: string): boolean;
  /** The C-family files in scope, vendored ones included. */
  files: ProjectFile[];
  /** The user asked for a whole folder, and so expects headers. */
  expectsHeaders: boolean;
  /** With `staged`, what stands in for the settings files on disk. */
  standIn?: StandIn;
}

export interface RunOptions extends LintOptions {
  /** Asked before a JavaScript configuration is run. One that is refused counts as empty. */
  mayRun?: (file: string) => boolean;
  /** Awaited often while files are listed. It can end the listing by throwing. */
  giveWay?: () => Promise<void>;
}

export interface Location {
  cwd: string;
  /** What results are relative to, and what may be written. */
  root: string;
  /** What is read: the root, or a configured project around it. */
  extent: string;
  named: NamedPath[];
}

export function locate(options: LintOptions): Location {
  const cwd = path.resolve(options.cwd ?? '.');
  const root = options.root === undefined ? undefined : resolveNamed(cwd, options.root);
  if (root && !root.isFolder) throw new GuardlintError(`the root ${root.given} is not a folder`);
  const named = options.buffer
    ? [resolveNamed(cwd, options.buffer.path, false)]
    : (options.paths ?? []).map((given) => resolveNamed(cwd, given));
  if (!named.length) {
    const here = resolveNamed(cwd, '.');
    named.push(root && toProjectPath(root.absolute, here.absolute) === undefined ? root : here);
  }
  if (root) return { cwd, named, root: root.absolute, extent: root.absolute };
  const found = findRoot(named, cwd, options.config !== false);
  return {
    cwd,
    named,
    root: found,
    extent: options.config === undefined ? enclosingProject(found, cwd) : found,
  };
}

async function validOptions(settings: Keys, ruleNames: readonly string[]): Promise<Keys> {
  if (Object.values(settings).every((value) => value === undefined)) return {};
  const { validateConfig } = await import('../config/validate.js');
  return validateConfig(settings, 'options', ruleNames);
}

async function findFiles(
  { cwd, extent: root }: Location,
  options: RunOptions,
  ruleNames: readonly string[],
  { view, asksGit, ignoreRules }: GitState,
): Promise<Tree> {
  const overriding = await validOptions(options.settings ?? {}, ruleNames);
  // The loader and its parsers take longer to start than a small run takes.
  const load = async (file: string): Promise<Config> =>
    /\.[cm]?js$/i.test(file) && options.mayRun?.(file) === false
      ? {}
      : (await import('../config/load.js')).loadConfig(
          file,
          path.relative(cwd, file),
          ruleNames,
          view?.standIn,
        );
  const configure = async (folder: string): Promise<SettingsOf | undefined> => {
    const file =
      options.config === undefined ? configFileIn(path.join(root, folder), view?.standIn) : undefined;
    return file === undefined ? undefined : settingsResolver(await load(file), folder, overriding);
  };
  const given = options.config ? await load(resolveNamed(cwd, options.config).absolute) : {};
  return walk(root, {
    view,
    asksGit,
    settingsOf: (await configure('')) ?? settingsResolver(given, '', overriding),
    ignoreRules,
    loadNested: configure,
    giveWay: options.giveWay,
  });
}

/** Whoever asks for nothing but a folder such as `third_party`, or a part of it, wants it checked. */
function takeBackVendorFolder({ files }: Tree, folders: string[]): void {
  for (const file of files) {
    const { vendorFolder } = file;
    if (vendorFolder && folders.every((folder) => isWithin(vendorFolder, folder)))
      Object.assign(file, { vendored: false, vendorFolder: undefined });
  }
}

export async function openWorkspace(
  location: Location,
  options: RunOptions,
  ruleNames: readonly string[],
): Promise<Workspace> {
  const { cwd, root, extent, named } = location;
  const base = toProjectPath(extent, root) ?? '';
  const paths = named.map(({ given, absolute }) => {
    if (toProjectPath(root, absolute) === undefined)
      throw new GuardlintError(`${given} lies outside the project root ${root}`);
    return toProjectPath(extent, absolute) ?? '';
  });
  const { staged, since, buffer } = options;
  if ([staged, since !== undefined, buffer].filter(Boolean).length > 1)
    throw new GuardlintError('use only one of --staged, --since and --stdin-filename');
  const git = await gitStateOf(extent, options);
  const tree = await findFiles(location, options, ruleNames, git);
  if (base) {
    // Someone who works inside an ignored or vendored project means that project by itself.
    const isDisowned = !tree.files.some((file) => !file.vendored && isWithin(base, file.path));
    if (isDisowned && toProjectPath(root, resolveNamed(cwd, '.').absolute) !== undefined) {
      return openWorkspace({ ...location, extent: root }, options, ruleNames);
    }
    for (const file of tree.files)
      if (!isWithin(base, file.path)) file.locked ??= 'lies outside the project root';
  }
  const here = toProjectPath(extent, resolveNamed(cwd, '.').absolute);
  tree.asked = [base, here ?? '', ...paths.filter((_, at) => named[at]?.isFolder)].filter(Boolean);
  if (named.every(({ isFolder }) => isFolder)) takeBackVendorFolder(tree, paths);
  const scope = new Set(paths.map((each) => tree.links.get(each) ?? each));
  if (options.buffer) overlayBuffer(tree, [...scope][0] ?? '', Buffer.from(options.buffer.content));
  setAsideUntracked(tree, git.untracked, scope);
  if (git.view) overlayIndex(tree, git.view);
  const changed = git.changed && new Set(git.changed.map(asGitName));
  tree.files.forEach((file, id) => (file.id = id));
  const folders = paths.flatMap((each, at) => (named[at]?.isFolder ? (tree.links.get(each) ?? each) : []));
  const isInScope = (projectPath: string): boolean =>
    (!changed || changed.has(asGitName(projectPath))) &&
    (folders.some((folder) => isWithin(folder, projectPath)) || scope.has(projectPath));
  return {
    tree,
    base,
    isInScope,
    files: tree.files.filter((file) => isCode(file.kind) && isInScope(file.path)),
    standIn: git.view?.standIn,
    expectsHeaders: !changed && named.some(({ isFolder }) => isFolder),
  };
}
