/** A supplier's kit, such as a chip's drivers. It may outnumber the project, and so pass for what is usual there. */
import { groupBy, hasAtLeast, memoize, once, sampleOf } from '../../collections.js';
import { isWithin } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import { programsFolderOf } from '../includes/confinement.js';
import type { ProjectIndex } from '../project-index.js';
import { isApartFromSources, isMainFolder } from './islands.js';
import type { Sample } from './sample.js';
import { SAMPLE, type Signatures } from './signatures.js';

/** Less than this of the headers cannot pass for the project. */
const MIN_SHARE = 1 / 4;
const MIN_HEADERS = 3;
/** Less may be the tools of a library that has another licence than they. */
const MIN_PROGRAM = { sources: 8, headers: 5 };
/** So many files may be patched, or be the work of someone who contributes to both. */
const FEW = 1 / 10;

function byFolder(files: ProjectFile[]): ProjectFile[][] {
  return [...groupBy(files, ({ folder }) => folder).values()];
}

export class Kits {
  constructor(
    private readonly index: ProjectIndex,
    private readonly signatures: Signatures,
    private readonly sample: Sample,
  ) {}

  /** The project's own program, which the kits serve. Nothing, where there is none or no kit can be large. */
  private readonly program = once((): ProjectFile[] => {
    const { signatures, sample } = this;
    if (!signatures.projectLicences().length) return [];
    const headers = sample.headers();
    if (headers.filter(signatures.hasOtherTerms).length < MIN_SHARE * headers.length) return [];
    const own = byFolder([...headers, ...sample.manySources()])
      .flatMap((files) => (signatures.haveOtherTerms(files) ? [] : files))
      .filter((file) => !signatures.hasOtherTerms(file) && programsFolderOf(file) === undefined);
    const isProgram =
      hasAtLeast(MIN_PROGRAM.sources, own, ({ kind }) => kind === 'source') &&
      hasAtLeast(MIN_PROGRAM.headers, own, ({ kind }) => kind === 'header');
    return isProgram ? own : [];
  });

  /** The words in the names of the project's holder, and of those who write more than a few files under its licence. */
  private readonly authors = once((): Set<string> => {
    const { signatures } = this;
    const granted = this.program().filter((file) => signatures.isUnderProjectLicence(file));
    const words = granted.flatMap((file) => [...new Set(signatures.authorsOf(file))]);
    const regulars = [...groupBy(words, (word) => word)].flatMap(([word, { length }]) =>
      length > FEW * granted.length ? word : [],
    );
    return new Set([...signatures.licensorOf(''), ...regulars]);
  });

  /** An IDE fills a project's own folders with files that its maker signs. */
  private mayBeKit(folder: string): boolean {
    return (
      this.program().length > 0 &&
      !isApartFromSources(folder) &&
      !isMainFolder(folder) &&
      !hasAtLeast(MIN_HEADERS, this.program(), ({ path }) => isWithin(folder, path))
    );
  }

  /** Each of its parts is under terms that the project does not grant, by others, and knows nothing of the program. */
  readonly isKit = memoize((folder: string): boolean => {
    const { index, signatures, sample } = this;
    if (!this.mayBeKit(folder)) return false;
    const headers = index.headersIn(folder);
    if (headers.length < MIN_HEADERS || !byFolder(headers).every((part) => signatures.haveOtherTerms(part)))
      return false;
    const code = sampleOf(index.codeIn(folder), 2 * SAMPLE);
    const areFew = (test: (file: ProjectFile) => boolean): boolean =>
      code.filter(test).length <= FEW * code.length;
    const isOwn = (target: ProjectFile): boolean =>
      !isWithin(folder, target.path) && !signatures.hasOtherTerms(target);
    return (
      signatures.variousHoldersOf(code).length > 0 &&
      areFew((file) => signatures.holderOf(file).some((word) => this.authors().has(word))) &&
      areFew((file) => sample.usesProject(file, isOwn))
    );
  });
}
