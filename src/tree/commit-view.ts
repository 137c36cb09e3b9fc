/** What the next commit will contain, where that is not what is on disk. */
import { existsSync } from 'node:fs';
import { memoize } from '../collections.js';
import type { StandIn } from '../config/locate.js';
import { diskPath } from '../file-names.js';
import { fileName, folderOf, toProjectPath } from '../paths.js';
import { asGitName, contentsOf, type IndexEntry, type Unstaged } from './git.js';

export class CommitView {
  /** The index's files whose bytes on disk may be others, by `asGitName`. */
  readonly differing: Map<string, IndexEntry>;
  private readonly untracked: Set<string>;
  /** Per folder, the names in it that only the index has, and whether each is a folder. */
  private readonly absent = new Map<string, Map<string, boolean>>();

  constructor(
    readonly root: string,
    { differing, untracked }: Unstaged,
  ) {
    this.differing = new Map(differing.map((entry) => [asGitName(entry.path), entry]));
    this.untracked = new Set(untracked.map(asGitName));
    const exists = memoize((path: string) => existsSync(diskPath(root, path)));
    for (const entry of differing) {
      for (let path = entry.path; path && !exists(path); path = folderOf(path)) {
        const names = this.absent.get(folderOf(path)) ?? new Map<string, boolean>();
        this.absent.set(folderOf(path), names.set(fileName(path), path !== entry.path));
      }
    }
  }

  /** Whether only the index has the file or folder. */
  isAbsent(path: string): boolean {
    return this.absent.get(folderOf(path))?.has(fileName(path)) ?? false;
  }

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
