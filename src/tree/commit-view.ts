/** What the next commit will contain, where that is not what is on disk. */
import { existsSync } from 'node:fs';
import { memoize } from '../collections.js';
import type { StandIn } from '../config/locate.js';
import { diskPath } from '../file-names.js';
import { fileName, folderOf, toProjectPath } from '../paths.js';
import {
  asGitName,
  contentsOf,
  indexEntries,
  requireRepository,
  unstagedPaths,
  untrackedPaths,
  type IndexEntry,
} from './git.js';

export class CommitView {
  /** The index's files whose bytes on disk may be others, by `asGitName`. */
  readonly differing: Map<string, IndexEntry>;
  private readonly untracked: Set<string>;
  /** Per folder, the names in it that only the index has, and whether each is a folder. */
  private readonly absent = new Map<string, Map<string, boolean>>();

  constructor(readonly root: string) {
    requireRepository(root, '--staged');
    const unstaged = new Set(unstagedPaths(root));
    const entries = (indexEntries(root) ?? []).filter(
      ({ path, isUnwatched }) => isUnwatched || unstaged.has(path),
    );
    this.differing = new Map(entries.map((entry) => [asGitName(entry.path), entry]));
    this.untracked = new Set(untrackedPaths(root).map(asGitName));
    for (const entry of entries) {
      for (let path = entry.path; path && !this.isOnDisk(path); path = folderOf(path)) {
        const names = this.absent.get(folderOf(path)) ?? new Map<string, boolean>();
        this.absent.set(folderOf(path), names.set(fileName(path), path !== entry.path));
      }
    }
  }

  readonly isOnDisk = memoize((path: string) => existsSync(diskPath(this.root, path)));

  isUntracked(path: string): boolean {
    return this.untracked.has(asGitName(path));
  }

  absentIn(folder: string): [name: string, isFolder: boolean][] {
    return [...(this.absent.get(folder) ?? [])];
  }

  /** For a configuration or a baseline. */
  readonly standIn: StandIn = memoize((file: string) => {
    const path = toProjectPath(this.root, file) ?? '';
    const entry = this.differing.get(asGitName(path));
    return this.isUntracked(path) ? null : entry && contentsOf(this.root, [entry])[0];
  });
}
