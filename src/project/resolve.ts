/** Works out which file an `#include` means, without a build. */
import { basename, posix } from 'node:path';
import { append, memoize, once } from '../collections.js';
import type { Spelling } from '../header/includes.js';
import { fileName, folderOf, within } from '../paths.js';
import { readIncludeFolders } from './compile-commands.js';
import type { ProjectFile } from './file.js';
import { isStandardHeader } from './system-headers.js';
import type { Tree } from './walk.js';

export interface Resolution {
  files: ProjectFile[];
  /** There is one file, and no reason to think that the compiler would take another. */
  certain: boolean;
}

const UNRESOLVED: Resolution = { files: [], certain: false };
const MAX_LINKS = 16;

/** Includes and files are matched up by this first. Letter case is left out, as on Windows and macOS. */
export function includeKey(spellingOrPath: string): string {
  return fileName(spellingOrPath).replace(/^["<]/, '').toLowerCase();
}

export class Resolver {
  private readonly byPath = new Map<string, ProjectFile>();
  private readonly byKey = new Map<string, [path: string, file: ProjectFile][]>();
  private readonly linkKeys = new Map<ProjectFile, string[]>();

  constructor(private readonly tree: Tree) {
    for (const file of tree.files) {
      if (file.kind === 'other') continue;
      this.byPath.set(file.path, file);
      append(this.byKey, includeKey(file.path), [file.path, file]);
    }
    for (const [link, target] of tree.links) {
      const file = this.byPath.get(target);
      if (!file) continue;
      append(this.byKey, includeKey(link), [link, file]);
      append(this.linkKeys, file, includeKey(link));
    }
  }

  /** The file names under which a file can be included. */
  keysOf(file: ProjectFile): string[] {
    return [...new Set([includeKey(file.path), ...(this.linkKeys.get(file) ?? [])])];
  }

  /** The file at a path, through any symbolic links. */
  fileAt(path: string): ProjectFile | undefined {
    const { links } = this.tree;
    for (let hops = 0; links.size && hops < MAX_LINKS && !this.byPath.has(path); hops++) {
      let link = path;
      while (link && !links.has(link)) link = folderOf(link);
      if (!link) break;
      path = posix.join(links.get(link) ?? '', `.${path.slice(link.length)}`);
    }
    return this.byPath.get(path);
  }

  resolve(from: ProjectFile, spelling: Spelling): Resolution {
    const name = spelling.slice(1);
    const isQuoted = spelling.startsWith('"');
    const { bySource } = this.includeFolders();
    const beside = isQuoted ? this.fileIn(folderOf(from.path), name) : undefined;
    const direct =
      beside ??
      bySource
        .get(from.path)
        ?.map((folder) => this.fileIn(folder, name))
        .find(Boolean);
    return direct ? { files: [direct], certain: true } : this.resolveAnywhere(spelling);
  }

  private readonly includeFolders = once(() => readIncludeFolders(this.tree.root, this.tree.databases));

  private fileIn(folder: string, name: string): ProjectFile | undefined {
    const path = within(folder, name);
    return this.fileAt(path.includes('./') || path.includes('//') ? posix.normalize(path) : path);
  }

  /** From narrow to wide: the build's include folders, the roots, then any file whose path ends so. */
  private readonly resolveAnywhere = memoize((spelling: Spelling): Resolution => {
    const name = spelling.slice(1);
    const inBuild = new Set(this.includeFolders().all.flatMap((folder) => this.fileIn(folder, name) ?? []));
    if (inBuild.size) return { files: [...inBuild], certain: inBuild.size === 1 };

    const tail = posix.normalize(name).replace(/^(\.\.\/)+/, '');
    const files = this.bySuffix(includeKey(tail)).get(tail.toLowerCase());
    const fromAbove = this.fromAboveRoot(tail, files !== undefined);
    if (fromAbove) return { files: [fromAbove], certain: true };
    if (!files) return this.throughFolderLink(name);
    const exact = files.filter(({ path }) => path.endsWith(tail));
    const candidates = exact.length ? exact : files;
    const atRoot = candidates.filter(({ path, settings }) => path === within(settings.rootOf(path), tail));
    const isSystem = spelling.startsWith('<') && isStandardHeader(name);
    // The project's top is no likelier an include folder than any other, but a configured root is.
    const [first] = atRoot;
    if (first && atRoot.length === 1 && first.path !== tail && !isSystem)
      return { files: atRoot, certain: true };
    return { files: candidates, certain: candidates.length === 1 && !isSystem };
  });

  /** An installed library is checked in its own folder, but included from the one above: `<lib/x.h>`. */
  private fromAboveRoot(name: string, hasOtherMatch: boolean): ProjectFile | undefined {
    const top = name.slice(0, Math.max(name.indexOf('/'), 0));
    const rest = name.slice(top.length + 1);
    const file = top && !this.byPath.has(name) ? this.byPath.get(rest) : undefined;
    // A copy may have any name. Then only a path with a folder in it is too long to match by chance.
    const isNamedSo = basename(this.tree.root)
      .toLowerCase()
      .split(/[^a-z]+/)
      .includes(top.toLowerCase());
    return isNamedSo || (!hasOtherMatch && rest.includes('/')) ? file : undefined;
  }

  private readonly bySuffix = memoize((key: string) => {
    const suffixes = new Map<string, ProjectFile[]>();
    for (const [path, file] of this.byKey.get(key) ?? []) {
      const parts = path.toLowerCase().split('/');
      for (const start of parts.keys()) {
        const suffix = parts.slice(start).join('/');
        if (suffixes.get(suffix)?.at(-1) !== file) append(suffixes, suffix, file);
      }
    }
    return suffixes;
  });

  /** `<lib/x.h>`, where `include/lib` is a link to `src`. */
  private throughFolderLink(name: string): Resolution {
    const [top = ''] = name.split('/');
    const files = new Set(
      (this.linksByName().get(top) ?? []).flatMap((link) => this.fileIn(folderOf(link), name) ?? []),
    );
    return files.size ? { files: [...files], certain: files.size === 1 } : UNRESOLVED;
  }

  private readonly linksByName = once(() => {
    const links = new Map<string, string[]>();
    for (const link of this.tree.links.keys()) append(links, fileName(link), link);
    return links;
  });
}
