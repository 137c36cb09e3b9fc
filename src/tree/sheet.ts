/**
 * The results of one job for many files, in three flat arrays. They cross threads and go to the cache as they
 * are, and a file's value is decoded only when someone asks for it.
 */
import type { Stats } from 'node:fs';
import type { Answers } from './answers.js';

export interface Sheet {
  /** `COLUMNS` per row. */
  numbers: Float64Array;
  /** Pairs of a key's hash and a tag; see `term-table.ts`. */
  terms: Int32Array;
  /** The values as JSON, one after the other. */
  text: Buffer;
}

/** A write that restores the size and the modification time still moves the change time. */
export type Stamp = Pick<Stats, 'ino' | 'size' | 'mtimeMs' | 'ctimeMs'>;

export const NO_STAMP: Stamp = { ino: 0, size: 0, mtimeMs: 0, ctimeMs: 0 };

export const Flag = {
  hardLinked: 1,
  /** The file is no text. */
  foreign: 2,
  /** The value is the reason. */
  failed: 4,
  /** The row holds for as long as the file has its stamp. */
  lasting: 8,
} as const;

const [INODE, SIZE, MODIFIED, CHANGED, LENGTH, FLAGS, TERMS_END, TEXT_END] = [0, 1, 2, 3, 4, 5, 6, 7];
const COLUMNS = 8;

export class Row<Value = unknown> implements Stamp {
  readonly flags: number;
  /** Only on the row of an outline. */
  answers: Answers | undefined;
  private decoded: Value | undefined;

  constructor(
    readonly sheet: Sheet,
    private readonly at: number,
  ) {
    this.flags = this.column(FLAGS) | 0;
  }

  private column(offset: number): number {
    return this.sheet.numbers[this.at + offset] as number;
  }

  get ino(): number {
    return this.column(INODE);
  }

  get size(): number {
    return this.column(SIZE);
  }

  get mtimeMs(): number {
    return this.column(MODIFIED);
  }

  get ctimeMs(): number {
    return this.column(CHANGED);
  }

  /** Of the bytes that were looked at, which planned edits may have changed. */
  get length(): number {
    return this.column(LENGTH);
  }

  get termsStart(): number {
    return this.at && this.column(TERMS_END - COLUMNS) | 0;
  }

  get termsEnd(): number {
    return this.column(TERMS_END) | 0;
  }

  get textStart(): number {
    return this.at && this.column(TEXT_END - COLUMNS) | 0;
  }

  get textEnd(): number {
    return this.column(TEXT_END) | 0;
  }

  get value(): Value | undefined {
    if (this.decoded !== undefined) return this.decoded;
    const { textStart: start, textEnd: end } = this;
    if (start < end) this.decoded = JSON.parse(this.sheet.text.toString('utf8', start, end)) as Value;
    return this.decoded;
  }
}

export function lasts(row: Row | undefined): row is Row {
  return Boolean(row && row.flags & Flag.lasting);
}

export function lastingBytesOf(rows: readonly (Row | undefined)[]): number {
  return rows.reduce((sum, row) => sum + (lasts(row) ? row.length : 0), 0);
}

export function isSameStamp(a: Stamp, b: Stamp): boolean {
  return a.ctimeMs === b.ctimeMs && a.mtimeMs === b.mtimeMs && a.size === b.size && a.ino === b.ino;
}

/** Takes a sheet that came from another thread too, whose text has lost its class. */
export function rowsOf({ numbers, terms, text }: Sheet): Row[] {
  const sheet = { numbers, terms, text: Buffer.from(text.buffer, text.byteOffset, text.length) };
  const rows: Row[] = [];
  for (let at = 0; at < numbers.length; at += COLUMNS) rows.push(new Row(sheet, at));
  return rows;
}

export class SheetWriter {
  private readonly numbers: number[] = [];
  /** Those pushed since the last row belong to the next. */
  readonly terms: number[] = [];
  private text = '';
  private textLength = 0;

  endRow({ ino, size, mtimeMs, ctimeMs }: Stamp, length: number, flags: number, value?: unknown): void {
    const json = value === undefined ? '' : JSON.stringify(value);
    this.text += json;
    this.textLength += Buffer.byteLength(json);
    this.numbers.push(ino, size, mtimeMs, ctimeMs, length, flags, this.terms.length, this.textLength);
  }

  finish(): Sheet {
    // A buffer from Node's pool would take the whole pool along to another thread.
    const text = Buffer.allocUnsafeSlow(this.textLength);
    text.write(this.text);
    return { numbers: Float64Array.from(this.numbers), terms: Int32Array.from(this.terms), text };
  }
}

/** One sheet of rows from many, none of them decoded. */
export function gather(rows: Row[]): Sheet {
  const sheet = {
    numbers: new Float64Array(rows.length * COLUMNS),
    terms: new Int32Array(rows.reduce((sum, row) => sum + row.termsEnd - row.termsStart, 0)),
    text: Buffer.allocUnsafeSlow(rows.reduce((sum, row) => sum + row.textEnd - row.textStart, 0)),
  };
  let [termsEnd, textEnd] = [0, 0];
  rows.forEach((row, index) => {
    const { ino, size, mtimeMs, ctimeMs, length, flags, textStart } = row;
    for (let at = row.termsStart; at < row.termsEnd; at++)
      sheet.terms[termsEnd++] = row.sheet.terms[at] as number;
    if (textStart < row.textEnd) textEnd += row.sheet.text.copy(sheet.text, textEnd, textStart, row.textEnd);
    sheet.numbers.set([ino, size, mtimeMs, ctimeMs, length, flags, termsEnd, textEnd], index * COLUMNS);
  });
  return sheet;
}
