/** Tells headers that share a guard on purpose from those that share it by accident. */
import { groupBy } from '../../collections.js';
import { below, fileName, folderOf } from '../../paths.js';
import { isTemplate } from '../../source/kinds.js';
import type { ProjectFile } from '../../tree/file.js';
import { SAMPLE_NAMES } from '../includes/confinement.js';
import type { Inclusion } from '../includes/graph.js';
import type { ProjectIndex } from '../project-index.js';
import { MODEL_NAME } from '../purpose/models.js';
import { isNamedAsSettings } from '../purpose/settings-name.js';
import {
  chosenByPreprocessor,
  forwardersAndTargets,
  readInTurn,
  versionsUnderConditions,
} from './choices.js';
import { MOCK_FOLDER } from './mocks.js';
import type { Overlap } from './overlaps.js';
import { COPY_SHARE, nameOf, VARIANTS, type Kinships, type Sharers } from './sharers.js';
import { templateFor } from './templates.js';

/** Versions for two platforms differ a lot; unrelated namesakes have next to nothing in common. */
const SAME_THINGS = { share: 1 / 4, count: 5 };
/** So many namesakes are no slip: each board, port or program has its own. */
const HABIT = 5;
const SAMPLE_FOLDER = new RegExp(`^(.*/)?(${SAMPLE_NAMES})/.+/`, 'i');
const MODEL_FOLDER = /(^|\/)templates?\//i;

/** Of one file name. */
interface Namesakes extends Sharers {
  /** Those that no file is seen to reach together with a namesake. */
  apart: ProjectFile[];
}

const SAME_AND_APART = 'define the same things, and no source file reaches both';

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

/** Two parts of a project may each carry a version. The guard is all that lets one unit use both parts. */
function* versionsInUse({ index, headers, overlaps }: Namesakes): Kinships {
  const isUsed = (file: ProjectFile): boolean =>
    index.graph.inclusionsOf(file).some(({ certain }) => certain);
  for (const file of headers.filter(isUsed)) {
    for (const { other, share, count } of overlaps.get(file) ?? []) {
      const isAlike = share >= VARIANTS.share && count >= SAME_THINGS.count;
      if (isAlike && nameOf(other) === nameOf(file) && isUsed(other))
        yield [[file, other], 'are versions of one header, and could not both be read'];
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

const AMONG_NAMESAKES = [
  readyMade,
  copiesAndMocks,
  versionsKeptApart,
  onePerProgram,
  chosenByPath,
  versionsInUse,
];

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

/** A mock that includes its original wants it read, so there the guard was pasted. */
function* mocksOfAnyName({ index, mocks, overlaps }: Sharers): Kinships {
  for (const [file, other] of mocks) {
    const replaces = overlaps.get(file)?.some((overlap) => overlap.other === other);
    if (replaces && !index.includedBy(file).includes(other) && !index.includedBy(other).includes(file))
      yield [[file, other], 'include a mock'];
  }
}

const AMONG_ALL = [
  namesakes,
  mocksOfAnyName,
  versionsUnderConditions,
  readInTurn,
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
