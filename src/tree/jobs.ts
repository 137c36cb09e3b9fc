/** The work that is done per file, on whichever thread. A file is read once for all the jobs of an order. */
import { statSync } from 'node:fs';
import { once } from '../collections.js';
import { digestOf } from '../digest.js';
import { causeOf, codeOf, GuardlintError } from '../errors.js';
import { diskPath } from '../file-names.js';
import { blockAround, hasCodeBetween, structureOf } from '../header/blocks.js';
import { findDefinitions } from '../header/definitions.js';
import { findGuards } from '../header/guard.js';
import { MentionFinder } from '../header/mention-finder.js';
import type { Mention } from '../header/mentions.js';
import { outlineHeader, outlineSource, type Outline } from '../header/outline.js';
import { outlineDraft, outlineScript } from '../header/scripts/references.js';
import { outlineTable } from '../header/table.js';
import { LISTINGS, TOPICS, type Topic } from '../header/terms.js';
import { scanDirectives } from '../source/directives.js';
import { editBytes, type Edit } from '../source/edits.js';
import { isCode, startsAsC, type FileKind } from '../source/kinds.js';
import { checkSize } from '../source/limits.js';
import { decode, type Span } from '../source/text.js';
import { readShared, type Reading } from './read.js';
import { Flag, NO_STAMP, SheetWriter, type Sheet } from './sheet.js';
import { hashOf } from './term-table.js';

export interface Task {
  path: string;
  kind: FileKind;
  /** Bytes, as Latin-1, to use instead of those on disk. */
  content?: string;
  /** Planned changes to apply first. */
  edits?: Edit[];
}

export interface Contents {
  /** Equal for files with equal bytes. */
  digest: string;
  definitions: string[];
  /** It has more than directives. */
  hasCode?: boolean;
  /** An `#error` that every reading comes to. */
  error?: Span;
}

/** What each job gives for a file, besides its terms. */
export interface Values {
  outline: Outline;
  /** Only terms: the words in it that could be guards, tagged with their counts. */
  words: never;
  /** Where those words stand, and in what role. */
  mentions: Mention[];
  contents: Contents;
}

export type Job = keyof Values;

export interface Order {
  root: string;
  /** With none, the files are not opened, and the one sheet has only their stamps. */
  jobs: Job[];
  /** The words to search for, besides those with a guard's usual ending. */
  vocabulary: string[];
}

export function readTask(root: string, { path, content, edits }: Task): Reading {
  if (content !== undefined) checkSize(content.length);
  const reading = content === undefined ? readShared(root, path) : { bytes: Buffer.from(content, 'latin1') };
  return edits ? { ...reading, bytes: editBytes(reading.bytes, edits) } : reading;
}

/** Adds the file's terms to a list, and gives its value; `false` for a file that is not text. */
type Step = (task: Task, bytes: Buffer, terms: number[]) => unknown;

function outlineOf({ path, kind }: Task, bytes: Buffer): Outline | undefined {
  const table = kind === 'header' || kind === 'fragment' ? outlineTable(bytes, path) : undefined;
  if (table) return table;
  const text = decode(bytes)?.text;
  if (text === undefined) return undefined;
  if (kind === 'draft') return { includes: [], ...outlineDraft(text) };
  if (kind === 'other' || (kind === 'unknown' && !startsAsC(text)))
    return { includes: [], ...outlineScript(text, path) };
  return kind === 'source' ? outlineSource(text) : outlineHeader(text, path);
}

/** A term's tag is the entry's place in its list, or for plain text its hash. */
function addTerms<T extends Topic>(topic: T, seed: number, outline: Outline, terms: number[]): void {
  const listing = LISTINGS[topic];
  listing.entriesOf(outline)?.forEach((entry, place) => {
    const key = listing.keyOf(entry);
    if (key !== undefined) terms.push(hashOf(key, seed), typeof entry === 'string' ? hashOf(entry) : place);
  });
}

const outlineStep: Step = (task, bytes, terms) => {
  const outline = outlineOf(task, bytes);
  if (outline) TOPICS.forEach((topic, seed) => addTerms(topic, seed, outline, terms));
  return outline ?? false;
};

const contentsStep: Step = ({ path }, bytes): Contents => {
  const structure = structureOf(scanDirectives(decode(bytes)?.text ?? ''));
  const { main } = findGuards(structure, path);
  const { directives } = structure;
  const error = directives.find(
    ({ name }, at) => name === 'error' && blockAround(structure, at) === main?.block,
  );
  return {
    digest: digestOf(bytes),
    definitions: [...findDefinitions(structure, main?.macro.text)],
    hasCode: hasCodeBetween(structure, -1, directives.length),
    error: error && { start: error.start, end: error.end },
  };
};

function stepFor(job: Job, finder: () => MentionFinder): Step {
  if (job === 'outline') return outlineStep;
  if (job === 'contents') return contentsStep;
  if (job === 'mentions') return ({ kind, path }, bytes) => finder().mentionsIn(kind, path, bytes);
  return ({ kind }, bytes, terms) => {
    for (const [word, count] of finder().wordsIn(kind, bytes)) terms.push(hashOf(word), count);
  };
}

function recordFailure(writer: SheetWriter, { kind }: Task, error: unknown, isKnownText: boolean): void {
  const isRefusal = error instanceof GuardlintError;
  if (!isRefusal && !codeOf(error)) throw error;
  // A huge or oddly encoded file that is not known to be C-family is data.
  if (isRefusal && !isKnownText && (!isCode(kind) || kind === 'unknown'))
    return writer.endRow(NO_STAMP, 0, Flag.foreign);
  writer.endRow(
    NO_STAMP,
    0,
    Flag.failed,
    `${isRefusal ? 'not checked' : 'cannot read it'}: ${causeOf(error)}`,
  );
}

function runStep(step: Step, writer: SheetWriter, task: Task, { bytes, stats, isSettled }: Reading): void {
  const value = step(task, bytes, writer.terms);
  const flags =
    (stats && stats.nlink > 1 ? Flag.hardLinked : 0) |
    (value === false ? Flag.foreign : 0) |
    (isSettled && !task.edits ? Flag.lasting : 0);
  writer.endRow(stats ?? NO_STAMP, bytes.length, flags, value || undefined);
}

function stampsOf(root: string, paths: string[]): Sheet {
  const writer = new SheetWriter();
  for (const path of paths) {
    try {
      writer.endRow(statSync(diskPath(root, path)), 0, 0);
    } catch {
      writer.endRow(NO_STAMP, 0, 0);
    }
  }
  return writer.finish();
}

/** A batch is a JSON list of tasks, or of paths for an order without jobs. It gives a sheet per job. */
export function batchRunner({ root, jobs, vocabulary }: Order): (batch: string) => Sheet[] {
  if (!jobs.length) return (batch) => [stampsOf(root, JSON.parse(batch) as string[])];
  const finder = once(() => new MentionFinder(vocabulary));
  return (batch) => {
    const lanes = jobs.map((job) => ({ step: stepFor(job, finder), writer: new SheetWriter() }));
    for (const task of JSON.parse(batch) as Task[]) {
      let reading: Reading | undefined;
      for (const { step, writer } of lanes) {
        try {
          runStep(step, writer, task, (reading ??= readTask(root, task)));
        } catch (error) {
          recordFailure(writer, task, error, jobs[0] === 'mentions');
        }
      }
    }
    return lanes.map(({ writer }) => writer.finish());
  };
}
