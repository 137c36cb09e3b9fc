import { decode, encode, encodingOf, type Span } from './text.js';

/** Replaces a span by new text. Lists of edits are sorted and do not overlap. */
export interface Edit extends Span {
  text: string;
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = '';
  let at = 0;
  for (const edit of edits) {
    result += text.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + text.slice(at);
}

/** Only UTF-16 is decoded for this; two more copies of a huge header are worth avoiding. */
export function editBytes(bytes: Buffer, edits: readonly Edit[]): Buffer {
  const wide = encodingOf(bytes) === 'bytes' ? undefined : decode(bytes);
  if (wide) return encode({ ...wide, text: applyEdits(wide.text, edits) });
  const pieces = edits.flatMap(({ start, text }, index) => [
    bytes.subarray(edits[index - 1]?.end ?? 0, start),
    Buffer.from(text, 'latin1'),
  ]);
  return Buffer.concat([...pieces, bytes.subarray(edits.at(-1)?.end ?? 0)]);
}

export function sortEdits(edits: Edit[]): Edit[] {
  return edits.sort((a, b) => a.start - b.start || a.end - b.end);
}

/** A stretch of the original text, or new text. */
type Piece = Span | string;

function lengthOf(piece: Piece): number {
  return typeof piece === 'string' ? piece.length : piece.end - piece.start;
}

function cut(piece: Piece, from: number, to: number): Piece {
  return typeof piece === 'string'
    ? piece.slice(from, to)
    : { start: piece.start + from, end: piece.start + to };
}

/** One list of edits to the original that does what `first` and then `second` do. Needs no text. */
export function composeEdits(first: readonly Edit[], second: readonly Edit[]): Edit[] {
  const source: Piece[] = first.flatMap((edit, index) => [
    { start: first[index - 1]?.end ?? 0, end: edit.start },
    edit.text,
  ]);
  source.push({ start: first.at(-1)?.end ?? 0, end: Infinity });

  const result: Piece[] = [];
  let index = 0;
  let pieceStart = 0;
  const keep = (from: number, to: number): void => {
    for (let piece = source[index]; piece !== undefined; piece = source[++index]) {
      const pieceEnd = pieceStart + lengthOf(piece);
      const [start, end] = [Math.max(from, pieceStart), Math.min(to, pieceEnd)];
      if (start < end) result.push(cut(piece, start - pieceStart, end - pieceStart));
      if (pieceEnd >= to) return;
      pieceStart = pieceEnd;
    }
  };
  second.forEach((edit, position) => {
    keep(second[position - 1]?.end ?? 0, edit.start);
    result.push(edit.text);
  });
  keep(second.at(-1)?.end ?? 0, Infinity);
  return toEdits(result);
}

function toEdits(pieces: Piece[]): Edit[] {
  const edits: Edit[] = [];
  let start = 0;
  let text = '';
  for (const piece of pieces) {
    if (typeof piece === 'string') {
      text += piece;
    } else {
      if (text || piece.start > start) edits.push({ start, end: piece.start, text });
      [start, text] = [piece.end, ''];
    }
  }
  return edits;
}
