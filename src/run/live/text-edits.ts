/** Turns edits to a file's bytes into edits to the text that an editor shows for them. */
import { isUtf8 } from 'node:buffer';
import { GuardlintError } from '../../errors.js';
import type { Plan } from '../../fix/plan.js';
import type { Edit } from '../../source/edits.js';
import { lineStart, positionFinder, type Position } from '../../source/lines.js';
import { readable, type SourceText } from '../../source/text.js';
import type { TextEdit } from '../../types.js';
import { isOutdated } from './disk.js';
import type { LiveProject } from './live-project.js';

/** Some editors mix up the order of edits that meet at one position. */
function joinTouching(edits: Edit[]): Edit[] {
  const joined: Edit[] = [];
  for (const edit of edits) {
    const last = joined.at(-1);
    if (last?.end === edit.start) Object.assign(last, { end: edit.end, text: last.text + edit.text });
    else joined.push({ ...edit });
  }
  return joined;
}

/** A byte order mark takes no column. */
export function toTextEdits(path: string, { text, encoding }: SourceText, edits: Edit[]): TextEdit[] {
  // An editor picks one encoding for the whole file, even if a line of it could pass for UTF-8.
  const isMultiByte = encoding === 'bytes' && isUtf8(Buffer.from(text, 'latin1'));
  const shown = (piece: string): string => (isMultiByte ? readable(piece) : piece);
  const find = positionFinder(text);
  const positionOf = (offset: number): Position => ({
    line: find(offset).line,
    column: shown(text.slice(lineStart(text, offset), offset)).length + 1,
  });
  return joinTouching(edits).map((edit) => {
    const [start, end] = [positionOf(edit.start), positionOf(edit.end)];
    return { path, ...start, endLine: end.line, endColumn: end.column, text: shown(edit.text) };
  });
}

/** The edits of a plan, under the editor's names for the files. */
export function editsOf(live: LiveProject, { project: { store } }: Plan): TextEdit[] {
  return [...store.edits].flatMap(([file, edits]) => {
    // Offsets from an earlier reading would edit the wrong text.
    if (isOutdated(store, file)) throw new GuardlintError(`${file.path} has changed on disk`);
    return store.isFirstName(file) ? toTextEdits(live.nameOf(file.path), store.original(file), edits) : [];
  });
}
