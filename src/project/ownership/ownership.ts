/** Whose code a file is, where the configuration does not say. */
import { groupBy, memoize, sampleOf } from '../../collections.js';
import { isCustomaryFolder, mayHoldLibraries } from '../../config/customary-folders.js';
import { below, fileName, folderOf, isWithin } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';
import { bearsOurName, buildsOnRest, isIsland } from './islands.js';
import { Relicensed } from './relicensed.js';
import { SAMPLE, Signatures } from './signatures.js';

/** Other people's code that the project carries along. */
export interface Bundle {
  /** For a file that is known by itself, its own folder; or the file itself, if others there are the project's. */
  folder: string;
  /** Completes "it ...". */
  reason: string;
}

/** As an unpacked archive is named, below the top: `libs/zlib-1.3`. */
const RELEASE = /\/[A-Za-z][\w+-]*[_-]v?\d+\.\d[^/]*$/;
const CUSTOMARY = 'lies in a folder of a name that is customary for bundled code';
const RELICENSED = 'has another licence and holder, and includes nothing of the project';
const RELICENSED_FOLDER = 'lies in a folder of headers with another licence and holder';
const TELLING_WORD = 5;
const SEVERAL_LIBRARIES = 2;
/** In headers: the library's, and those of the project around it. */
const MIN_LIBRARY = { headers: 3, around: 10 };

type FileTest = (file: ProjectFile) => boolean;

function isMarked(file: ProjectFile): boolean {
  return file.attributes?.().vendored === true;
}

export class Ownership {
  readonly signatures: Signatures;
  private readonly relicensed: Relicensed;

  constructor(private readonly index: ProjectIndex) {
    this.signatures = new Signatures(index.store);
    this.relicensed = new Relicensed(index, this.signatures, (files) => files.filter(this.isUnmarked));
  }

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

  /** Only what the project's authors wrote shows their habits. */
  isOwnWork(file: ProjectFile): boolean {
    return !this.isVendored(file) && !this.whyGenerated(file);
  }

  bundleOf(file: ProjectFile): Bundle | undefined {
    if (file.vendorFolder) return { folder: file.vendorFolder, reason: CUSTOMARY };
    if (file.vendored || file.takenBack) return undefined;
    const marked = file.attributes?.().vendored;
    if (marked !== undefined) return this.oneByOne(file, isMarked, 'is marked linguist-vendored');
    const around = this.bundleAround(file.folder);
    if (around || this.isInWantedLibrary(file.folder)) return around;
    return this.oneByOne(file, this.relicensed.isCopiedHeader, RELICENSED);
  }

  /** For evidence that single files have. A folder stands for them only if all of its code has it. */
  private oneByOne(file: ProjectFile, hasEvidence: FileTest, reason: string): Bundle | undefined {
    if (!hasEvidence(file)) return undefined;
    const extentIn = this.extentOf(hasEvidence);
    const isAsked = (asked: string): boolean => isWithin(asked, file.folder) && extentIn(asked).isOnHeaders;
    if (this.index.store.tree.asked.some(isAsked)) return undefined;
    return { folder: extentIn(file.folder).isOnCode ? file.folder : file.path, reason };
  }

  private readonly extentOf = memoize((hasEvidence: FileTest) =>
    memoize((folder: string) => ({
      isOnHeaders: this.index.headersIn(folder).every(hasEvidence),
      isOnCode: this.index.codeIn(folder).every(hasEvidence),
    })),
  );

  /** Whoever asks for a bundled library means all of it, though each of its headers has the library's licence. */
  private isInWantedLibrary(folder: string): boolean {
    return this.index.store.tree.asked.some((asked) => isWithin(asked, folder) && this.isInLibrary(asked));
  }

  private readonly isInLibrary: (folder: string) => boolean = memoize(
    (folder) =>
      folder !== '' &&
      (this.whyForeign(folder) !== undefined ||
        this.relicensed.isCopiedFolder(folder) ||
        this.isInLibrary(folderOf(folder))),
  );

  /** The outermost one, but none at or above a folder that the user asked for. */
  private readonly bundleAround: (folder: string) => Bundle | undefined = memoize((folder) => {
    if (!folder || this.index.store.tree.asked.includes(folder)) return undefined;
    const outer = this.bundleAround(folderOf(folder));
    const reason = outer ? undefined : this.whyBundled(folder);
    return reason === undefined ? outer : { folder, reason };
  });

  private whyBundled(folder: string): string | undefined {
    const isCopy = (): boolean => !this.isInWantedLibrary(folder) && this.relicensed.isCopiedFolder(folder);
    const reason = this.whyForeign(folder) ?? (isCopy() ? RELICENSED_FOLDER : undefined);
    if (reason !== undefined) return buildsOnRest(this.index, folder) ? undefined : reason;
    return this.isStranger(folder)
      ? 'lies in a folder that has another holder and includes nothing of the project'
      : undefined;
  }

  private whyForeign(folder: string): string | undefined {
    if (isCustomaryFolder(fileName(folder))) return CUSTOMARY;
    if (this.index.store.tree.licences.has(folder) && this.hasOtherLicence(folder))
      return 'lies in a folder whose licence has another holder';
    return this.holdsLibraries(folderOf(folder)) && this.namesOthers(folder)
      ? 'has another holder or licence, and lies beside bundled libraries'
      : undefined;
  }

  /** No folder above it has a licence of its own, or a name for bundled code. */
  private readonly isUnmarked = ({ folder, vendored }: ProjectFile): boolean =>
    !vendored && !this.isInMarkedFolder(folder);

  private readonly isInMarkedFolder: (folder: string) => boolean = memoize(
    (folder) =>
      folder !== '' &&
      (this.index.store.tree.licences.has(folder) ||
        isCustomaryFolder(fileName(folder)) ||
        this.isInMarkedFolder(folderOf(folder))),
  );

  /**
   * The holder of the project's own code, and whether there is such code under a licence. Libraries may outnumber
   * the project's own headers, so a folder of them gets no say.
   */
  private readonly oursWithout = memoize((libraries: string | undefined) => {
    const { licences } = this.index.store.tree;
    const outside = this.index.headers.filter(
      ({ path }) => libraries === undefined || !isWithin(libraries, path),
    );
    const headers = sampleOf(outside, 20 * SAMPLE).filter(this.isUnmarked);
    const { signatures } = this;
    const holder = new Set([...signatures.licensorOf(''), ...signatures.commonHolderOf(headers)]);
    const isOwned = holder.size > 0 || signatures.gnuVersionIn('') !== undefined;
    return { holder, headers, isOwned, isKnown: isOwned || (licences.has('') && headers.length >= SAMPLE) };
  });

  private namesUs(holder: string[], libraries?: string): boolean {
    return holder.some((word) => this.oursWithout(libraries).holder.has(word));
  }

  /** The folder's holder tells, or where it names none, its GNU licence. */
  private isOthers(folder: string, holder: string[], libraries?: string): boolean {
    return holder.length ? !this.namesUs(holder, libraries) : this.signatures.hasOtherGnuLicence(folder);
  }

  /** A folder such as `lib`, in which several others are submodules or have another holder's licence. */
  private readonly holdsLibraries = memoize((folder: string): boolean => {
    if (!mayHoldLibraries(fileName(folder))) return false;
    const { licences, submodules } = this.index.store.tree;
    const isInside = (each: string): boolean => folderOf(each) === folder;
    const isOthers = (each: string): boolean => this.isOthers(each, this.signatures.licensorOf(each), folder);
    const libraries = [
      ...submodules().filter(isInside),
      ...[...licences.keys()].filter(isInside).filter(isOthers),
    ];
    return new Set(libraries).size >= SEVERAL_LIBRARIES;
  });

  private holderOf(folder: string): string[] {
    const { signatures, index } = this;
    return [...signatures.licensorOf(folder), ...signatures.commonHolderOf(index.headersIn(folder))];
  }

  /** Beside other people's libraries, a licence of its own or a copyright line is enough. */
  private namesOthers(folder: string): boolean {
    const theirs = this.holderOf(folder);
    const isSigned = theirs.length > 0 || this.index.store.tree.licences.has(folder);
    return isSigned && !this.namesUs(theirs, folderOf(folder));
  }

  /** Where one package is most of the tree, it is the project. Two headers are too few to tell. */
  private isMost(folder: string): boolean {
    const { length } = this.index.headersIn(folder);
    return length * 2 >= this.index.headers.length && length > 2;
  }

  /** A package that is named after the project's holder is theirs, whichever of them signed it. */
  private isNamedAfterUs(folder: string): boolean {
    const name = fileName(folder).toLowerCase();
    return this.signatures
      .licensorOf('')
      .some((word) => word.length >= TELLING_WORD && name.startsWith(word));
  }

  /** A licence that names nobody, as Apache's, leaves that to the headers. */
  private hasOtherLicence(folder: string): boolean {
    const headers = this.index.headersIn(folder);
    if (!headers.length || (this.isMost(folder) && !RELEASE.test(folder)) || this.isNamedAfterUs(folder))
      return false;
    const named = this.holderOf(folder);
    const theirs = named.length ? named : this.signatures.variousHoldersOf(headers);
    return this.isOthers(folder, theirs) && this.oursWithout(undefined).isKnown;
  }

  /**
   * A library that was copied in without its licence: nothing in it knows the project, and nobody signs both.
   * Either alone is common in a project's own code, and both say nothing where the project has neither one holder nor a GNU licence.
   */
  private isStranger(folder: string): boolean {
    const { index, signatures } = this;
    const headers = index.headersIn(folder);
    if (headers.length < MIN_LIBRARY.headers || index.headers.length - headers.length < MIN_LIBRARY.around)
      return false;
    const ours = this.oursWithout(undefined);
    if (!ours.isOwned || this.isMost(folder) || this.isNamedAfterUs(folder) || !isIsland(index, folder))
      return false;
    const subfolders = groupBy(headers, ({ path }) => /^[^/]*\//.exec(below(folder, path))?.[0]);
    subfolders.delete(undefined);
    const isOthers = (part: ProjectFile[]): boolean => {
      const theirs = signatures.variousHoldersOf(part);
      return theirs.length > 0 && !this.namesUs(theirs);
    };
    if (![headers, ...subfolders.values()].every(isOthers)) return false;
    const others = ours.headers.filter(({ path }) => !isWithin(folder, path));
    return !signatures.shareHolders(headers, others) && !bearsOurName(index, headers, others);
  }
}
