/**
 * The guards that have to follow when files move. Their renames are judged in the tree as it is before the move,
 * while its includes and scripts still lead to the headers.
 */
import path from 'node:path';
import { configFileIn } from '../../config/locate.js';
import type { Problem, Rule, Subject } from '../../engine/rule.js';
import { planning } from '../../fix/plan.js';
import { workingGuard } from '../../header/outline.js';
import { below, folderOf, isWithin } from '../../paths.js';
import { policyName } from '../../policy/naming.js';
import { Project } from '../../project/project.js';
import type { ProjectFile } from '../../tree/file.js';
import type { TextEdit } from '../../types.js';
import { toFindings } from '../findings.js';
import type { LiveProject } from './live-project.js';
import { editsOf } from './text-edits.js';

/** Of a file or a folder. */
export interface Move {
  from: string;
  to: string;
}

export interface Sequel {
  /** To the files where they are before the move. */
  edits: TextEdit[];
  /** Why a guard stays as it is. */
  held: string[];
}

/** What turns this rule off for a header keeps its guard in a move too. */
const RULE = 'guard-name';

function derivesName(project: Project, file: ProjectFile): boolean {
  const { policy, rules } = file.settings;
  return policy === 'path' && rules[RULE] !== 'off' && !project.ownership.isVendored(file);
}

function followsPolicy(project: Project, file: ProjectFile): boolean {
  const guard = workingGuard(project.outline(file));
  return !!guard && derivesName(project, file) && project.acceptsName(file, guard.name);
}

/** Names start at their configuration's folder, so they stay when that moves along. */
function takesConfigAlong(root: string, from: string, file: ProjectFile): boolean {
  for (let folder = file.folder; isWithin(from, folder); folder = folderOf(folder))
    if (configFileIn(path.join(root, folder))) return true;
  return false;
}

/** Each header whose guard is to follow, and what it will be after the move. A guard that went its own way stays. */
function followersOf(live: LiveProject, moves: Move[]): Map<ProjectFile, ProjectFile> {
  const project = new Project(live.store);
  const { tree } = live.store;
  const followers = new Map<ProjectFile, ProjectFile>();
  for (const move of moves) {
    const [from, to] = [live.pathOf(move.from), live.pathOf(move.to)];
    if (!from || !to || !isWithin(live.listing.workspace.base, to)) continue;
    for (const file of tree.files) {
      if (!isWithin(from, file.path) || !followsPolicy(project, file)) continue;
      const moved = tree.describe(file.path === from ? to : `${to}/${below(from, file.path)}`);
      if (
        moved?.kind === file.kind &&
        derivesName(project, moved) &&
        !takesConfigAlong(tree.root, from, file)
      )
        followers.set(file, moved);
    }
  }
  return followers;
}

function renameFor({ file, outline, project }: Subject, moved: ProjectFile | undefined): Problem[] {
  const guard = workingGuard(outline);
  if (!guard || !moved || project.acceptsName(moved, guard.name)) return [];
  if (moved.settings.keeps(guard.name) || project.isStandIn(file)) return [];
  // A prefix stutters only where the short name is taken.
  const names = [false, true].map((mayStutter) => policyName(moved.settings, moved.path, mayStutter));
  return [{ at: guard.at, message: `${guard.name} should be ${names[0]}`, fix: { type: 'rename', names } }];
}

/** The moves have the editor's names for the files. */
export async function followMoves(live: LiveProject, moves: Move[]): Promise<Sequel> {
  const followers = followersOf(live, moves);
  const rules = live.rules
    .filter(({ name }) => name === RULE)
    .map((rule): Rule => ({ ...rule, check: (subject) => renameFor(subject, followers.get(subject.file)) }));
  const session = live.sessionOn(live.store, [...followers.keys()], rules, new Map());
  const planned = await planning(session.project, {
    unsafe: false,
    examine: (project) => session.examine(project),
  })();
  const left = [...toFindings(planned.project, planned.verdicts, '').keys()];
  return {
    edits: editsOf(live, planned),
    held: left.map((finding) => `${finding.path} keeps its guard: ${finding.held ?? finding.message}`),
  };
}
