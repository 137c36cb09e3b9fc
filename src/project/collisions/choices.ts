/** Headers with one guard whose includers show, by their directives, that they know of it. */
import { groupBy } from '../../collections.js';
import { areExclusive } from '../../header/blocks.js';
import { likenessToFile } from '../../header/guard-names.js';
import { includeLines } from '../../header/includes.js';
import { isWithin } from '../../paths.js';
import type { ProjectFile } from '../../tree/file.js';
import { mayBeChosenByMacro } from '../includes/computed.js';
import type { ProjectIndex } from '../project-index.js';
import { COPY_SHARE, nameOf, VARIANTS, type Kinships, type Sharers } from './sharers.js';

const MAX_CHOOSERS = 8;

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

export function* chosenByPreprocessor({ index, headers, meetings, overlaps }: Sharers): Kinships {
  const mayMeet = (file: ProjectFile): boolean => meetings.get(file)?.isOptional() === false;
  for (const pair of chosenByConditional(index, headers)) {
    if (new Set(pair.map(nameOf)).size === 1 || !pair.every(mayMeet))
      yield [pair, 'are included in different branches of one conditional'];
  }
  const apart = headers.filter((file) => !meetings.has(file));
  for (const chosen of chosenByMacro(index, apart, overlaps))
    yield [chosen, 'are chosen by a computed include'];
}

/** One branch of a header forwards to the other version, and another holds its own under the guard. */
export function* forwardersAndTargets({ index, headers }: Sharers): Kinships {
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
export function* versionsUnderConditions({ overlaps, meetings }: Sharers): Kinships {
  for (const [file, meeting] of meetings) {
    const twin = overlaps.get(file)?.find(({ other }) => other === meeting.first || other === meeting.second);
    // A header of C++ often defines one class and no more.
    const isTwin = twin && (twin.share === 1 || (twin.share >= COPY_SHARE && twin.count >= VARIANTS.count));
    if (isTwin && meeting.isOptional())
      yield [[file, twin.other], 'define the same things, and are included under separate conditions'];
  }
}

/** Whoever undefines the guard between them knows that they share it, and gets both. */
export function* readInTurn({ index, meetings }: Sharers): Kinships {
  for (const meeting of new Set(meetings.values())) {
    const undefiner = meeting.undefinerOf(index.outline(meeting.first).guard?.name ?? '');
    if (undefiner)
      yield [
        [meeting.first, meeting.second],
        `are both read, since ${undefiner.path} undefines the guard between them`,
      ];
  }
}
