/** Finds a file that includes two of some headers, directly or not. */
import type { Spelling } from '../../header/includes.js';
import type { ProjectFile } from '../../tree/file.js';
import type { Place } from '../place.js';
import type { ProjectIndex } from '../project-index.js';

/** One file on the way down to a header: it includes the next step. */
export interface Step {
  file: ProjectFile;
  header: ProjectFile;
  spelling?: Spelling;
  next?: Step;
}

export interface Meeting {
  /** A source file where there is one, else the header in which the two chains part. */
  source: ProjectFile;
  /** The header that the compiler reads first, and the one that it then skips. */
  first: ProjectFile;
  second: ProjectFile;
  /** Both chains of includes. */
  chains: Place[];
  /** Each chain has a conditional that the other has not, and the two may never hold together. */
  isOptional(): boolean;
  /** Some include on the way stands in a conditional. */
  isConditional(): boolean;
  /** The file that undefines a macro once the first is read, and before the second is. */
  undefinerOf(macro: string): ProjectFile | undefined;
}

/** How many files one search may visit. */
const MAX_VISITED = 2000;
const MAX_CHAIN = 12;
const MAX_CLIMB = 200;
/** Each look at a fork lexes a file again. */
const MAX_FORKS = 50;

/**
 * Climbs from all the headers at once, and marks each file with the header that reached it first, so the
 * work is linear however many there are. Only includes that certainly resolve count.
 */
export function findMeetings(index: ProjectIndex, headers: ProjectFile[]): Map<ProjectFile, Meeting> {
  const reached = new Map(headers.map((file): [ProjectFile, Step] => [file, { file, header: file }]));
  const meetings = new Map<ProjectFile, Meeting>();
  let forks = 0;
  for (const step of reached.values()) {
    if (meetings.size === headers.length || reached.size > headers.length + MAX_VISITED) break;
    for (const { from, spelling, certain } of index.graph.inclusionsOf(step.file)) {
      if (!certain) continue;
      const earlier = reached.get(from);
      const arrival = { file: from, header: step.header, spelling, next: step };
      if (!earlier) reached.set(from, arrival);
      else if (
        earlier.header !== step.header &&
        !(meetings.has(step.header) && meetings.has(earlier.header))
      ) {
        const meeting = forks++ < MAX_FORKS && meetingAt(index, earlier, arrival);
        if (!meeting) continue;
        for (const header of [earlier.header, step.header])
          if (!meetings.has(header)) meetings.set(header, meeting);
      }
    }
  }
  return meetings;
}

function isConditional(index: ProjectIndex, top: Step): boolean {
  return chainOf(top).some(({ file, at }) => typeof at === 'string' && !index.isAlwaysRead(file, at));
}

function areOptional(index: ProjectIndex, first: Step, second: Step): boolean {
  if (!first.spelling || !first.next || !second.spelling || !second.next) return false;
  const isBelow = (one: Step, other: Step): boolean =>
    isConditional(index, one) && isConditional(index, other);
  return (
    index.areOptional(first.file, first.spelling, second.spelling) ||
    isBelow(first.next, second) ||
    isBelow(second.next, first)
  );
}

function undefinerOf(index: ProjectIndex, macro: string, first: Step, second: Step): ProjectFile | undefined {
  const undefiners = index.undefinersOf(macro);
  const undefines = (file: ProjectFile, after: Spelling = '', before: Spelling = ''): boolean =>
    undefiners.includes(file) && index.store.ask(file, 'undefinesBetween', macro, after, before);
  if (undefines(first.file, first.spelling, second.spelling)) return first.file;
  for (let step = first.next; step?.next; step = step.next)
    if (undefines(step.file, step.spelling)) return step.file;
  for (let step = second.next; step?.next; step = step.next)
    if (undefines(step.file, '', step.spelling)) return step.file;
  return undefined;
}

/** Two includes in different branches of one conditional never happen together. */
function meetingAt(index: ProjectIndex, one: Step, other: Step): Meeting | undefined {
  const { includes } = index.outline(one.file);
  const lineOf = ({ spelling = '' }: Step): number => includes.indexOf(spelling);
  const [first, second] = lineOf(one) <= lineOf(other) ? [one, other] : [other, one];
  if (first.spelling && index.areExclusive(one.file, first.spelling, second.spelling ?? '')) return undefined;
  const above = climbToSource(index, { file: one.file, header: one.file });
  return {
    source: above.file,
    first: first.header,
    second: second.header,
    chains: [above, first, second].flatMap(chainOf),
    isConditional: () => [first, second].some((step) => isConditional(index, step)),
    isOptional: () => areOptional(index, first, second),
    undefinerOf: (macro) => undefinerOf(index, macro, first, second),
  };
}

/** The nearest source that includes a file, or else the file. */
export function sourceAbove(index: ProjectIndex, file: ProjectFile): ProjectFile {
  return climbToSource(index, { file, header: file }).file;
}

export function climbToSource(index: ProjectIndex, start: Step): Step {
  const reached = new Map([[start.file, start]]);
  for (const step of reached.values()) {
    if (step.file.kind === 'source') return step;
    for (const { from, spelling, certain } of index.graph.inclusionsOf(step.file)) {
      if (certain && !reached.has(from) && reached.size < MAX_CLIMB) {
        reached.set(from, { file: from, header: start.file, spelling, next: step });
      }
    }
  }
  return start;
}

export function chainOf(top: Step): Place[] {
  const places: Place[] = [];
  for (let step = top; step.next && places.length < MAX_CHAIN; step = step.next) {
    places.push({ file: step.file, at: step.spelling, message: `includes ${step.next.file.path}` });
  }
  return places;
}
