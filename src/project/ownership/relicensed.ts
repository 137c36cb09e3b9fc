/** Code that others wrote under a licence that is not the project's. It was copied in, whatever folder it lies in. */
import { best, groupBy, memoize, once, sampleOf } from '../../collections.js';
import type { Licence } from '../../header/licences.js';
import { below } from '../../paths.js';
import { prefixesOf } from '../../policy/shapes.js';
import type { ProjectFile } from '../../tree/file.js';
import type { ProjectIndex } from '../project-index.js';
import { isNamedAsSettings } from '../purpose/settings-name.js';
import { includesRest } from './islands.js';
import type { Sample } from './sample.js';
import { SAMPLE, type Signatures } from './signatures.js';

/** A licence on so many of the sources is the project's too. */
const USUAL_SHARE = 1 / 4;
const MANY_HEADERS = 10;
const MIN_FOLDER = 3;

export class Relicensed {
  constructor(
    private readonly index: ProjectIndex,
    private readonly signatures: Signatures,
    private readonly sample: Sample,
  ) {}

  private shareOfSources(test: (licences: Licence[]) => boolean): number {
    const sources = this.sample.sources();
    return sources.map(this.signatures.licencesOf).filter(test).length / sources.length;
  }

  private readonly isOurs = memoize(
    (licence: Licence): boolean =>
      this.signatures.projectLicences().includes(licence) ||
      this.shareOfSources((licences) => licences.includes(licence)) >= USUAL_SHARE,
  );

  private readonly shareUnderOurs = once(() => this.shareOfSources((licences) => licences.some(this.isOurs)));

  /** Where the project's files name their licence, one that names none may be anybody's. */
  private isUnderOurs(file: ProjectFile): boolean {
    const licences = this.signatures.licencesOf(file);
    return licences.length ? licences.some(this.isOurs) : this.shareUnderOurs() < 1 / 2;
  }

  private isUnderOther(file: ProjectFile): boolean {
    const licences = this.signatures.licencesOf(file);
    return licences.length > 0 && !licences.some(this.isOurs);
  }

  private usesProject(file: ProjectFile): boolean {
    return this.sample.usesProject(file, (target) => this.isUnderOurs(target));
  }

  /** Headers that build on the project under a licence of their own. */
  private readonly builders = once(() =>
    this.sample.headers().filter((file) => this.isUnderOther(file) && this.usesProject(file)),
  );

  /** The words in the names of those who write under the project's licence, or build on its code. */
  private readonly contributors = once((): Set<string> => {
    const usual = this.sample.files().filter((file) => this.isUnderOurs(file));
    return new Set([
      ...this.signatures.licensorOf(''),
      ...this.signatures.commonWholeOf(usual),
      ...[...usual, ...this.builders()].flatMap((file) => this.signatures.authorsOf(file)),
    ]);
  });

  private isGivenAway(file: ProjectFile): boolean {
    return this.signatures.licencesOf(file).includes('publicDomain');
  }

  /** Its files name their holder, and none of its authors is seen to give a header away. */
  private readonly keepsCopyright = once(
    (): boolean =>
      this.sample.sources().filter((file) => this.signatures.holderOf(file).length).length * 2 >
        this.sample.sources().length && !this.builders().some((file) => this.isGivenAway(file)),
  );

  /** Nothing stands out in a project without a usual licence, or where most files bring authors of their own. */
  private readonly canTell = once(
    (): boolean =>
      this.sample.hasEnoughSources() &&
      (this.signatures.projectLicences().length > 0 || this.shareUnderOurs() > 0) &&
      !this.signatures.areByCrowd(this.sample.sources()) &&
      this.hasOwnHeaders(),
  );

  /** A library of headers may be licensed otherwise than its tests and tools are. */
  private hasOwnHeaders(): boolean {
    const { length } = this.sample.headers().filter((file) => !this.isUnderOther(file));
    return length >= MANY_HEADERS || length * 2 > this.sample.headers().length;
  }

  /** The headers that have no licence of the project's. Finding them decodes no outline, which a hook would feel. */
  private readonly suspects = once((): Set<ProjectFile> => {
    const byLicence = [...this.index.store.filesByEntry('licence', '')] as [Licence, ProjectFile[]][];
    const others = new Set(byLicence.flatMap(([licence, files]) => (this.isOurs(licence) ? [] : files)));
    if (!others.size || !this.canTell()) return new Set();
    for (const [licence, files] of byLicence)
      if (this.isOurs(licence)) for (const file of files) others.delete(file);
    return others;
  });

  private prefixOf(file: ProjectFile): string | undefined {
    return prefixesOf(this.index.outline(file).guard?.name ?? '', file.path)[0];
  }

  private readonly ourPrefix = once((): string | undefined => {
    const headers = sampleOf(this.sample.headers(), 4 * SAMPLE).filter((file) => this.prefixOf(file));
    const [word, users = []] =
      best(
        groupBy(headers, (file) => this.prefixOf(file)),
        ([, { length }]) => length,
      ) ?? [];
    // The commonest may be that of a large library.
    const { length } = users.filter((file) => !this.isUnderOther(file));
    return length >= MANY_HEADERS && length * 2 > headers.length ? word : undefined;
  });

  /** Its guard starts as most of the project's do, so it was written for the project or has been adopted. */
  private hasOurPrefix(file: ProjectFile): boolean {
    return this.ourPrefix() !== undefined && this.prefixOf(file) === this.ourPrefix();
  }

  private isOthers(file: ProjectFile): boolean {
    if (!this.suspects().has(file) || this.hasOurPrefix(file)) return false;
    const holder = this.signatures.holderOf(file);
    if (holder.length) return !holder.some((word) => this.contributors().has(word));
    return this.signatures.isReleaseOfLibrary(file) || (this.isGivenAway(file) && this.keepsCopyright());
  }

  readonly isCopiedHeader = (file: ProjectFile): boolean =>
    file.kind === 'header' && this.isOthers(file) && !this.usesProject(file);

  /** Most of its headers are others', and none of its files shows that it is the project's. */
  isCopiedFolder(folder: string): boolean {
    if (!this.suspects().size) return false;
    const all = this.index.headersIn(folder);
    const headers = sampleOf(all, SAMPLE);
    if (all.length < MIN_FOLDER || headers.filter((file) => this.isOthers(file)).length * 2 <= headers.length)
      return false;
    // A folder on the way down to a library may hold the project's sources.
    const subfolder = /^[^/]+\//.exec(below(folder, all[0]?.path ?? ''))?.[0];
    if (subfolder && all.at(-1)?.path.startsWith(`${folder}/${subfolder}`)) return false;
    // It may also hold a program that nobody signed, beside a library that outnumbers it.
    const isUnsignedPart = (part: ProjectFile[]): boolean =>
      part.length >= MANY_HEADERS &&
      part.every((file) => this.index.outline(file).isUnsigned && !this.isUnderOther(file));
    if ([...groupBy(all, (file) => file.folder).values()].some(isUnsignedPart)) return false;
    const isOwn = (file: ProjectFile): boolean =>
      this.signatures.licencesOf(file).length
        ? this.isUnderOurs(file)
        : this.signatures.holderOf(file).some((word) => this.contributors().has(word)) ||
          includesRest(this.index, folder, file).some((spelling) => !isNamedAsSettings(spelling));
    return !sampleOf(this.index.codeIn(folder), 2 * SAMPLE).some(isOwn);
  }
}
