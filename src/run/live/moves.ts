/** The guards that have to follow when files move. The move is judged before it happens, on a tree in memory. */
import path from 'node:path';
import { configFileIn } from '../../config/locate.js';
import { planning } from '../../fix/plan.js';
import { workingGuard } from '../../header/outline.js';
import { below, folderOf, isWithin } from '../../paths.js';
import { satisfiesPolicy } from '../../policy/naming.js';
import { carryOver } from '../../tree/carry-over.js';
import type { ProjectFile } from '../../tree/file.js';
import { readTask } from '../../tree/jobs.js';
import { Flag, isSameStamp, NO_STAMP } from '../../tree/sheet.js';
import { Store } from '../../tree/store.js';
import type { TextEdit } from '../../types.js';
import { toFindings } from '../findings.js';
import type { LiveProject } from './live-project.js';
import { editsOf } from './offers.js';
import { setFiles } from './tree-files.js';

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

const RULE = 'guard-name';

function followsPolicy(store: Store, file: ProjectFile): boolean {
  if (file.kind !== 'header' || file.vendored || file.settings.policy !== 'path') return false;
  const guard = workingGuard(store.outline(file));
  return !!guard && satisfiesPolicy(file.settings, guard.name, file.path);
}

/** Names start at their configuration's folder, so they stay when that moves along. */
function takesConfigAlong(root: string, { from }: Move, file: ProjectFile): boolean {
  for (let folder = folderOf(file.path); isWithin(from, folder); folder = folderOf(folder))
    if (configFileIn(path.join(root, folder))) return true;
  return false;
}

/** It was too large to read, or oddly encoded, and is not known to be C-family. */
function isData(store: Store, file: ProjectFile): boolean {
  const row = store.shelf.rows.outline[file.id];
  return !file.content && !!row && Boolean(row.flags & Flag.foreign) && isSameStamp(row, NO_STAMP);
}

/** The store after the moves, and where each moved file was. */
function storeAfter(before: Store, moves: Map<ProjectFile, Move>): [Store, Map<ProjectFile, ProjectFile>] {
  const { shelf, tree } = before;
  const origins = new Map<ProjectFile, ProjectFile>();
  for (const [file, { from, to }] of moves) {
    const moved = tree.describe(file.path === from ? to : `${to}/${below(from, file.path)}`);
    if (!moved || isData(before, file)) continue;
    moved.content = Buffer.from(readTask(tree.root, shelf.taskFor(file)).bytes);
    moved.locked ??= file.locked;
    moved.vendored ||= file.vendored;
    origins.set(moved, file);
  }
  const taken = new Set([...origins.keys()].map((file) => file.path));
  const staying = tree.files.filter((file) => !moves.has(file) && !taken.has(file.path));
  const after = { ...tree };
  setFiles(after, [...staying.map((file) => ({ ...file })), ...origins.keys()]);
  return [new Store(carryOver(shelf, after)), origins];
}

/** `named` has the editor's names. A header whose guard went its own way before keeps it. */
export async function followMoves(live: LiveProject, named: Move[]): Promise<Sequel> {
  const { store: before } = live;
  const { root, files } = before.tree;
  const moves = new Map<ProjectFile, Move>();
  for (const move of named) {
    const [from, to] = [live.pathOf(move.from), live.pathOf(move.to)];
    if (!from || !to || !isWithin(live.listing.workspace.base, to)) continue;
    for (const file of files) if (isWithin(from, file.path)) moves.set(file, { from, to });
  }
  const isFollower = (file: ProjectFile): boolean =>
    followsPolicy(before, file) && !takesConfigAlong(root, moves.get(file) as Move, file);
  const followers = new Set([...moves.keys()].filter(isFollower));
  if (!followers.size) return { edits: [], held: [] };

  const [store, origins] = storeAfter(before, moves);
  const subjects = [...origins].filter(([, origin]) => followers.has(origin)).map(([file]) => file);
  const rules = live.rules.filter(({ name }) => name === RULE);
  const session = live.sessionOn(store, subjects, rules, new Map());
  const planned = await planning(session.project, {
    unsafe: false,
    examine: (project) => session.examine(project),
  })();
  const left = [...toFindings(planned.project, planned.verdicts, '').keys()];
  return {
    edits: editsOf(planned, (file) => live.nameOf((origins.get(file) ?? file).path)),
    held: left.map((finding) => `${finding.path} keeps its guard: ${finding.held ?? finding.message}`),
  };
}
