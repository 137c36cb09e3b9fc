/** What is known across files. Everything is worked out on first use, so a run on one file decodes little. */
import { firstWhere, groupBy, hasAtLeast, memoize, once } from '../collections.js';
import { areExclusive, areInSeparateBlocks, type Structure } from '../header/blocks.js';
import { includeLines, type IncludeLine, type Spelling } from '../header/includes.js';
import { type Mention } from '../header/mentions.js';
import { protectionOf, type Outline } from '../header/outline.js';
import type { Member } from '../header/scripts/flows.js';
import { isCode, isGuardable } from '../source/kinds.js';
import type { ProjectFile } from '../tree/file.js';
import type { Found } from '../tree/shelf.js';
import type { Store } from '../tree/store.js';
import type { Tree } from '../tree/tree.js';
import { withoutOwnTemplates } from './collisions/templates.js';
import { Oversights } from './habits/oversights.js';
import { cycleTest } from './includes/cycles.js';
import { fateFinder, type Fate } from './includes/flows.js';
import { IncludeGraph } from './includes/graph.js';
import { matchPatterns } from './includes/patterns.js';
import { placeholderFinder } from './includes/placeholders.js';
import { readerFinder, type Reader } from './includes/readers.js';
import { Resolver } from './includes/resolve.js';
import { testDataFinder } from './includes/test-data.js';
import { findReach, type Reach } from './includes/twice.js';
import { Ownership } from './ownership/ownership.js';
import { findSurroundings } from './purpose/surroundings.js';
import { usageOf, type Usage } from './purpose/usage.js';

/** Edits move no files, so one resolver serves every round of fixes. */
const resolvers = new WeakMap<Tree, Resolver>();

const MANY_PROTECTED = 10;
/** A program of some size may have only a few headers. */
const IN_PROGRAM = { sources: 10, protectedHeaders: 3 };

/** A folder's files are neighbours in a sorted list. */
function rangeOf(files: ProjectFile[], folder: string): [start: number, end: number] {
  const from = (path: string): number => firstWhere(files, (file) => file.path >= path);
  return folder ? [from(`${folder}/`), from(`${folder}0`)] : [0, files.length];
}

function filesIn(files: ProjectFile[], folder: string): ProjectFile[] {
  return folder ? files.slice(...rangeOf(files, folder)) : files;
}

export class ProjectIndex {
  readonly headers: ProjectFile[];
  readonly resolver: Resolver;
  readonly graph: IncludeGraph;
  readonly ownership: Ownership;
  readonly fatesOf: (member: Found<Member>) => Fate[];

  constructor(readonly store: Store) {
    this.headers = store.tree.files.filter(({ kind }) => kind === 'header');
    this.resolver = resolvers.get(store.tree) ?? new Resolver(store.tree);
    resolvers.set(store.tree, this.resolver);
    this.graph = new IncludeGraph(store, this.resolver);
    this.fatesOf = fateFinder(store);
    this.ownership = new Ownership(this);
  }

  /** The headers at and below a folder. */
  headersIn(folder: string): ProjectFile[] {
    return filesIn(this.headers, folder);
  }

  headersOutside(folder: string): ProjectFile[] {
    const [start, end] = rangeOf(this.headers, folder);
    return this.headers.slice(0, start).concat(this.headers.slice(end));
  }

  /** Without those of its subfolders. */
  headersDirectlyIn(folder: string): ProjectFile[] {
    return this.headersIn(folder).filter((file) => file.folder === folder);
  }

  /** With scripts and build files. */
  filesIn(folder: string): ProjectFile[] {
    return filesIn(this.store.tree.files, folder);
  }

  private readonly code = once(() =>
    this.filesIn('').filter(({ kind }) => isCode(kind) && kind !== 'unknown'),
  );

  /** The headers, sources and fragments at and below a folder. */
  codeIn(folder: string): ProjectFile[] {
    return filesIn(this.code(), folder);
  }

  /** Such a header shows how the project's authors protect theirs. */
  readonly isOwnAndProtected = (file: ProjectFile): boolean =>
    protectionOf(this.outline(file)) !== 'none' && this.ownership.isOwnWork(file);

  readonly oversights = new Oversights(this);

  /** Its authors plainly know guards, so a header without one may be a choice. */
  readonly knowsGuards = once((): boolean => {
    const isSource = (file: ProjectFile): boolean =>
      file.kind === 'source' && !this.ownership.isVendored(file);
    return (
      hasAtLeast(MANY_PROTECTED, this.headers, this.isOwnAndProtected) ||
      (hasAtLeast(IN_PROGRAM.protectedHeaders, this.headers, this.isOwnAndProtected) &&
        hasAtLeast(IN_PROGRAM.sources, this.store.tree.files, isSource))
    );
  });

  outline(file: ProjectFile): Outline {
    return this.store.outline(file);
  }

  /** Whether the file's guard has to work, and to be its own. */
  hasOwnGuard({ kind, path }: ProjectFile): boolean {
    return kind === 'header' || (kind === 'fragment' && isGuardable(path));
  }

  /** The headers and fragments that a macro guards, in order of their paths. */
  readonly guardedBy = memoize((macro: string): ProjectFile[] =>
    withoutOwnTemplates(
      this.store
        .lookUp('guard', macro)
        .filter(({ file, entry }) => this.hasOwnGuard(file) && !entry.fault && this.store.isFirstName(file))
        .map(({ file }) => file),
    ),
  );

  /** The files that seem to have a guard's name anywhere but in the lines of a guard. Thousands may share one. */
  readonly otherUsersOf = memoize((macro: string): ProjectFile[] =>
    this.store.countsOf(macro).flatMap(({ file, entry: count }) => {
      const { name, close } = this.outline(file).guard ?? {};
      const inGuard = name === macro ? 2 + Number(close?.comment.includes(macro) ?? false) : 0;
      return count > inGuard ? file : [];
    }),
  );

  private readonly headersBySize = once(() => {
    const distinct = this.headers.filter((file) => this.store.isFirstName(file));
    return groupBy(distinct, (file) => this.store.sizeOf(file));
  });

  /** Headers by the digest of their bytes. Only those of the one size are read for it. */
  readonly headersOfSize = memoize((size: number | undefined): Map<string, ProjectFile[]> => {
    const files = this.headersBySize().get(size) ?? [];
    const digests = new Map(this.store.contentsOf(files).map(({ digest }, index) => [files[index], digest]));
    return groupBy(files, (file) => digests.get(file) ?? '');
  });

  hasHeaderOfSize(size: number): boolean {
    return this.headersBySize().has(size);
  }

  /** The headers with the same bytes as this one, itself included. */
  identicalTo(file: ProjectFile): ProjectFile[] {
    const size = this.store.sizeOf(file);
    if (this.headersBySize().get(size)?.length === 1) return [file];
    return this.headersOfSize(size).get(this.store.contentsOf([file])[0]?.digest ?? '') ?? [file];
  }

  definitionsOf(file: ProjectFile): string[] {
    return this.store.contentsOf([file])[0]?.definitions ?? [];
  }

  /** It neither defines nor includes anything. */
  isEmpty(file: ProjectFile): boolean {
    return !this.outline(file).includes.length && !this.definitionsOf(file).length;
  }

  /** The files that an include may mean. */
  targetsOf(from: ProjectFile, spelling: Spelling): ProjectFile[] {
    return this.resolver.resolve(from, spelling).files;
  }

  /** Every file that one of a file's includes may mean, but for itself. */
  readonly includedBy = memoize((file: ProjectFile): ProjectFile[] => {
    const targets: ProjectFile[] = [];
    for (const spelling of this.outline(file).includes)
      for (const target of this.targetsOf(file, spelling)) if (target !== file) targets.push(target);
    return targets;
  });

  /** Whether each of two files includes the other, directly or not, or they are one file. */
  readonly areInOneCycle = cycleTest(this.includedBy);

  private readonly includeLinesOf = memoize((file: ProjectFile) => {
    const structure = this.structureOf(file);
    // Only the blocks are kept, so that the text can go.
    return { top: structure.top, lines: groupBy(includeLines(structure), ({ spelling }) => spelling) };
  });

  /** Whether a file has two includes only in different branches of one conditional. */
  areExclusive(file: ProjectFile, one: Spelling, other: Spelling): boolean {
    return this.outline(file).chooses === true && this.holdsForAll(file, one, other, areExclusive);
  }

  /** Whether it has them only under conditionals of their own, as in `#ifdef ARM ... #endif #ifdef X86 ... #endif`. */
  areOptional(file: ProjectFile, one: Spelling, other: Spelling): boolean {
    return this.holdsForAll(file, one, other, areInSeparateBlocks);
  }

  /** Whether it has the include with no conditional around it but its own guard. */
  isAlwaysRead(file: ProjectFile, spelling: Spelling): boolean {
    return this.store.ask(file, 'alwaysIncludes', spelling, this.outline(file).guard?.open.start ?? -1);
  }

  private holdsForAll(file: ProjectFile, one: Spelling, other: Spelling, test: typeof areExclusive): boolean {
    const { top, lines } = this.includeLinesOf(file);
    const holdsWithAll = ({ index: a }: IncludeLine): boolean =>
      (lines.get(other) ?? []).every(({ index: b }) => test({ top }, Math.min(a, b), Math.max(a, b)));
    return (lines.get(one) ?? []).every(holdsWithAll);
  }

  readonly reachOf = memoize((file: ProjectFile): Reach => findReach(this, file));

  structureOf(file: ProjectFile): Structure {
    return this.store.structureOf(file);
  }

  /** Where one file uses any of a few macros. */
  mentionsIn(file: ProjectFile, macros: Iterable<string>): Mention[] {
    const wanted = [...macros];
    return wanted.length ? this.store.ask(file, 'mentions', wanted) : [];
  }

  readonly placeholdersFor = placeholderFinder(this);

  readonly testDataFolderOf = testDataFinder(this);

  readonly surroundings = findSurroundings(this);
  readonly usageOf = memoize((file: ProjectFile): Usage => usageOf(this, file));
  readonly patternMatches = once(() => matchPatterns(this));
  readonly readersOf = memoize<ProjectFile, Reader[]>(readerFinder(this));

  /** The first header with a guard that a flag puts before every unit. */
  readonly forcedHeaderOf = memoize((macro: string): { header: ProjectFile; reader: Reader } | undefined => {
    for (const header of this.guardedBy(macro)) {
      const reader = this.readersOf(header).find(({ handling }) => handling === 'forced');
      if (reader) return { header, reader };
    }
    return undefined;
  });

  undefinersOf(macro: string): ProjectFile[] {
    return this.store.filesByEntry('undefine', macro).get(macro) ?? [];
  }
}
