/** Tells headers that share a guard on purpose from those that share it by accident. */
import { groupBy } from '../../collections.js';
import { areExclusive } from '../../header/blocks.js';
import { likenessToFile } from '../../header/guard-names.js';
import { includeLines } from '../../header/includes.js';
import { below, fileName, folderOf, isWithin } from '../../paths.js';
import { isTemplate } from '../../source/kinds.js';
import type { ProjectFile } from '../../tree/file.js';
import { mayBeChosenByMacro } from '../includes/computed.js';
import type { Inclusion } from '../includes/graph.js';
import type { Meeting } from '../includes/meetings.js';
import type { ProjectIndex } from '../project-index.js';
import { MODEL_NAME } from '../purpose/models.js';
import { isNamedAsSettings } from '../purpose/settings-name.js';
import { MOCK_FOLDER } from './mocks.js';
import type { Overlap } from './overlaps.js';
import { templateFor } from './templates.js';

/** Versions for two platforms differ a lot; unrelated namesakes have next to nothing in common. */
const SAME_THINGS = { share: 1 / 4, count: 5 };
/** So many namesakes are no slip: each board, port or program has its own. */
const HABIT = 5;
const SAMPLE_FOLDER = /^(.*\/)?(example|sample|demo|tutorial)s?\/.+\//i;
const MODEL_FOLDER = /(^|\/)templates?\//i;
/** With this share of their definitions in common, two headers mostly define the same things. */
export const COPY_SHARE = 1 / 2;
const VARIANTS = { share: 3 / 4, count: 3 };
const MAX_CHOOSERS = 8;

/** Headers with one guard, and what is known of them. */
export interface Sharers {
  index: ProjectIndex;
  headers: ProjectFile[];
  overlaps: Map<ProjectFile, Overlap[]>;
  meetings: Map<ProjectFile, Meeting>;
}

/** Of one file name. */
interface Namesakes extends Sharers {
  /** Those that no file is seen to reach together with a namesake. */
  apart: ProjectFile[];
}

/** Headers that stand in for each other, and why. The reason completes "the headers ...". */
type Kinships = Generator<[ProjectFile[], string]>;

const SAME_AND_APART = 'define the same things, and no source file reaches both';

function nameOf({ path }: ProjectFile): string {
  return fileName(path).toLowerCase();
}

function* copiesAndMocks({ index, headers }: Namesakes): Kinships {
  for (const copies of groupBy(headers, (file) => index.store.contentsOf([file])[0]?.digest).values())
    yield [copies, 'are identical'];
  if (headers.some(({ path }) => MOCK_FOLDER.test(path))) yield [headers, 'include a mock'];
}

function* versionsKeptApart({ apart, overlaps }: Namesakes): Kinships {
  for (const file of apart) {
    for (const { other, share, count } of overlaps.get(file) ?? []) {
      const isAlike = share >= SAME_THINGS.share || count >= SAME_THINGS.count;
      if (isAlike && nameOf(other) === nameOf(file)) yield [[file, other], SAME_AND_APART];
    }
  }
}

function* onePerProgram({ index, apart }: Namesakes): Kinships {
  if (apart.length >= HABIT) yield [apart, 'have one file name, and no source file reaches two'];
  const compared = apart.slice(0, HABIT);
  for (const [at, file] of compared.entries()) {
    const twins = compared.slice(at + 1).filter((other) => areInTwinFolders(index, file, other));
    yield [[file, ...twins], 'lie in folders with the same layout, and no source file reaches both'];
  }
  const samples = apart.filter(({ path }) => SAMPLE_FOLDER.test(path));
  if (new Set(samples.map(({ path }) => SAMPLE_FOLDER.exec(path)?.[0])).size === samples.length)
    yield [samples, 'belong to separate example programs'];
}

/** The build's include path chooses one of them, as with <asm/io.h>. */
function* chosenByPath({ index, apart }: Namesakes): Kinships {
  for (const [spelling, chosen] of groupBy(apart, (file) => ambiguousSpellingOf(index, file)))
    if (spelling) yield [chosen, `are both included as ${spelling}`];
}

/** A build that cannot run the generator brings its own ready-made version, under the template's guard. */
function* readyMade({ index, apart }: Namesakes): Kinships {
  const template = apart[0] && templateFor(index.store.tree, fileName(apart[0].path));
  if (template && index.outline(template).guard?.name === index.outline(apart[0] ?? template).guard?.name)
    yield [apart, `are ready-made versions of ${template.path}`];
}

const AMONG_NAMESAKES = [readyMade, copiesAndMocks, versionsKeptApart, onePerProgram, chosenByPath];

function* namesakes(sharers: Sharers): Kinships {
  const meetsNamesake = (file: ProjectFile): boolean => {
    const meeting = sharers.meetings.get(file);
    return meeting !== undefined && nameOf(meeting.first) === nameOf(meeting.second);
  };
  for (const headers of groupBy(sharers.headers, nameOf).values()) {
    if (headers.length < 2) continue;
    const apart = headers.filter((file) => !meetsNamesake(file));
    for (const find of AMONG_NAMESAKES) yield* find({ ...sharers, headers, apart });
  }
}

function* modelsAndCopies({ index, headers }: Sharers): Kinships {
  const isRendered = (file: ProjectFile): boolean =>
    MODEL_FOLDER.test(file.path) && index.readersOf(file).some(({ handling }) => handling === 'read');
  for (const kin of groupBy(headers, (file) => nameOf(file).replace(MODEL_NAME, '')).values()) {
    const model = kin.find((file) => MODEL_NAME.test(nameOf(file)));
    if (model ? kin.some((file) => nameOf(file) !== nameOf(model)) : kin.some(isRendered))
      yield [kin, 'are a model to copy, and its copy'];
  }
}

function* chosenByPreprocessor({ index, headers, meetings, overlaps }: Sharers): Kinships {
  for (const pair of chosenByConditional(index, headers)) {
    if (new Set(pair.map(nameOf)).size === 1 || !pair.every((file) => meetings.has(file)))
      yield [pair, 'are included in different branches of one conditional'];
  }
  const apart = headers.filter((file) => !meetings.has(file));
  for (const chosen of chosenByMacro(index, apart, overlaps))
    yield [chosen, 'are chosen by a computed include'];
}

/** One branch of a header forwards to the other version, and another holds its own under the guard. */
function* forwardersAndTargets({ index, headers }: Sharers): Kinships {
  for (const file of headers) {
    const guard = index.outline(file).guard;
    if (guard?.reentry !== 'nested') continue;
    const structure = index.structureOf(file);
    const open = structure.directives.findIndex(({ start }) => start === guard.open.start);
    for (const { index: line, spelling } of includeLines(structure)) {
      const targets = index
        .targetsOf(file, spelling)
        .filter((each) => index.outline(each).guard?.name === guard.name);
      if (areExclusive(structure, Math.min(line, open), Math.max(line, open)))
        yield [[file, ...targets], 'are chosen in different branches of one conditional'];
    }
  }
}

/** No unit could read both under any guards, so the conditions are not meant to hold together. */
function* versionsUnderConditions({ overlaps, meetings }: Sharers): Kinships {
  for (const [file, meeting] of meetings) {
    const twin = overlaps.get(file)?.find(({ other }) => other === meeting.first || other === meeting.second);
    // A header of C++ often defines one class and no more.
    const isTwin = twin && (twin.share === 1 || (twin.share >= COPY_SHARE && twin.count >= VARIANTS.count));
    if (isTwin && meeting.isOptional())
      yield [[file, twin.other], 'define the same things, and are included under separate conditions'];
  }
}

function* versionsOfAnyName({ index, headers, overlaps, meetings }: Sharers): Kinships {
  for (const file of headers.filter((each) => !meetings.has(each))) {
    for (const overlap of overlaps.get(file) ?? []) {
      const isCopy = overlap.share >= COPY_SHARE && isCopyable(index, file);
      if (isCopy || (!meetings.has(overlap.other) && areVariants(index, file, overlap)))
        yield [[file, overlap.other], SAME_AND_APART];
    }
  }
}

/** A copy of somebody else's header keeps its guard so that a unit which comes to both reads only one. So does an amalgam. */
function* copiesOfUneditable({ index, headers, overlaps }: Sharers): Kinships {
  for (const file of headers.filter((each) => !index.ownership.isOwnWork(each))) {
    const isBundled = index.ownership.isVendored(file);
    for (const { other, share, count } of overlaps.get(file) ?? [])
      if (
        share >= VARIANTS.share &&
        count >= SAME_THINGS.count &&
        fileName(other.path) !== fileName(file.path)
      )
        yield [
          [file, other],
          isBundled ? 'are a bundled header and its copy' : 'are a generated header and its source',
        ];
  }
}

const AMONG_ALL = [
  namesakes,
  versionsUnderConditions,
  modelsAndCopies,
  chosenByPreprocessor,
  forwardersAndTargets,
  versionsOfAnyName,
  copiesOfUneditable,
];

export function* kinshipsAmong(sharers: Sharers): Kinships {
  for (const find of AMONG_ALL) yield* find(sharers);
}

/** Sibling folders that share many of their headers' names are variants of one program, or one for each platform. */
function areInTwinFolders(index: ProjectIndex, one: ProjectFile, other: ProjectFile): boolean {
  const folders = [one.folder, other.folder];
  if (folders.includes('') || new Set(folders.map(folderOf)).size > 1) return false;
  const [these = [], those = []] = folders.map((folder) =>
    index.headersIn(folder).map(({ path }) => below(folder, path)),
  );
  const common = these.length + those.length - new Set([...these, ...those]).size;
  return common >= HABIT && common * 3 >= Math.min(these.length, those.length);
}

/** Headers that one macro is set to in turn, and settings or versions that a build can only name through a macro. */
function chosenByMacro(
  index: ProjectIndex,
  headers: ProjectFile[],
  overlaps: Sharers['overlaps'],
): ProjectFile[][] {
  const macroNaming = (file: ProjectFile): string[] =>
    index.graph
      .namingsOf(file)
      .flatMap(
        ({ from, spelling }) =>
          index.outline(from).naming?.find((each) => each.spelling === spelling)?.macro ?? [],
      );
  const named = groupBy(headers, (file) => macroNaming(file)[0]);
  named.delete(undefined);
  const settings = headers.filter(
    (file) =>
      !index.store.contentsOf([file])[0]?.hasCode &&
      index.definitionsOf(file).length &&
      mayBeChosenByMacro(index, file),
  );
  const liesBelowChooser = ({ path }: ProjectFile): boolean =>
    index.store.filesWith('computed').some(({ folder }) => isWithin(folder, path));
  // A guard that is named after one of them was pasted.
  const isNeutral = headers.every(
    (file) => !likenessToFile(index.outline(file).guard?.name ?? '', file.path),
  );
  const versions = headers.filter(
    (file) =>
      isNeutral && overlaps.has(file) && !index.graph.inclusionsOf(file).length && liesBelowChooser(file),
  );
  return [...named.values(), settings, versions];
}

/** A copy of somebody else's header, or the output of a template, may have any file name. */
function isCopyable(index: ProjectIndex, file: ProjectFile): boolean {
  return index.ownership.isVendored(file) || isTemplate(file.path);
}

/**
 * With so much in common, no unit could read both under any guards. A paste that is still to be edited has as much,
 * so each has to be in use, or to be named as a version of the other, like `api.v2.h` or `api.in.h`.
 */
function areVariants(index: ProjectIndex, file: ProjectFile, { other, share, count }: Overlap): boolean {
  const pair = [file, other];
  if (share >= COPY_SHARE && count >= SAME_THINGS.count && areSettingsOfTwoBuilds(pair)) return true;
  if (share < VARIANTS.share || count < VARIANTS.count) return false;
  const [one = [], two = []] = pair.map(({ path }) => fileName(path).split('.'));
  if (one[0] === two[0] && one.length + two.length > 4) return true;
  const digests = new Set(index.store.contentsOf(pair).map(({ digest }) => digest));
  return digests.size > 1 && pair.every((each) => index.graph.inclusionsOf(each).length > 0);
}

/** A build copies its own into place under the name that the code includes, so these need not be in use. */
function areSettingsOfTwoBuilds(pair: ProjectFile[]): boolean {
  const folders = new Set(pair.map(({ folder }) => folder));
  return folders.size > 1 && pair.every(({ path }) => isNamedAsSettings(path));
}

/** Common code in a folder of the same name may leave that folder out, as `kvm/chip.c` does for `irq.h`. */
function ambiguousSpellingOf(index: ProjectIndex, file: ProjectFile): string | undefined {
  const tail = file.path.split('/').slice(-2).join('/');
  const spellsTail = ({ from, spelling }: Inclusion): boolean =>
    spelling.includes('/')
      ? spelling.endsWith(tail)
      : `${fileName(from.folder)}/${spelling.slice(1)}` === tail;
  return index.graph.inclusionsOf(file).some((inclusion) => !inclusion.certain && spellsTail(inclusion))
    ? tail
    : undefined;
}

/** Pairs of headers between which some file chooses with `#if` and `#else`. */
function chosenByConditional(index: ProjectIndex, headers: ProjectFile[]): ProjectFile[][] {
  const inclusions = headers.flatMap((file) =>
    index.graph
      .inclusionsOf(file)
      .filter(({ certain }) => certain)
      .map((inclusion) => ({ file, ...inclusion })),
  );
  const choosers = [...groupBy(inclusions, ({ from }) => from)].filter(
    ([from, { length }]) => length > 1 && index.outline(from).chooses,
  );
  return choosers.slice(0, MAX_CHOOSERS).flatMap(([from, own]) => {
    const structure = index.structureOf(from);
    const bySpelling = new Map(own.map(({ spelling, file }) => [spelling, file]));
    const lines = includeLines(structure).flatMap((line) => {
      const file = bySpelling.get(line.spelling);
      return file ? [{ at: line.index, file }] : [];
    });
    return lines.flatMap(({ at, file }, position) => {
      const next = lines[position + 1];
      return next && areExclusive(structure, at, next.at) ? [[file, next.file]] : [];
    });
  });
}
