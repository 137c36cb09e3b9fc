/** Lists a project for an editor, which has to go on where a run would stop. */
import path from 'node:path';
import type { Baseline } from '../../config/baseline.js';
import { causeOf } from '../../errors.js';
import { isWithin, toProjectPath } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Tree } from '../../tree/tree.js';
import { baselineOf } from '../baseline-file.js';
import { openWorkspace, type Workspace } from '../workspace.js';
import type { GiveWay } from './give-way.js';
import type { Home } from './home.js';

export interface Listing {
  workspace: Workspace;
  baseline: Baseline;
  /** What the user should be told. */
  notices: string[];
}

export const RUN_SETTING = 'runJavaScriptConfig';
const MEANWHILE = 'guardlint checks with its defaults, and offers no fixes';

/** Locks the files that a test picks, and those that are described later. */
function lock(tree: Tree, reason: string, applies: (path: string) => boolean): void {
  const lockOne = (file: ProjectFile | undefined): ProjectFile | undefined => {
    if (file && applies(file.path)) file.locked ??= reason;
    return file;
  };
  const describe = tree.describe.bind(tree);
  tree.describe = (name) => lockOne(describe(name));
  tree.files.forEach(lockOne);
}

/** A fix under the defaults could go against the policy, or edit what the configuration keeps out. */
function lockUnconfigured(tree: Tree, folder: string): void {
  lock(tree, 'has a configuration that is not in force', (name) => isWithin(folder, name));
}

async function configure(home: Home, ruleNames: readonly string[]): Promise<Omit<Listing, 'baseline'>> {
  const { location, options } = home;
  const refused = new Set<string>();
  const mayRun = (file: string): boolean => {
    if (!options.mayRun?.(file)) refused.add(file);
    return !refused.has(file);
  };
  try {
    const workspace = await openWorkspace(location, { ...options, mayRun }, ruleNames);
    const notices = [...refused].map((file) => {
      const folder = options.config ? '' : toProjectPath(workspace.tree.root, path.dirname(file));
      lockUnconfigured(workspace.tree, folder ?? '');
      return `${file} was not run, since it is code; the editor's setting "${RUN_SETTING}" allows that. Without it, ${MEANWHILE}.`;
    });
    return { workspace, notices };
  } catch (error) {
    const workspace = await openWorkspace(location, { ...options, config: false }, ruleNames);
    lockUnconfigured(workspace.tree, '');
    return { workspace, notices: [`${causeOf(error)} (in ${location.cwd}; meanwhile ${MEANWHILE})`] };
  }
}

export async function list(home: Home, ruleNames: readonly string[], giveWay?: GiveWay): Promise<Listing> {
  const { location, options } = home;
  const { workspace, notices } = await configure({ ...home, options: { ...options, giveWay } }, ruleNames);
  lock(workspace.tree, 'has a name that is not UTF-8', (name) => /\p{Surrogate}/u.test(name));
  let baseline: Baseline = new Map();
  try {
    if (options.baseline !== false)
      baseline = baselineOf(workspace, location.cwd, options.baseline).readAll();
  } catch (error) {
    notices.push(`${causeOf(error)} (meanwhile guardlint shows known findings too)`);
  }
  return { workspace, baseline, notices: [...notices, ...workspace.tree.notices] };
}
