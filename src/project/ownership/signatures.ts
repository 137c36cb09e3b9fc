/** Who signs a project's code: the holders in its licence files, and in the comments that open its files. */
import { groupBy, memoize, once, sampleOf } from '../../collections.js';
import { commentsOpening, NOTICE_REACH } from '../../header/banner.js';
import { licencesIn, statesTerms, type Licence } from '../../header/licences.js';
import { readable } from '../../source/text.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Store } from '../../tree/store.js';
import { gnuVersionOf, holdersIn, licensorsIn, namesRelease, wholeNamedIn } from './holders.js';

export const SAMPLE = 24;
/** Further down, a project's licence file goes on to those of its bundled code. */
const OWN_LICENCE_REACH = 1500;

/** A holder is a list of words, and two holders are the same when they share one. */
export class Signatures {
  constructor(private readonly store: Store) {}

  private readonly licenceIn = memoize((folder: string) => this.store.tree.licences.get(folder)?.() ?? '');

  private readonly noticesIn = memoize((folder: string) => licensorsIn(this.licenceIn(folder)));

  gnuVersionIn(folder: string): string | undefined {
    return gnuVersionOf(this.licenceIn(folder));
  }

  hasOtherGnuLicence(folder: string): boolean {
    return ![undefined, this.gnuVersionIn('')].includes(this.gnuVersionIn(folder));
  }

  readonly projectLicences = once(() => licencesIn(this.licenceIn('').slice(0, OWN_LICENCE_REACH)));

  /** The paths that the project's licence file names, as it does for code under other terms. */
  readonly pathsInLicence = once(
    () => new Set(this.licenceIn('').match(/(?<![\w:/.-])[\w-][\w.-]*(?:\/[\w.-]*[\w-])+/g)),
  );

  private topOf(file: ProjectFile): string {
    return this.store.isReadable(file) ? readable(this.store.source(file).text.slice(0, NOTICE_REACH)) : '';
  }

  readonly holderOf = memoize((file: ProjectFile): string[] =>
    this.store.outline(file).isUnsigned ? [] : [...new Set(holdersIn(this.topOf(file)).flat())],
  );

  private readonly wholeOf = memoize((file: ProjectFile): string | undefined =>
    this.store.outline(file).isUnsigned ? undefined : wholeNamedIn(this.topOf(file)),
  );

  /** Only those in the opening comments. A notice further down is about a part that was pasted in. */
  authorsOf(file: ProjectFile): string[] {
    return this.store.outline(file).isUnsigned ? [] : holdersIn(commentsOpening(this.topOf(file))).flat();
  }

  readonly licencesOf = memoize((file: ProjectFile): Licence[] =>
    file.kind === 'header'
      ? (this.store.outline(file).licences ?? [])
      : licencesIn(commentsOpening(this.topOf(file))),
  );

  isUnderProjectLicence(file: ProjectFile): boolean {
    return this.licencesOf(file).some((licence) => this.projectLicences().includes(licence));
  }

  /** A standard licence that the project's licence file does not grant, or terms of the holder's own. */
  readonly hasOtherTerms = memoize((file: ProjectFile): boolean => {
    if (!this.projectLicences().length) return false;
    if (this.licencesOf(file).length) return !this.isUnderProjectLicence(file);
    return !this.store.outline(file).isUnsigned && statesTerms(commentsOpening(this.topOf(file)));
  });

  /** Whether most of some files do. */
  haveOtherTerms(files: ProjectFile[]): boolean {
    const sample = sampleOf(files, SAMPLE);
    return sample.filter(this.hasOtherTerms).length * 2 > sample.length;
  }

  /** It grants what the project's licence file does, and names no other holder. */
  repeatsProjectLicence(folder: string): boolean {
    const kinds = licencesIn(this.licenceIn(folder).slice(0, OWN_LICENCE_REACH));
    return (
      kinds.some((licence) => this.projectLicences().includes(licence)) &&
      this.licensorOf(folder).every((word) => this.licensorOf('').includes(word))
    );
  }

  /** The runs of three words in its opening comments, which are alike whatever the years and the line breaks. */
  phrasesOf(file: ProjectFile): Set<string> {
    const comments = commentsOpening(this.topOf(file)).replace(
      /^[ \t]*#[ \t]*(if|ifndef|define|pragma)\b.*/gm,
      '',
    );
    const words = comments.toLowerCase().match(/[a-z]{2,}/g) ?? [];
    return new Set(words.slice(2).map((word, at) => `${words[at]} ${words[at + 1]} ${word}`));
  }

  isReleaseOfLibrary(file: ProjectFile): boolean {
    return namesRelease(this.topOf(file));
  }

  /** Whether one file in three names only people whom none before it does. */
  areByCrowd(files: ProjectFile[]): boolean {
    const known = new Set<string>();
    const newcomers = files.map(this.holderOf).filter((holder) => {
      const isNew = holder.length > 0 && !holder.some((word) => known.has(word));
      for (const word of holder) known.add(word);
      return isNew;
    });
    return newcomers.length * 3 > files.length;
  }

  /** A project's licence may go on to list those of its bundled code, so only its first notice counts. */
  licensorOf(folder: string): string[] {
    const notices = this.noticesIn(folder);
    return folder ? notices.flat() : (notices[0] ?? []);
  }

  private legibleSampleOf(files: ProjectFile[]): ProjectFile[] {
    const legible = files.filter((file) => this.store.isReadable(file));
    return sampleOf(legible, SAMPLE);
  }

  private sampleOf(files: ProjectFile[]): string[][] {
    return this.legibleSampleOf(files).map(this.holderOf);
  }

  /** What most of some files say that they are part of. A team of that name is the project's own. */
  commonWholeOf(files: ProjectFile[]): string[] {
    const sample = this.legibleSampleOf(files);
    return [...groupBy(sample, this.wholeOf)].flatMap(([word, { length }]) =>
      word && length * 2 > sample.length ? word : [],
    );
  }

  /** The holder that most of some files name, where most do. */
  commonHolderOf(files: ProjectFile[]): string[] {
    const sample = this.sampleOf(files);
    return [...groupBy(sample.flat(), (word) => word)].flatMap(([word, { length }]) =>
      length * 2 >= sample.length ? word : [],
    );
  }

  /** A kit may have many holders, and none of them on most of its files. Nobody, where most files name nobody. */
  variousHoldersOf(files: ProjectFile[]): string[] {
    const sample = this.sampleOf(files);
    return sample.filter(({ length }) => length).length * 2 > sample.length ? sample.flat() : [];
  }

  /** Whether half of some files name someone who signs the others too, as a project's contributors do. */
  shareHolders(files: ProjectFile[], others: ProjectFile[]): boolean {
    const known = new Set(this.sampleOf(others).flat());
    const sample = this.sampleOf(files);
    return sample.filter((holder) => holder.some((word) => known.has(word))).length * 2 >= sample.length;
  }
}
