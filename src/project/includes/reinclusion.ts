/** Finds an inclusion that was meant to read a protected header again. */
import { firstWhere, groupBy } from '../../collections.js';
import { directiveAt } from '../../header/blocks.js';
import { includeLines, valueOf } from '../../header/includes.js';
import type { Mention } from '../../header/mentions.js';
import type { ProjectFile } from '../../tree/file.js';
import type { SpecialInclusion } from './graph.js';
import { findMeetings } from './meetings.js';
import type { Place } from '../place.js';
import type { ProjectIndex } from '../project-index.js';

export interface Reinclusion {
  /** The macro that has another value the second time. */
  macro: string;
  places: Place[];
}

export function findReinclusion(index: ProjectIndex, file: ProjectFile): Reinclusion | undefined {
  // In a cycle the header may be what brings its user in, and only ask whether that has been read.
  const inclusions = index.graph
    .variedInclusionsOf(file)
    .filter(({ certain, from }) => certain && (from === file || !index.areInOneCycle(from, file)));
  if (!inclusions.length) return undefined;
  const macrosOf = ({ setting }: SpecialInclusion): string[] => [
    ...(setting.changed ?? []),
    ...(setting.bracketed ?? []).map(([name]) => name),
  ];
  const { guard, pragmas } = index.outline(file);
  // Undefining the guard is how a user, or the header itself, asks for a second reading and gets it.
  const reopens = (each: ProjectFile): boolean =>
    index.outline(each).undefines?.includes(guard?.name ?? '') ?? false;
  if (!pragmas && (reopens(file) || inclusions.some(({ from }) => reopens(from)))) return undefined;
  const used = parametersOf(index, file, new Set(inclusions.flatMap(macrosOf)));
  return withinOneFile(index, inclusions, used) ?? acrossFiles(index, inclusions, used);
}

/** Such a header expands none of its macros. They take the values that hold where they are used. */
function onlyDefines(index: ProjectIndex, file: ProjectFile): boolean {
  return !index.outline(file).includes.length && !index.store.contentsOf([file])[0]?.hasCode;
}

/**
 * A test that leads straight to an `#error`, as against a direct inclusion, changes nothing in the header.
 * Neither does clearing a macro, with or without a test.
 */
function isIdle(index: ProjectIndex, file: ProjectFile, { role, offset, word }: Mention): boolean {
  if (role === 'macro') return onlyDefines(index, file);
  if (role !== 'test') return role === 'undefine';
  return index.store.ask(file, 'onlyRefusesOrClears', offset, word);
}

/** The macros that the header uses only where a second inclusion cannot see them. */
export function parametersOf(index: ProjectIndex, file: ProjectFile, macros: Set<string>): Set<string> {
  const { guard, pragmas } = index.outline(file);
  const isProtected = (offset: number): boolean =>
    !guard || pragmas !== undefined || (guard.open.end < offset && offset < (guard.close?.start ?? 0));
  const mentions = groupBy(index.mentionsIn(file, macros), ({ word }) => word);
  const isParameter = ([, list]: [string, Mention[]]): boolean => {
    if (!list.every(({ offset, role }) => isProtected(offset) && role !== 'define')) return false;
    // A header that refuses or clears the macro, and then defines it, has its own.
    const first = list.find((mention) => !isIdle(index, file, mention));
    return first !== undefined && first.role !== 'define-value';
  };
  return new Set([...mentions].filter(isParameter).map(([macro]) => macro));
}

/** The file has the macro as it had it at the earlier include: undefined again, or defined in the same words. */
function isAsBefore(index: ProjectIndex, { from, setting }: SpecialInclusion, macro: string): boolean {
  const structure = index.structureOf(from);
  const earlier = includeLines(structure)
    .filter(({ spelling }) => spelling === setting.spelling)
    .map((line) => directiveAt(structure, line.index).start)
    .findLast((start) => start < setting.at.start);
  const changes = index
    .mentionsIn(from, [macro])
    .filter(({ role, offset }) => /define/.test(role) && offset < setting.at.start);
  const before = changes.findLast(({ offset }) => offset < (earlier ?? 0));
  const now = changes.at(-1);
  if (!now || now.role === 'undefine')
    return (before?.role ?? 'undefine') === 'undefine' && changes[0]?.role !== 'undefine';
  const wordsOf = ({ offset }: Mention): string => {
    const { directives, text } = structure;
    const line = firstWhere(directives, ({ end }) => end > offset);
    return valueOf(text, directiveAt(structure, line));
  };
  return before?.role === now.role && wordsOf(before) === wordsOf(now);
}

function withinOneFile(
  index: ProjectIndex,
  inclusions: SpecialInclusion[],
  used: Set<string>,
): Reinclusion | undefined {
  for (const inclusion of inclusions) {
    const { from, setting } = inclusion;
    const macro = setting.changed?.find((name) => used.has(name) && !isAsBefore(index, inclusion, name));
    if (macro)
      return { macro, places: [{ file: from, at: setting.at, message: 'this inclusion is skipped' }] };
  }
  return undefined;
}

/** Two files pass different values, and some file includes them both. */
function acrossFiles(
  index: ProjectIndex,
  inclusions: SpecialInclusion[],
  used: Set<string>,
): Reinclusion | undefined {
  for (const macro of used) {
    const valueIn = ({ setting }: SpecialInclusion): string | undefined =>
      setting.bracketed?.find(([name]) => name === macro)?.[1];
    const users = new Map(inclusions.filter(valueIn).map((inclusion) => [inclusion.from, inclusion]));
    if (new Set([...users.values()].map(valueIn)).size < 2) continue;
    for (const { first, second, source } of findMeetings(index, [...users.keys()]).values()) {
      const [one, other] = [users.get(first), users.get(second)];
      if (!one || !other || valueIn(one) === valueIn(other)) continue;
      const places = [
        { file: first, at: one.setting.at, message: `included with one ${macro}` },
        {
          file: second,
          at: other.setting.at,
          message: `included with another, and skipped in ${source.path}`,
        },
      ];
      return { macro, places };
    }
  }
  return undefined;
}
