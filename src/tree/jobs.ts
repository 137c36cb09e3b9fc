/** The work that is done per file, on whichever thread. Tasks and results are plain JSON. */
import { digestOf } from '../digest.js';
import { causeOf, codeOf, GuardlintError } from '../errors.js';
import { structureOf } from '../header/blocks.js';
import { findDefinitions } from '../header/definitions.js';
import { findGuards } from '../header/guard.js';
import { mentionFinder } from '../header/mention-finder.js';
import type { Mention } from '../header/mentions.js';
import { outlineHeader, outlineSource, type Outline } from '../header/outline.js';
import { outlineTable } from '../header/table.js';
import { scanDirectives } from '../source/directives.js';
import { editBytes, type Edit } from '../source/edits.js';
import { startsAsC, type FileKind } from '../source/kinds.js';
import { checkSize } from '../source/limits.js';
import { textSearch } from '../source/text-search.js';
import { decode, encodingOf } from '../source/text.js';
import { readShared, stampOf } from './read.js';

export interface Task {
  path: string;
  kind: FileKind;
  /** Bytes, as Latin-1, to use instead of those on disk. */
  content?: string;
  /** Planned changes to apply first. */
  edits?: Edit[];
}

export type Job =
  /** With `needles`, only files that hold one of them are outlined. */
  { type: 'outline'; needles?: string[] } | { type: 'mentions'; words: string[] } | { type: 'contents' };

export interface Contents {
  /** Equal for files with equal bytes. */
  digest: string;
  definitions: string[];
}

export interface Result {
  size?: number;
  stamp?: string;
  /** The file has further names. */
  hardLinked?: true;
  outline?: Outline;
  mentions?: Mention[];
  contents?: Contents;
  /** The file is binary, or has no extension and is not C-family. */
  foreign?: true;
  failure?: string;
}

export function readTask(root: string, { path, content, edits }: Task, result: Result = {}): Buffer {
  let bytes: Buffer;
  if (content === undefined) {
    const file = readShared(root, path);
    bytes = file.bytes;
    result.stamp = stampOf(file.stats);
    if (file.stats.nlink > 1) result.hardLinked = true;
  } else {
    checkSize(content.length);
    bytes = Buffer.from(content, 'latin1');
  }
  return edits ? editBytes(bytes, edits) : bytes;
}

type Step = (task: Task, bytes: Buffer, result: Result) => void;

/** A file that a search passes over is not edited, so its stamp need not be kept. */
function dropStamp(result: Result): void {
  result.stamp = undefined;
}

/** Nothing for a file that is not C-family text. */
function outlineOf({ path, kind }: Task, bytes: Buffer): Outline | undefined {
  const table = kind === 'header' || kind === 'fragment' ? outlineTable(bytes, path) : undefined;
  if (table) return table;
  const text = decode(bytes)?.text;
  if (text === undefined || (kind === 'unknown' && !startsAsC(text))) return undefined;
  return kind === 'source' ? outlineSource(text) : outlineHeader(text, path);
}

function outlineStep(needles: string[] | undefined): Step {
  const holdsNeedle = needles && textSearch(needles);
  return (task, bytes, result) => {
    result.size = bytes.length;
    if (holdsNeedle && encodingOf(bytes) === 'bytes' && !holdsNeedle(bytes)) return dropStamp(result);
    result.outline = outlineOf(task, bytes);
    if (!result.outline) result.foreign = true;
  };
}

function mentionsStep(words: string[]): Step {
  const findMentions = mentionFinder(words);
  return ({ kind }, bytes, result) => {
    const mentions = findMentions(kind, bytes);
    if (mentions.length) result.mentions = mentions;
    else dropStamp(result);
  };
}

const contentsStep: Step = ({ path }, bytes, result) => {
  const structure = structureOf(scanDirectives(decode(bytes)?.text ?? ''));
  const definitions = findDefinitions(structure, findGuards(structure, path).main?.macro.text);
  result.contents = { digest: digestOf(bytes), definitions: [...definitions] };
};

function stepFor(job: Job): Step {
  if (job.type === 'outline') return outlineStep(job.needles);
  return job.type === 'mentions' ? mentionsStep(job.words) : contentsStep;
}

export function jobRunner(root: string, job: Job): (task: Task) => Result {
  const step = stepFor(job);
  return (task) => {
    const result: Result = {};
    try {
      step(task, readTask(root, task, result), result);
      return result;
    } catch (error) {
      const isRefusal = error instanceof GuardlintError;
      if (!isRefusal && !codeOf(error)) throw error;
      // A huge or oddly encoded file that is not known to be C-family is data.
      if (isRefusal && (task.kind === 'other' || task.kind === 'unknown')) return { foreign: true };
      return { failure: isRefusal ? `not checked: ${causeOf(error)}` : `cannot read it: ${causeOf(error)}` };
    }
  };
}
