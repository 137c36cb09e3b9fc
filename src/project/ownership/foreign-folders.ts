/** Folders of other people's code, known by their names, their licence files or who signs them. */
import { groupBy, memoize, sampleOf } from '../../collections.js';
import {
  endsAsCustomaryFolder,
  isCustomaryFolder,
  mayHoldImports,
  mayHoldLibraries,
} from '../../config/customary-folders.js';
import { below, fileName, folderOf, isWithin } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import { programsFolderOf } from '../includes/confinement.js';
import type { ProjectIndex } from '../project-index.js';
import { bearsOurName, isIsland, isUsedOutside, servesProgram, standsAlone } from './islands.js';
import { Sample } from './sample.js';
import { SAMPLE, type Signatures } from './signatures.js';

/** As an unpacked archive is named, below the top: `libs/zlib-1.3`. */
const RELEASE = /\/[A-Za-z][\w+-]*[_-]v?\d+\.\d[^/]*$/;
export const CUSTOMARY = 'lies in a folder of a name that is customary for bundled code';
const TELLING_WORD = 5;
const SEVERAL_LIBRARIES = 2;
/** In headers: the library's, and those of the project around it. */
const MIN_LIBRARY = { headers: 3, around: 10 };

export class ForeignFolders {
  /** Of the files outside such folders. */
  readonly sample: Sample;

  constructor(
    private readonly index: ProjectIndex,
    private readonly signatures: Signatures,
  ) {
    this.sample = new Sample(index, this.isUnmarked);
  }

  /** Completes "it ...". */
  whyForeign(folder: string): string | undefined {
    if (isCustomaryFolder(fileName(folder))) return CUSTOMARY;
    if (this.index.store.tree.licences.has(folder) && this.hasOtherLicence(folder))
      return 'lies in a folder whose licence has another holder';
    if (this.holdsLibraries(folderOf(folder)) && this.namesOthers(folder))
      return 'has another holder or licence, and lies beside bundled libraries';
    if (this.isAmongImports(folder))
      return 'includes nothing of the project, and lies among bundled libraries';
    return this.whyCopiedIn(folder);
  }

  /** Such a folder is kept as it came. Its guards do not start as the project's do. */
  private whyCopiedIn(folder: string): string | undefined {
    const { index, signatures } = this;
    const { marksOf, licences } = index.store.tree;
    if (marksOf(folder).includes('imported') && isUsedOutside(index, folder))
      return 'lies in a folder that a tool fills, and whose Makefile.am it writes';
    const isCheckout = marksOf(folder).includes('repository') && licences.has(folder);
    const reason = isCheckout ? 'lies in a copy of another repository' : this.weakSignOf(folder);
    if (!reason || this.isMost(folder) || !isUsedOutside(index, folder)) return undefined;
    const headers = index.headersIn(folder);
    const isSigned = signatures.variousHoldersOf(headers).length > 0;
    const isOthers = isCheckout || (isSigned && !this.namesUs(this.holderOf(folder)));
    const others = this.oursWithout(undefined).headers.filter(({ path }) => !isWithin(folder, path));
    return isOthers && !bearsOurName(index, headers, others) ? reason : undefined;
  }

  /** It counts only where others sign the headers. */
  private weakSignOf(folder: string): string | undefined {
    if (this.index.store.tree.marksOf(folder).includes('unformatted'))
      return 'lies in a folder whose .clang-format turns the formatter off';
    return endsAsCustomaryFolder(fileName(folder)) ? CUSTOMARY : undefined;
  }

  /** No folder above it has a licence of its own, or a name for bundled code. */
  readonly isUnmarked = ({ folder, vendored }: ProjectFile): boolean =>
    !vendored && !this.isInMarkedFolder(folder);

  /** A project that lives in one folder of its repository may keep its licence there, or a copy of it. */
  private hasOwnLicence(folder: string): boolean {
    const { licences } = this.index.store.tree;
    if (!licences.has(folder)) return false;
    if (!this.isMost(folder)) return true;
    return licences.has('')
      ? !this.signatures.repeatsProjectLicence(folder)
      : servesProgram(this.index, folder);
  }

  private readonly isInMarkedFolder: (folder: string) => boolean = memoize(
    (folder) =>
      folder !== '' &&
      (this.hasOwnLicence(folder) ||
        isCustomaryFolder(fileName(folder)) ||
        this.isInMarkedFolder(folderOf(folder))),
  );

  /**
   * The holder of the project's own code, and whether there is such code under a licence. Libraries may outnumber
   * the project's own headers, so a folder of them gets no say.
   */
  private readonly oursWithout = memoize((libraries: string | undefined) => {
    const { licences } = this.index.store.tree;
    const outside = libraries === undefined ? this.index.headers : this.index.headersOutside(libraries);
    const headers = sampleOf(outside, 20 * SAMPLE).filter(this.isUnmarked);
    const { signatures } = this;
    const signers = [...signatures.licensorOf(''), ...signatures.commonHolderOf(headers)];
    const isOwned = signers.length > 0 || signatures.gnuVersionIn('') !== undefined;
    const holder = new Set([...signers, ...signatures.commonWholeOf(headers)]);
    return { holder, headers, isOwned, isKnown: isOwned || (licences.has('') && headers.length >= SAMPLE) };
  });

  private namesUs(holder: string[], libraries?: string): boolean {
    return holder.some((word) => this.oursWithout(libraries).holder.has(word));
  }

  /** The folder's holder tells, or where it names none, its GNU licence. */
  private isOthers(folder: string, holder: string[], libraries?: string): boolean {
    return holder.length ? !this.namesUs(holder, libraries) : this.signatures.hasOtherGnuLicence(folder);
  }

  /** A folder such as `lib` or `lib/main`, in which several others are submodules or hold another holder's licence. */
  private readonly holdsLibraries = memoize((folder: string): boolean => {
    if (![folder, folderOf(folder)].map(fileName).some(mayHoldLibraries)) return false;
    const { licences, submodules } = this.index.store.tree;
    const isOthers = (each: string): boolean => this.isOthers(each, this.holderOf(each), folder);
    const isBelow = (each: string): boolean => each !== folder && isWithin(folder, each);
    const libraries = [
      ...submodules().filter((each) => folderOf(each) === folder),
      ...[...licences.keys()].filter(isBelow).filter(isOthers),
    ];
    return new Set(libraries.map((each) => below(folder, each).split('/', 1)[0])).size >= SEVERAL_LIBRARIES;
  });

  /** A folder such as `contrib`, of whose subfolders with headers most have another holder or licence. */
  private readonly holdsMostlyImports = memoize((folder: string): boolean => {
    if (!mayHoldImports(fileName(folder)) || !this.holdsLibraries(folder)) return false;
    const parts = [...this.headersBySubfolder(folder).keys()].map((name) => `${folder}/${name}`);
    return parts.filter((part) => this.namesOthers(part)).length * 2 > parts.length;
  });

  private isAmongImports(folder: string): boolean {
    return (
      this.holdsMostlyImports(folderOf(folder)) && !this.isMost(folder) && standsAlone(this.index, folder)
    );
  }

  private headersBySubfolder(folder: string): Map<string | undefined, ProjectFile[]> {
    const deeper = this.index.headersIn(folder).filter((file) => file.folder !== folder);
    return groupBy(deeper, ({ path }) => below(folder, path).split('/', 1)[0]);
  }

  private holderOf(folder: string): string[] {
    const { signatures, index } = this;
    return [...signatures.licensorOf(folder), ...signatures.commonHolderOf(index.headersIn(folder))];
  }

  /** Beside other people's libraries, a licence of its own or a copyright line is enough. */
  private namesOthers(folder: string): boolean {
    const theirs = this.holderOf(folder);
    const isSigned = theirs.length > 0 || this.index.store.tree.licences.has(folder);
    // A module of the project may keep a large library in a subfolder.
    const atTop = this.signatures.commonHolderOf(this.index.headersDirectlyIn(folder));
    return isSigned && !this.namesUs([...theirs, ...atTop], folderOf(folder));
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

  /** A library may be larger than the program that uses it, if each has a licence file and a holder of its own. */
  private outgrewHost(folder: string): boolean {
    const { index, signatures } = this;
    const theirs = signatures.licensorOf(folder);
    if (!theirs.length || !index.store.tree.licences.has('')) return false;
    const host = this.oursWithout(folder).headers.filter((file) => !programsFolderOf(file));
    return (
      host.length >= MIN_LIBRARY.around &&
      signatures.commonHolderOf(host).length > 0 &&
      !this.namesUs(theirs, folder) &&
      servesProgram(index, folder) &&
      standsAlone(index, folder)
    );
  }

  /** A licence that names nobody, as Apache's, leaves that to the headers. */
  private hasOtherLicence(folder: string): boolean {
    const headers = this.index.headersIn(folder);
    if (!headers.length || this.isNamedAfterUs(folder)) return false;
    if (this.isMost(folder) && !RELEASE.test(folder)) return this.outgrewHost(folder);
    const named = this.holderOf(folder);
    const theirs = named.length ? named : this.signatures.variousHoldersOf(headers);
    const ours = this.oursWithout(undefined);
    if (!this.isOthers(folder, theirs) || !ours.isKnown) return false;
    const { signatures } = this;
    if (signatures.licensorOf(folder).length) return true;
    if (signatures.licensorOf('').length && signatures.haveOtherTerms(headers)) return true;
    // A project of many authors may give its libraries a licence of their own. They then sign the rest of it too.
    return !signatures.shareHolders(headers, this.sample.files());
  }

  /**
   * A library that was copied in without its licence: nothing in it knows the project, and nobody signs both.
   * Either alone is common in a project's own code, and both say nothing where the project has neither one holder nor a GNU licence.
   */
  isStranger(folder: string): boolean {
    const { index, signatures } = this;
    const headers = index.headersIn(folder);
    if (headers.length < MIN_LIBRARY.headers || index.headers.length - headers.length < MIN_LIBRARY.around)
      return false;
    // An unpacked release may outnumber the project, and must not pass for it.
    const release = RELEASE.test(folder) ? folder : undefined;
    const ours = this.oursWithout(release);
    if (!ours.isOwned || (!release && this.isMost(folder))) return false;
    if (this.isNamedAfterUs(folder) || !isIsland(index, folder)) return false;
    const isOthers = (part: ProjectFile[]): boolean => {
      const theirs = signatures.variousHoldersOf(part);
      return theirs.length > 0 && !this.namesUs(theirs, release);
    };
    if (![headers, ...this.headersBySubfolder(folder).values()].every(isOthers)) return false;
    const others = ours.headers.filter(({ path }) => !isWithin(folder, path));
    const sources = this.sample.sources().filter(({ path }) => !isWithin(folder, path));
    const isByOurAuthors = [others, sources].some((files) => signatures.shareHolders(headers, files));
    return !isByOurAuthors && !bearsOurName(index, headers, others);
  }
}
