/** Works out which file an `#include` means, without a build. */
import { basename, posix } from 'node:path';
import { append, firstWhere, groupBy, memoize, once } from '../../collections.js';
import { includeKey, type Spelling } from '../../header/includes.js';
import { fileName, folderOf, within } from '../../paths.js';
import { isCode } from '../../source/kinds.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Tree } from '../../tree/tree.js';
import { mayBeSystemHeader } from './system-headers.js';

export interface Resolution {
  files: ProjectFile[];
  /** There is one file, and no reason to think that the compiler would take another. */
  certain: boolean;
}

const UNRESOLVED: Resolution = { files: [], certain: false };
const MAX_LINKS = 16;

function normalised(path: string): string {
  return path.includes('./') || path.includes('//') ? posix.normalize(path) : path;
}

function tailOf(name: string): string {
  return normalised(name).replace(/^(\.\.\/)+/, '');
}

export class Resolver {
  constructor(private readonly tree: Tree) {}

  private codeAt(path: string): ProjectFile | undefined {
    const { files } = this.tree;
    const file = files[firstWhere(files, (each) => each.path >= path)];
    return file?.path === path && isCode(file.kind) ? file : undefined;
  }

  private readonly linksByKey = once(() => groupBy(this.tree.links.keys(), includeKey));

  private readonly linksByTarget = once(() =>
    groupBy(this.tree.links.keys(), (link) => this.tree.links.get(link)),
  );

  /** The file names under which a file can be included. */
  keysOf({ path }: ProjectFile): string[] {
    const links = this.tree.links.size ? this.linksByTarget().get(path) : undefined;
    return links ? [...new Set([path, ...links].map(includeKey))] : [includeKey(path)];
  }

  /** The file at a path, through any symbolic links. */
  fileAt(path: string): ProjectFile | undefined {
    const { links } = this.tree;
    for (let hops = 0; ; hops++) {
      const file = this.codeAt(path);
      if (file || !links.size || hops === MAX_LINKS) return file;
      let link = path;
      while (link && !links.has(link)) link = folderOf(link);
      if (!link) return undefined;
      path = posix.join(links.get(link) ?? '', `.${path.slice(link.length)}`);
    }
  }

  /** What an include means in whichever file it stands, if that does not depend on the file. */
  resolveForAll(spelling: Spelling): Resolution | undefined {
    return spelling[0] === '<' && !this.tree.includeFolders().bySource.size
      ? this.resolveAnywhere(spelling)
      : undefined;
  }

  resolve(from: ProjectFile, spelling: Spelling): Resolution {
    return this.resolveForAll(spelling) ?? this.resolveFrom(from, spelling);
  }

  private resolveFrom(from: ProjectFile, spelling: Spelling): Resolution {
    const name = spelling.slice(1);
    const form = spelling[0] === '"' ? 'quoted' : 'angled';
    const beside = form === 'quoted' ? this.besideIn(from.folder)(spelling) : undefined;
    if (beside) return beside;
    const orders = this.tree.includeFolders().bySource.get(from.path);
    const found = orders?.map((order) => this.firstIn(order[form])(spelling));
    if (!found?.some(Boolean)) {
      const elsewhere = this.resolveAnywhere(spelling);
      return form === 'quoted' ? this.withOtherCaseBeside(from, name, elsewhere) : elsewhere;
    }
    // A source that is built several times may get another file each time, or one from outside.
    const files = [...new Set(found.flatMap((file) => file ?? []))];
    return { files, certain: files.length === 1 && found.every(Boolean) };
  }

  /** Windows and macOS take a file beside the includer in any letter case. Linux goes on to one that is spelled so. */
  private withOtherCaseBeside(from: ProjectFile, name: string, elsewhere: Resolution): Resolution {
    const wanted = normalised(within(from.folder, name)).toLowerCase();
    const beside = this.bySuffix(includeKey(name))
      .get(wanted)
      ?.find((file) => file !== from && file.path.toLowerCase() === wanted);
    if (!beside) return elsewhere;
    const tail = tailOf(name);
    const exact = elsewhere.files.filter((file) => file !== beside && file.path.endsWith(tail));
    return { files: [beside, ...exact], certain: !exact.length };
  }

  /** The files of a folder mostly include the same neighbours. */
  private readonly besideIn = memoize((folder: string) =>
    memoize((spelling: Spelling): Resolution | undefined => {
      const file = this.fileIn(folder, spelling.slice(1));
      return file && { files: [file], certain: true };
    }),
  );

  /** The sources of a build share a few lists of folders. */
  private readonly firstIn = memoize((folders: string[]) =>
    memoize((spelling: Spelling): ProjectFile | undefined => {
      for (const folder of folders) {
        const file = this.fileIn(folder, spelling.slice(1));
        if (file) return file;
      }
      return undefined;
    }),
  );

  private fileIn(folder: string, name: string): ProjectFile | undefined {
    return this.fileAt(normalised(within(folder, name)));
  }

  /** From narrow to wide: the build's include folders, the roots, then any file whose path ends so. */
  private readonly resolveAnywhere = memoize((spelling: Spelling): Resolution => {
    const name = spelling.slice(1);
    const inBuild = new Set(
      this.tree.includeFolders().all.flatMap((folder) => this.fileIn(folder, name) ?? []),
    );
    if (inBuild.size) return { files: [...inBuild], certain: inBuild.size === 1 };

    const tail = tailOf(name);
    const files = this.bySuffix(includeKey(tail)).get(tail.toLowerCase());
    const fromAbove = this.fromAboveRoot(tail, files !== undefined);
    if (fromAbove) return { files: [fromAbove], certain: true };
    if (!files) return this.throughFolderLink(name);
    const exact = files.filter(({ path }) => path.endsWith(tail));
    const candidates = exact.length ? exact : files;
    const atRoot = candidates.filter(({ path, settings }) => path === within(settings.rootOf(path), tail));
    // Beside the project's `wifi.h`, `<WiFi.h>` is likelier a library's header than a slip.
    const mayBeOutside =
      spelling.startsWith('<') && (mayBeSystemHeader(name) || (!exact.length && !tail.includes('/')));
    // The project's top is no likelier an include folder than any other, but a configured root is.
    const [first] = atRoot;
    if (first && atRoot.length === 1 && first.path !== tail && !mayBeOutside)
      return { files: atRoot, certain: true };
    return { files: candidates, certain: candidates.length === 1 && !mayBeOutside };
  });

  /** An installed library is checked in its own folder, but included from the one above: `<lib/x.h>`. */
  private fromAboveRoot(name: string, hasOtherMatch: boolean): ProjectFile | undefined {
    const top = name.slice(0, Math.max(name.indexOf('/'), 0));
    const rest = name.slice(top.length + 1);
    const file = top && !this.codeAt(name) ? this.codeAt(rest) : undefined;
    // A copy may have any name. Then only a path with a folder in it is too long to match by chance.
    const isNamedSo = this.wordsOfRoot().includes(top.toLowerCase());
    return isNamedSo || (!hasOtherMatch && rest.includes('/')) ? file : undefined;
  }

  private readonly wordsOfRoot = once(() =>
    basename(this.tree.root)
      .toLowerCase()
      .split(/[^a-z]+/),
  );

  private readonly bySuffix = memoize((key: string) => {
    const suffixes = new Map<string, ProjectFile[]>();
    const { links, codeNamed } = this.tree;
    const named = [
      ...codeNamed(key).map((file) => ({ path: file.path, file })),
      ...(this.linksByKey().get(key) ?? []).map((path) => ({
        path,
        file: this.codeAt(links.get(path) ?? path),
      })),
    ];
    for (const { path, file } of named) {
      const lower = `/${path.toLowerCase()}`;
      for (let slash = 0; file && slash >= 0; slash = lower.indexOf('/', slash + 1)) {
        const suffix = lower.slice(slash + 1);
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

  private readonly linksByName = once(() => groupBy(this.tree.links.keys(), fileName));
}
