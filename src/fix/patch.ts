/** Edits as a patch that `git apply` and `patch -p1` take. Content is handled as bytes throughout. */
import { FILE_HEADERS_ONLY, formatPatch, structuredPatch, type StructuredPatchHunk } from 'diff';
import { nameToBytes } from '../file-names.js';
import { applyEdits, type Edit } from '../source/edits.js';
import { encode, type SourceText, type Span } from '../source/text.js';
import { asGitKeepsIt } from './git-encoding.js';

const CONTEXT = 3;

/** Git's quoting, for a name with anything unusual in it. A tab ends a name that has a space. */
function quoted(name: string): string {
  const bytes = nameToBytes(name).toString('latin1');
  if (!/[^ -~]|["\\]/.test(bytes)) return bytes.includes(' ') ? `${bytes}\t` : bytes;
  const escape = (byte: string): string =>
    `\\${/["\\]/.test(byte) ? byte : byte.charCodeAt(0).toString(8).padStart(3, '0')}`;
  return `"${bytes.replace(/[^ -~]|["\\]/g, escape)}"`;
}

/** The whole lines around an edit. They are more than the context, since a diff may slide a change. */
function windowAround(text: string, { start, end }: Span): Span {
  for (let lines = 0; lines <= 2 * CONTEXT; lines++) {
    start = start > 1 ? text.lastIndexOf('\n', start - 2) + 1 : 0;
    end = text.indexOf('\n', end) + 1 || text.length;
  }
  return { start, end };
}

function countLines(text: string, from: number, to: number): number {
  let count = 0;
  for (let at = text.indexOf('\n', from); at >= 0 && at < to; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

function hunksBetween(before: string, after: string): StructuredPatchHunk[] {
  return structuredPatch('', '', before, after, undefined, undefined, { context: CONTEXT }).hunks;
}

/** Only the stretches around the edits are compared, so a huge header costs no more than a small one. */
function hunksOf(text: string, edits: readonly Edit[]): StructuredPatchHunk[] | undefined {
  const windows: (Span & { edits: Edit[] })[] = [];
  for (const edit of edits) {
    const { start, end } = windowAround(text, edit);
    const last = windows.at(-1);
    if (last && start <= last.end) Object.assign(last, { end }).edits.push(edit);
    else windows.push({ start, end, edits: [edit] });
  }
  const hunks: StructuredPatchHunk[] = [];
  let [passed, offset, growth] = [0, 0, 0];
  for (const { start, end, edits: own } of windows) {
    passed += countLines(text, offset, start);
    offset = start;
    const before = text.slice(start, end);
    const after = applyEdits(
      before,
      own.map((edit) => ({ ...edit, start: edit.start - start, end: edit.end - start })),
    );
    const found = hunksBetween(before, after);
    // Git anchors a hunk that is short of context to the end of the file.
    if (
      end < text.length &&
      found
        .at(-1)
        ?.lines.slice(-CONTEXT)
        .some((line) => !line.startsWith(' '))
    )
      return undefined;
    for (const hunk of found)
      hunks.push({ ...hunk, oldStart: hunk.oldStart + passed, newStart: hunk.newStart + passed + growth });
    growth += found.reduce((sum, { newLines, oldLines }) => sum + newLines - oldLines, 0);
  }
  return hunks;
}

function formatted(path: string, hunks: StructuredPatchHunk[]): Buffer {
  if (!hunks.length) return Buffer.alloc(0);
  const names = { oldFileName: 'a', newFileName: 'b', oldHeader: undefined, newHeader: undefined };
  const body = formatPatch({ ...names, hunks }, FILE_HEADERS_ONLY);
  const header = `--- ${quoted(`a/${path}`)}\n+++ ${quoted(`b/${path}`)}\n`;
  return Buffer.from(header + body.slice(body.indexOf('@@')), 'latin1');
}

export function patchFor(path: string, source: SourceText, edits: readonly Edit[]): Buffer {
  const bytesOf = (text: string): string => encode({ ...source, text }).toString('latin1');
  const hunks =
    (source.encoding === 'bytes' ? hunksOf(source.text, edits) : undefined) ??
    hunksBetween(bytesOf(source.text), bytesOf(applyEdits(source.text, edits)));
  return formatted(path, hunks);
}

/** `git apply` turns a file with a `working-tree-encoding` into UTF-8 first. Nothing, if we cannot do the same. */
export function recodedPatchFor(
  path: string,
  source: SourceText,
  edits: readonly Edit[],
  encoding: string,
): Buffer | undefined {
  const before = asGitKeepsIt(source, encoding);
  const after = asGitKeepsIt({ ...source, text: applyEdits(source.text, edits) }, encoding);
  return (
    before && after && formatted(path, hunksBetween(before.toString('latin1'), after.toString('latin1')))
  );
}
