/** Whose code a file is, where the configuration does not say. */
import { groupBy, memoize, once, sampleOf } from '../../collections.js';
import { isCustomaryFolder, mayHoldLibraries } from '../../config/customary-folders.js';
import { fileName, folderOf, isWithin } from '../../paths.js';
import { readable } from '../../source/text.js';
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';
import { holdersIn } from './holders.js';

/** Other people's code that the project carries along. */
export interface Bundle {
  /** For a file that an attribute marks, its own folder. */
  folder: string;
  /** Completes "it ...". */
  reason: string;
}

/** As an unpacked archive is named, below the top: `libs/zlib-1.3`. */
const RELEASE = /\/[A-Za-z][\w+-]*[_-]v?\d+\.\d[^/]*$/;
const CUSTOMARY = 'lies in a folder of a name that is customary for bundled code';
const SAMPLE = 24;
const BANNER = 4096;
const TELLING_WORD = 5;
const SEVERAL_LIBRARIES = 2;

export class Ownership {
  constructor(private readonly index: ProjectIndex) {}

  /** By the configuration, or by what it looks like. */
  isVendored(file: ProjectFile): boolean {
    return file.vendored || this.bundleOf(file) !== undefined;
  }

  /** Completes "the header ...". */
  whyGenerated(file: ProjectFile): string | undefined {
    const marked = file.attributes?.().generated;
    if (marked === undefined) return this.index.outline(file).generated;
    return marked ? 'is marked linguist-generated' : undefined;
  }

  bundleOf(file: ProjectFile): Bundle | undefined {
    if (file.vendorFolder) return { folder: file.vendorFolder, reason: CUSTOMARY };
    if (file.vendored || file.takenBack) return undefined;
    const folder = folderOf(file.path);
    const marked = file.attributes?.().vendored;
    if (marked === undefined) return this.bundleAround(folder);
    const isAsked = this.index.store.tree.asked.some(
      (asked) => isWithin(asked, folder) && this.isAllMarked(asked),
    );
    return marked && !isAsked ? { folder, reason: 'is marked linguist-vendored' } : undefined;
  }

  private readonly isAllMarked = memoize((folder: string) =>
    this.index.headersIn(folder).every((file) => file.attributes?.().vendored),
  );

  /** The outermost one, but none at or above a folder that the user asked for. */
  private readonly bundleAround: (folder: string) => Bundle | undefined = memoize((folder) => {
    if (!folder || this.index.store.tree.asked.includes(folder)) return undefined;
    const outer = this.bundleAround(folderOf(folder));
    const reason = outer ? undefined : this.whyBundled(folder);
    return reason === undefined ? outer : { folder, reason };
  });

  private whyBundled(folder: string): string | undefined {
    const isCustomary = isCustomaryFolder(fileName(folder));
    const isLicensed = this.index.store.tree.licences.has(folder);
    const isAmongLibraries = this.holdsLibraries(folderOf(folder));
    if (!(isCustomary || isLicensed || isAmongLibraries) || this.buildsOnRest(folder)) return undefined;
    if (isCustomary) return CUSTOMARY;
    if (isLicensed && this.hasOtherLicence(folder))
      return 'lies in a folder whose licence has another holder';
    return isAmongLibraries && this.namesOthers(folder)
      ? 'has another holder or licence, and lies beside bundled libraries'
      : undefined;
  }

  /** A folder such as `lib`, in which several others are submodules or have another holder's licence. */
  private readonly holdsLibraries = memoize((folder: string): boolean => {
    if (!mayHoldLibraries(fileName(folder))) return false;
    const { licences, submodules } = this.index.store.tree;
    const isInside = (each: string): boolean => folderOf(each) === folder;
    const isOthers = (each: string): boolean => {
      const theirs = this.licensorsOf(each);
      return theirs.length > 0 && !this.namesUs(theirs, folder);
    };
    const libraries = [
      ...submodules().filter(isInside),
      ...[...licences.keys()].filter(isInside).filter(isOthers),
    ];
    return new Set(libraries).size >= SEVERAL_LIBRARIES;
  });

  /** Libraries may outnumber the project's own headers, so they get no say in who its holder is. */
  private readonly holderOutside = memoize((folder: string): string[] =>
    this.commonHolderOf(this.index.headers.filter((file) => !file.vendored && !isWithin(folder, file.path))),
  );

  private namesUs(holder: string[], libraries: string): boolean {
    const ours = [...this.licensor(), ...this.holderOutside(libraries)];
    return holder.some((word) => ours.includes(word));
  }

  /** Beside other people's libraries, a licence of its own or a copyright line is enough. */
  private namesOthers(folder: string): boolean {
    const theirs = [...this.licensorsOf(folder), ...this.commonHolderOf(this.index.headersIn(folder))];
    const isMarked = theirs.length > 0 || this.index.store.tree.licences.has(folder);
    return isMarked && !this.namesUs(theirs, folderOf(folder));
  }

  private licensorsOf(folder: string): string[] {
    return holdersIn(this.index.store.tree.licences.get(folder)?.() ?? '').flat();
  }

  /** A bundled library knows nothing of the project. Adapters for one, in a folder of such a name, include ours. */
  private buildsOnRest(folder: string): boolean {
    const { index } = this;
    const includesOurs = (file: ProjectFile): boolean =>
      index.outline(file).includes.some((spelling) => {
        const { files, certain } = index.resolver.resolve(file, spelling);
        const path = files[0]?.path ?? '';
        return (
          certain &&
          spelling.includes('/') &&
          !isWithin(folder, path) &&
          !files[0]?.vendored &&
          !folderOf(path).split('/').some(isCustomaryFolder)
        );
      });
    const sample = sampleOf(index.headersIn(folder), SAMPLE);
    return sample.filter(includesOurs).length * 2 > sample.length;
  }

  /** For each of a sample of the headers, the words of its holders. */
  private holdersOf(headers: ProjectFile[]): string[][] {
    const { store } = this.index;
    return sampleOf(
      headers.filter((file) => store.isReadable(file)),
      SAMPLE,
    ).map((file) => [...new Set(holdersIn(readable(store.source(file).text.slice(0, BANNER))).flat())]);
  }

  /** The holder that most of some headers name, where most do. */
  commonHolderOf(headers: ProjectFile[]): string[] {
    const sample = this.holdersOf(headers);
    return [...groupBy(sample.flat(), (word) => word)].flatMap(([word, { length }]) =>
      length * 2 >= sample.length ? word : [],
    );
  }

  /** A kit may have many holders, and none of them on most of its headers. */
  private variousHoldersOf(headers: ProjectFile[]): string[] {
    const sample = this.holdersOf(headers);
    return sample.filter(({ length }) => length).length * 2 > sample.length ? sample.flat() : [];
  }

  /** A project's licence may go on to list those of its bundled code, so only its first notice counts. */
  licensor(): string[] {
    return holdersIn(this.index.store.tree.licences.get('')?.() ?? '')[0] ?? [];
  }

  /** The holder of the project's own code, and whether there is such code under a licence. */
  private readonly ours = once(() => {
    const { licences } = this.index.store.tree;
    const isUnderOther = ({ path }: ProjectFile): boolean => {
      for (let at = folderOf(path); at; at = folderOf(at))
        if (licences.has(at) || isCustomaryFolder(fileName(at))) return true;
      return false;
    };
    const headers = sampleOf(this.index.headers, 20 * SAMPLE).filter(
      (file) => !file.vendored && !isUnderOther(file),
    );
    const holder = new Set([...this.licensor(), ...this.commonHolderOf(headers)]);
    return { holder, isKnown: holder.size > 0 || (licences.has('') && headers.length >= SAMPLE) };
  });

  /** A licence that names nobody, as Apache's, leaves that to the headers. */
  private hasOtherLicence(folder: string): boolean {
    const { index } = this;
    const headers = index.headersIn(folder);
    // Where one package is most of the tree, it is the project. Two headers are too few to tell.
    const isMost = headers.length * 2 >= index.headers.length && headers.length > 2;
    if (!headers.length || (isMost && !RELEASE.test(folder))) return false;
    const named = [...this.licensorsOf(folder), ...this.commonHolderOf(headers)];
    const theirs = named.length ? named : this.variousHoldersOf(headers);
    const { holder, isKnown } = this.ours();
    // A package that is named after the project's holder is theirs, whichever of them signed its licence.
    const name = fileName(folder).toLowerCase();
    if (this.licensor().some((word) => word.length >= TELLING_WORD && name.startsWith(word))) return false;
    return theirs.length > 0 && isKnown && !theirs.some((word) => holder.has(word));
  }
}
