/** Whose code a file is, where the configuration does not say. */
import { memoize, sampleOf } from '../../collections.js';
import { folderOf, isWithin } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';
import { CUSTOMARY, ForeignFolders } from './foreign-folders.js';
import { buildsOnRest } from './islands.js';
import { Kits } from './kits.js';
import { Relicensed } from './relicensed.js';
import { SAMPLE, Signatures } from './signatures.js';
import { strayFinder } from './strays.js';

/** Other people's code that the project carries along. */
export interface Bundle {
  /** For a file that is known by itself, its own folder; or the file itself, if others there are the project's. */
  folder: string;
  /** Completes "it ...". */
  reason: string;
}

const RELICENSED = 'has another licence and holder, and includes nothing of the project';
const RELICENSED_FOLDER = 'lies in a folder of headers with another licence and holder';
const CREDITED = "lies in a folder of likely copies that the project's licence file names";
const COPIED_SHARE = 3 / 4;
const KIT = "lies in a supplier's kit, under terms that the project does not grant";

type FileTest = (file: ProjectFile) => boolean;

function isMarked(file: ProjectFile): boolean {
  return file.attributes?.().vendored === true;
}

export class Ownership {
  readonly signatures: Signatures;
  /** Why a header may be a copy all the same. Completes "it ...". */
  readonly whyStray: (header: ProjectFile) => string | undefined;
  private readonly folders: ForeignFolders;
  private readonly relicensed: Relicensed;
  private readonly kits: Kits;

  constructor(private readonly index: ProjectIndex) {
    this.signatures = new Signatures(index.store);
    this.folders = new ForeignFolders(index, this.signatures);
    const { sample } = this.folders;
    this.relicensed = new Relicensed(index, this.signatures, sample);
    this.kits = new Kits(index, this.signatures, sample);
    this.whyStray = strayFinder(index, this.signatures, sample);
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
      (this.folders.whyForeign(folder) !== undefined ||
        this.whyOnOtherTerms(folder) !== undefined ||
        this.isInLibrary(folderOf(folder))),
  );

  /** The outermost one, but none at or above a folder that the user asked for. */
  private readonly bundleAround: (folder: string) => Bundle | undefined = memoize((folder) => {
    if (!folder || this.index.store.tree.asked.includes(folder)) return undefined;
    const outer = this.bundleAround(folderOf(folder));
    const reason = outer ? undefined : this.whyBundled(folder);
    return reason === undefined ? outer : { folder, reason };
  });

  /** Evidence that each part of such a folder has too. */
  private whyOnOtherTerms(folder: string): string | undefined {
    if (this.relicensed.isCopiedFolder(folder)) return RELICENSED_FOLDER;
    if (this.isCreditedCopy(folder)) return CREDITED;
    return this.kits.isKit(folder) ? KIT : undefined;
  }

  /** A licence file also names what the project took over and keeps up, which then bears its banner or uses its code. */
  private isCreditedCopy(folder: string): boolean {
    if (!this.signatures.pathsInLicence().has(folder)) return false;
    const headers = sampleOf(this.index.headersIn(folder), SAMPLE);
    return headers.filter(this.whyStray).length > COPIED_SHARE * headers.length;
  }

  private whyBundled(folder: string): string | undefined {
    const reason =
      this.folders.whyForeign(folder) ??
      (this.isInWantedLibrary(folder) ? undefined : this.whyOnOtherTerms(folder));
    if (reason !== undefined) return buildsOnRest(this.index, folder) ? undefined : reason;
    return this.folders.isStranger(folder)
      ? 'lies in a folder that has another holder and includes nothing of the project'
      : undefined;
  }
}
