/** Turns verdicts into findings: offsets become lines and columns. */
import { append, compareText } from '../collections.js';
import { describeFix, editsFor, type Verdict } from '../fix/verdict.js';
import type { Located } from '../header/questions.js';
import { seenFrom } from '../paths.js';
import type { ProjectFile } from '../tree/file.js';
import type { Place } from '../project/place.js';
import type { Project } from '../project/project.js';
import { positionFinder } from '../source/lines.js';
import { readable, spanOf } from '../source/text.js';
import type { Finding, TextEdit } from '../types.js';

type At = Place['at'];

/** Most places know their position. For the others, each file is read once. */
function locateAll(
  project: Project,
  places: { file: ProjectFile; at?: At }[],
): (file: ProjectFile, at: At) => Located {
  const unknown = new Map<ProjectFile, NonNullable<At>[]>();
  for (const { file, at } of places)
    if (typeof at === 'string' || (at && !at.line)) append(unknown, file, at);
  const located = new Map([...unknown].map(([file, ats]) => [file, locateIn(project, file, ats)]));
  return (file, at) => {
    const found = at && located.get(file)?.get(at);
    if (found || typeof at !== 'object') return found || { line: 1, column: 1, endColumn: 1 };
    const { line = 1, column = 1, start, end } = at;
    return { line, column, endColumn: column + end - start };
  };
}

function locateIn(project: Project, file: ProjectFile, ats: NonNullable<At>[]): Map<At, Located> {
  const places = ats.map((at) => (typeof at === 'string' ? at : spanOf(at)));
  return new Map(project.store.ask(file, 'positions', places).map((located, index) => [ats[index], located]));
}

/** Names from a file are still one character per byte when they reach a message. */
function legible(message: string): string {
  return message.replace(/[\x80-\xff]+/g, readable);
}

function relatedTo({ problem, hold }: Verdict): Place[] {
  return [...(problem.related ?? []), ...(hold?.places ?? [])];
}

/** Sorted by path, line and rule. */
export function toFindings(project: Project, verdicts: Verdict[], base: string): Map<Finding, Verdict> {
  const locate = locateAll(
    project,
    verdicts.flatMap((verdict) => [{ file: verdict.file, at: verdict.problem.at }, ...relatedTo(verdict)]),
  );
  const pairs = verdicts.map((verdict): [Finding, Verdict] => {
    const { rule, severity, file, problem, safety, hold } = verdict;
    const { line, column, endColumn } = locate(file, problem.at);
    const related = relatedTo(verdict).map((place) => ({
      path: seenFrom(base, place.file.path),
      line: locate(place.file, place.at).line,
      message: place.message,
    }));
    const finding = {
      rule,
      severity,
      path: seenFrom(base, file.path),
      line,
      column,
      endColumn,
      message: legible(problem.message),
      help: problem.help ?? null,
      related,
      fix: safety,
      fixDescription: safety && describeFix(verdict),
      held: hold ? legible(hold.reason) : null,
      group: problem.group === undefined ? null : legible(problem.group),
    };
    return [finding, verdict];
  });
  return new Map(
    pairs.sort(([a], [b]) => compareText(a.path, b.path) || a.line - b.line || compareText(a.rule, b.rule)),
  );
}

export function textEditsOf(project: Project, verdict: Verdict, base: string): TextEdit[] {
  return [...editsFor(project, verdict)].flatMap(([file, edits]) => {
    const positionOf = positionFinder(project.store.source(file).text);
    return edits.map(({ start, end, text }) => {
      const [from, to] = [positionOf(start), positionOf(end)];
      return {
        path: seenFrom(base, file.path),
        ...from,
        endLine: to.line,
        endColumn: to.column,
        text: readable(text),
      };
    });
  });
}
